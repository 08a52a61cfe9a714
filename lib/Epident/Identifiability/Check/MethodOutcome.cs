namespace Epident;

/// <summary>How one method of a combined check fared.</summary>
public sealed class MethodOutcome
{
    internal MethodOutcome(string name, double seconds, string? problem) =>
        (Name, Seconds, Problem) = (name, seconds, problem);

    /// <summary>The method.</summary>
    public string Name { get; }

    /// <summary>How long it ran.</summary>
    public double Seconds { get; }

    /// <summary>Why it gave no result, or null if it gave one.</summary>
    public string? Problem { get; }

    /// <summary>Whether the problem lies in the input, so that more time would not help.</summary>
    internal bool IsRefusal { get; init; }
}
