using Microsoft.Data.Analysis;

namespace Epident.Identifiability;

/// <summary>The estimates and intervals of any method, without the fit behind them, so that thousands can be kept.</summary>
internal sealed record IntervalSet(IReadOnlyList<IntervalSet.Entry> Entries, IReadOnlyList<string> Warnings)
{
    /// <summary>Null if the result has no intervals.</summary>
    public static IntervalSet? Of(object? result)
    {
        var entries = result switch
        {
            IntervalSet set => set.Entries,
            ProfileResult profiles => profiles.Curves.Select(curve => new Entry(
                curve.Name,
                curve.Estimate,
                curve.Pieces
            )),
            WaldResult wald => wald.Intervals.Select(one => new Entry(one.Key, wald.Estimates[one.Key], [one.Value])),
            Ensemble sets => sets.Names.Select(name => OfEnsemble(sets, name)),
            _ => null,
        };
        return entries is null ? null : new([.. entries], [.. StudyWarnings.OfResult(result)]);
    }

    public List<DataFrameColumn> ToColumns(StudyCase? source)
    {
        List<DataFrameColumn> columns =
        [
            .. TidyTables.NamesAndTruths([.. Entries.Select(entry => entry.Name)], source),
            Columns.Of("estimate", Entries.Select(entry => entry.Estimate)),
            Columns.Of("low", Entries.Select(entry => entry.Whole.Low)),
            Columns.Of("high", Entries.Select(entry => entry.Whole.High)),
            Columns.Of("width", Entries.Select(entry => entry.Whole.Width)),
        ];
        if (source is { HasTruth: true })
            columns.Add(new BooleanDataFrameColumn("covers", Entries.Select(entry => entry.Covers(source))));
        return columns;
    }

    private static Entry OfEnsemble(Ensemble sets, string name)
    {
        double estimate = sets.Fit.Estimates.TryGetValue(name, out double fitted) ? fitted : sets.Quantile(name, 0.5);
        return new(name, estimate, sets is Posterior posterior ? posterior.Pieces[name] : [sets.Intervals[name]]);
    }

    internal sealed record Entry(string Name, double Estimate, IReadOnlyList<Interval> Pieces)
    {
        public Interval Whole => Pieces.Count > 0 ? new(Pieces[0].Low, Pieces[^1].High) : new(double.NaN, double.NaN);

        /// <summary>A truth in the gap between two pieces is missed. Null where there is no truth or no estimate.</summary>
        public bool? Covers(StudyCase source)
        {
            double truth = source.Truth(Name);
            if (double.IsNaN(truth) || double.IsNaN(Estimate))
                return null;
            return Pieces.Any(piece => piece.Contains(truth));
        }
    }
}
