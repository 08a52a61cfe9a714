namespace Epident;

/// <summary>What a combined check concludes, about one quantity or about the whole.</summary>
public enum Finding
{
    /// <summary>There is one answer, as precise as was wanted, and no sign that the noise model is wrong.</summary>
    Trustworthy,

    /// <summary>Perfect data would determine it, but these are too few or too early.</summary>
    TooLittleData,

    /// <summary>The data scatter more widely than the noise model allows, or unevenly, or in streaks, or are running totals.</summary>
    NoiseMisfit,

    /// <summary>Clearly different values fit equally well.</summary>
    TwoAnswers,

    /// <summary>No amount of these data would determine it, except in combination with others.</summary>
    OnlyInCombination,

    /// <summary>Nothing observed depends on it.</summary>
    NoEffect,

    /// <summary>The methods that could tell gave no result or did not converge, or a doubt about the data is open.</summary>
    Undecided,
}
