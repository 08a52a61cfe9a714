namespace Epident.Estimation;

/// <summary>What the fits to a run of replicates gave.</summary>
internal sealed record Refits(EstimateTable Table, FailureTally Failures)
{
    /// <summary>The replicates in which clearly different values fitted equally well.</summary>
    public int Ambiguous { get; init; }

    /// <summary>The outbreaks that died out early while the data were made.</summary>
    public int DiedOut { get; init; }

    /// <summary>What to know of how the data were made.</summary>
    public IReadOnlyList<string> DataWarnings { get; init; } = [];

    public IEnumerable<string> OutbreakWarnings(Chance chance) =>
        DataWarnings.Concat(OutbreakTally.Warnings(chance, DiedOut, Table.Count));
}
