using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident.Storage;

/// <summary>What became of one case of a study. One of these is set, and a table has its warnings too.</summary>
internal sealed record OutcomeRecord
{
    public string? Failure { get; init; }

    public FitResult? Fit { get; init; }

    public ProfileResult? Profile { get; init; }

    public MonteCarloResult? Montecarlo { get; init; }

    public BootstrapResult? Bootstrap { get; init; }

    public Posterior? Sample { get; init; }

    public IntervalSet? Intervals { get; init; }

    public IReadOnlyList<ColumnRecord>? Table { get; init; }

    public IReadOnlyList<string>? Warnings { get; init; }

    /// <summary>Set for a case that drew an outbreak of its own.</summary>
    public int? DiedOut { get; init; }

    public static OutcomeRecord Of(Outcome outcome) => OfResult(outcome) with { DiedOut = outcome.DiedOut };

    /// <summary>Only what a table of coverage needs.</summary>
    public static OutcomeRecord OfIntervals(Outcome outcome) =>
        new()
        {
            Failure = outcome.Failure,
            Intervals = IntervalSet.Of(outcome.Result),
            DiedOut = outcome.DiedOut,
        };

    public Outcome Restore(StudyCase one)
    {
        var table = Table is null ? null : new WarnedTable(Table.Select(column => column.Restore()), Warnings ?? []);
        object?[] results = [Fit, Profile, Montecarlo, Bootstrap, Sample, Intervals, table];
        return new(one, Array.Find(results, result => result is not null), Failure) { DiedOut = DiedOut };
    }

    private static OutcomeRecord OfResult(Outcome outcome) =>
        outcome.Result switch
        {
            _ when outcome.Failure is not null => new() { Failure = outcome.Failure },
            FitResult fit => new() { Fit = fit },
            ProfileResult profiles => new() { Profile = profiles },
            MonteCarloResult run => new() { Montecarlo = run },
            BootstrapResult bootstrap => new() { Bootstrap = bootstrap },
            Posterior posterior => new() { Sample = posterior },
            WaldResult or IntervalSet => OfIntervals(outcome),
            var other => new()
            {
                Table = ColumnRecord.Of(TidyTables.Summary(other, outcome.Case)),
                Warnings = [.. StudyWarnings.OfResult(other)],
            },
        };

    private sealed class WarnedTable(IEnumerable<DataFrameColumn> columns, IReadOnlyList<string> warnings)
        : DataFrame(columns)
    {
        public IReadOnlyList<string> Warnings => warnings;
    }
}
