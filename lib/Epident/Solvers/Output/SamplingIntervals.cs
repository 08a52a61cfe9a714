using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// The stretch of time that each row of a series reports on, which is the window of <c>increase(C)</c>. The second
/// argument of an increase is a fixed window if above zero, and the rows' own if zero. The model language allows no
/// other, which leaves -1, -2, … to stand for <see cref="ReportTimes.OwnCovers"/>.
/// </summary>
internal static class SamplingIntervals
{
    /// <summary>One ordinary interval for each time, even where a count covers skipped rows too.</summary>
    public static double[] Of(IReadOnlyList<double> times) => Rhythm.Intervals(times);

    /// <summary>The window at each time of an increase with this second argument.</summary>
    public static double[] Windows(IReadOnlyList<double> times, double argument)
    {
        if (argument > 0)
            return [.. times.Select(_ => argument)];
        if (times is not ReportTimes reports)
            return Of(times);
        int series = (int)-argument - 1;
        return series >= 0 && series < reports.OwnCovers.Count ? reports.OwnCovers[series].Covers : reports.Covers;
    }

    /// <summary>Whether the observable has an increase whose windows come from the data.</summary>
    public static bool AreUsedBy(Observable observable) => Traversal.PostOrder([observable.Mean]).Exists(TakesWindows);

    /// <summary>The observables, each tied to the windows of its own series. Two may share an increase, yet be blank on different days.</summary>
    public static Observable[] Bind(IEnumerable<Observable> observables, IReadOnlyList<double> times)
    {
        if (times is not ReportTimes { OwnCovers.Count: > 0 } reports)
            return [.. observables];
        var graph = new ExpressionGraph();
        var names = reports.OwnCovers.Select(own => own.Series).ToList();
        Observable Bound(Observable observable)
        {
            var argument = graph.Constant(-1 - names.IndexOf(observable.Name));
            Expr Tied(Expr root) =>
                Traversal.Fold<Expr>([root], (node, arguments) =>
                    graph.Rebuild(node, TakesWindows(node) ? [arguments[0], argument] : arguments)
                )[0];
            return observable with
            {
                Mean = Tied(observable.Mean),
                NoiseArgument = observable.NoiseArgument is { } noise ? Tied(noise) : null,
            };
        }

        return [.. observables.Select(Bound)];
    }

    private static bool TakesWindows(Expr node) => node.Op == Op.Increase && node[1].IsZero;
}
