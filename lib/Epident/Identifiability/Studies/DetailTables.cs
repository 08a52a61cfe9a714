using Microsoft.Data.Analysis;

namespace Epident.Identifiability;

/// <summary>The many rows behind a result's summary: its replicates, draws, searches or points.</summary>
internal static class DetailTables
{
    public static DataFrame Of(object? result, StudyCase source, int most, bool relative)
    {
        if (relative && !source.HasTruth)
            throw new InputException("Data that were given have no true values to divide by.");

        DataFrame Sets(
            string counter,
            int count,
            IReadOnlyList<string> names,
            Func<string, IReadOnlyList<double>> values
        )
        {
            int[] rows = Spread(count, most);
            DataFrameColumn Quantity(string name)
            {
                var all = values(name);
                double unit = relative ? source.Truth(name) : 1;
                return Columns.Of(name, rows.Select(row => all[row] / unit));
            }

            var numbers = Columns.Of(Columns.Beside(names, counter), rows.Select(row => (double)row));
            return new([numbers, .. names.Select(Quantity)]);
        }

        DataFrame Beside(DataFrame sets, string heading, IReadOnlyList<double> values)
        {
            var taken = sets.Columns.Select(column => column.Name);
            sets.Columns.Add(
                Columns.Of(Columns.Beside(taken, heading), Spread(values.Count, most).Select(row => values[row]))
            );
            return sets;
        }

        switch (result)
        {
            case Ensemble sets:
                return Sets("draw", sets.Count, sets.Names, name => sets[name]);
            case MonteCarloResult run:
                var replicates = Sets("replicate", run.Replicates, run.Names, name => run[name]);
                return Beside(Beside(replicates, "loss", run.Losses), "loss at truth", run.LossesAtTruth);
            case FitResult fit:
                var ends = fit.Searches;
                var searches = Sets("search", ends.Count, [.. ends[0].Values.Keys], name =>
                    [.. ends.Select(end => end[name])]
                );
                return Beside(searches, "loss", [.. ends.Select(end => end.Loss)]);
            case ProfileResult profiles:
                return Stacking.Stack([.. profiles.Curves.Select(curve => OfCurve(curve, source))]);
            default:
                return TidyTables.Summary(result, source);
        }
    }

    /// <summary>Evenly spaced, since the first draws of a posterior all come from one chain.</summary>
    private static int[] Spread(int count, int most)
    {
        int kept = Math.Min(count, most);
        return [.. Enumerable.Range(0, kept).Select(row => (int)((long)row * count / kept))];
    }

    private static DataFrame OfCurve(ProfileCurve curve, StudyCase source)
    {
        List<DataFrameColumn> own =
        [
            .. TidyTables.NamesAndTruths([.. curve.Values.Select(_ => curve.Name)], source),
            Columns.Of("value", curve.Values),
            Columns.Of("loss", curve.Points.Select(point => point.Loss)),
            Columns.Of("rise", curve.Rises),
            Columns.Of("threshold", curve.Values.Select(_ => curve.Threshold)),
            Columns.Of("low", curve.Values.Select(_ => curve.Interval.Low)),
            Columns.Of("high", curve.Values.Select(_ => curve.Interval.High)),
        ];
        var taken = own.ConvertAll(column => column.Name);
        DataFrameColumn Unknown(string name) =>
            Columns.Of(Columns.Beside(taken, name), curve.Points.Select(point => point[name]));
        var unknowns = curve.Points.SelectMany(point => point.Values.Keys).Distinct();
        return new([.. own, .. unknowns.Select(Unknown)]);
    }
}
