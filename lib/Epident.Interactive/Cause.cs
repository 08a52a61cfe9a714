namespace Epident;

/// <summary>Why a claim differs from what a notebook computes.</summary>
public enum Cause
{
    /// <summary>What is printed is not what the authors computed or meant.</summary>
    Misprint,

    /// <summary>The published figure carries the error of a solver or a search.</summary>
    NumericalError,

    /// <summary>The claim does not hold under the paper's own settings.</summary>
    Disproved,

    /// <summary>It may hold for the one data set that the paper drew, but not for most.</summary>
    OneDataSet,

    /// <summary>It depends on a setting that the paper does not give.</summary>
    UnpublishedSettings,
}
