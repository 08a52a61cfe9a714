using System.Text.Json.Serialization;
using Epident.Estimation;

namespace Epident.Storage;

/// <summary>The fits to a run of replicates, in columns.</summary>
internal sealed record ReplicatesRecord(
    IReadOnlyDictionary<string, double[]> Values,
    double[] Losses,
    double[] FirstLosses,
    StopReason[] Stops,
    int[] Evaluations,
    IReadOnlyDictionary<SolveFailure, long> FailedSolves,
    int Ambiguous
)
{
    /// <summary>The outbreaks that died out early, if any did.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public int DiedOut { get; init; }

    public IReadOnlyList<string>? DataWarnings { get; init; }

    public static ReplicatesRecord Of(Refits fits, Model model)
    {
        var table = fits.Table;
        return new(
            table.Named(model.Definition),
            table.Losses,
            table.FirstLosses,
            table.Stops,
            table.Evaluations,
            fits.Failures.Counts,
            fits.Ambiguous
        )
        {
            DiedOut = fits.DiedOut,
            DataWarnings = fits.DataWarnings.Count > 0 ? fits.DataWarnings : null,
        };
    }

    /// <summary>Puts runs of replicates under one another.</summary>
    public static Refits Join(IReadOnlyList<ReplicatesRecord> runs, Objective objective)
    {
        var table = new EstimateTable(objective, runs.Sum(run => run.Losses.Length));
        var failures = new FailureTally();
        int first = 0;
        foreach (var run in runs)
        {
            foreach (var (unknown, column) in objective.Unknowns.Zip(table.Values))
                run.Values[unknown.Name].CopyTo(column, first);
            run.Losses.CopyTo(table.Losses, first);
            run.FirstLosses.CopyTo(table.FirstLosses, first);
            run.Stops.CopyTo(table.Stops, first);
            run.Evaluations.CopyTo(table.Evaluations, first);
            failures.Add(run.FailedSolves);
            first += run.Losses.Length;
        }

        return new(table, failures)
        {
            Ambiguous = runs.Sum(run => run.Ambiguous),
            DiedOut = runs.Sum(run => run.DiedOut),
            DataWarnings = [.. runs.SelectMany(run => run.DataWarnings ?? []).Distinct()],
        };
    }
}
