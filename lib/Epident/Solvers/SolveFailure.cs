namespace Epident;

/// <summary>Why a model's equations could not be solved to the last time.</summary>
public enum SolveFailure
{
    /// <summary>They were solved.</summary>
    None,

    /// <summary>A state or a rate grew without limit.</summary>
    BlowUp,

    /// <summary>A rate or an initial value was undefined, as after 0/0 or the root of a negative.</summary>
    NotANumber,

    /// <summary>The solver used up its steps.</summary>
    StepLimit,

    /// <summary>A condition on the states switched back and forth without end.</summary>
    Chattering,

    /// <summary>The states of a <c>steady</c> line did not come to rest.</summary>
    NoSteadyState,
}
