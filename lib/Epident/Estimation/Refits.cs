namespace Epident.Estimation;

/// <summary>What the fits to a run of replicates gave.</summary>
internal sealed record Refits(EstimateTable Table, FailureTally Failures)
{
    /// <summary>The replicates in which clearly different values fitted equally well.</summary>
    public int Ambiguous { get; init; }
}
