namespace Epident;

/// <summary>Why a search ended.</summary>
public enum StopReason : byte
{
    /// <summary>No step within the bounds promises a gain worth taking.</summary>
    Converged,

    /// <summary>A gain was promised, but no step could deliver it: the loss has a kink here, or the model fails nearby.</summary>
    Stalled,

    /// <summary>The search was still improving when it used up its evaluations.</summary>
    EvaluationLimit,

    /// <summary>The loss could not be computed at the start, so there is no estimate.</summary>
    Failed,

    /// <summary>The search was far behind the best, and gaining too slowly to catch up. Its loss may be good to only four digits.</summary>
    GivenUp,

    /// <summary>Time ran out, or the user stopped the fit.</summary>
    Stopped,
}
