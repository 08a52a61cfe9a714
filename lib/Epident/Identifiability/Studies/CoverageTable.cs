using Epident.Estimation;
using Microsoft.Data.Analysis;

namespace Epident.Identifiability;

/// <summary>Counts how often intervals hold the truth, over cases that differ only in their data set.</summary>
internal static class CoverageTable
{
    public static StudyResult Of(
        IReadOnlyList<string> factors,
        IReadOnlyList<Outcome> outcomes,
        CoverageOptions? options = null
    )
    {
        if (outcomes.Any(outcome => !outcome.Case.HasTruth))
            throw new InputException(
                "Coverage needs the truth, which nobody knows for data that were given. Let the model make the data: model.Study(times)."
            );
        var others = factors.Where(factor => factor != FactorLevels.DataSet).ToList();
        var everyName = Names(outcomes);
        var groups = outcomes.GroupBy(outcome => FactorLevels.Key(outcome.Case, others));
        var tables = groups.Select(same => new Outcome(same.First().Case, Count([.. same], everyName), null));
        return new StudyResult<DataFrame>(others, [.. tables], pooled: outcomes)
        {
            Counted = new(factors, outcomes, options),
        };
    }

    private static DataFrame Count(List<Outcome> dataSets, List<string> everyName)
    {
        var finished = dataSets.FindAll(outcome => outcome.Failure is null);
        var names = finished.Count > 0 ? Names(finished) : everyName;
        var entries = finished
            .SelectMany(outcome => Intervals(outcome).Entries.Select(entry => (outcome.Case, Entry: entry)))
            .ToLookup(one => one.Entry.Name);

        double Covered(string name)
        {
            var verdicts = entries[name].Select(one => one.Entry.Covers(one.Case)).ToList();
            bool cannotBeJudged = verdicts.Count > 0 && verdicts.TrueForAll(covers => covers is null);
            return cannotBeJudged ? double.NaN : verdicts.Count(covers => covers == true);
        }

        double MedianWidth(string name) =>
            Percentiles.Of(Percentiles.Sorted(entries[name].Select(one => one.Entry.Whole.Width)), 0.5);

        double total = dataSets.Count;
        var covered = names.ConvertAll(Covered);
        var shares = covered.ConvertAll(count => count / total);
        return new(
            Columns.Of("name", names),
            Columns.Of("data sets", names.Select(_ => total)),
            Columns.Of("covered", covered),
            Columns.Of("coverage", shares),
            Columns.Of("standard error", shares.Select(share => Math.Sqrt(share * (1 - share) / total))),
            Columns.Of("median width", names.Select(MedianWidth)),
            Columns.Of("failed", names.Select(_ => total - finished.Count))
        );
    }

    private static List<string> Names(IEnumerable<Outcome> outcomes)
    {
        var finished = outcomes.Where(outcome => outcome.Failure is null);
        return [.. finished.SelectMany(outcome => Intervals(outcome).Entries).Select(entry => entry.Name).Distinct()];
    }

    private static IntervalSet Intervals(Outcome outcome) =>
        IntervalSet.Of(outcome.Result)
        ?? throw new InputException("Coverage needs intervals. Run a profile, Wald intervals, a bootstrap or MCMC.");
}
