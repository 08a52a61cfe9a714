namespace Epident.Identifiability;

/// <summary>Fits at values of the user's choosing, each from the one before it and from other starts besides.</summary>
internal static class GridWalk
{
    private const double Precision = 1e-6;
    private const int MostTightenings = 8;

    /// <summary>Errands that fill in <see cref="Trace.Grid"/>: one outwards from the optimum on each side, for each start.</summary>
    public static IEnumerable<IEnumerable<HeldFit>> Errands(
        Trace trace,
        IReadOnlyList<double> values,
        IEnumerable<double[]> starts
    )
    {
        var spots = trace.Grid = [
            .. values.Distinct().Order().Select(value => new Spot(value, double.NaN, trace.Best.Point)),
        ];
        var sides = Enumerable.Range(0, spots.Count).ToLookup(i => spots[i].Value >= trace.Best.Value);
        foreach (double[] start in starts.Prepend(trace.Best.Point))
        {
            yield return Along(trace, sides[true], start);
            yield return Along(trace, sides[false].Reverse(), start);
        }
    }

    private static IEnumerable<HeldFit> Along(Trace trace, IEnumerable<int> places, double[] start)
    {
        var (route, spots, last) = (trace.Route, trace.Grid!, trace.Best.Value);
        foreach (int place in places)
        {
            double value = spots[place].Value,
                reach = Math.Max(Math.Abs(value - last), 1e-3 * route.Axis.Stretch(value));
            for (int attempt = 0; attempt < MostTightenings; attempt++, reach /= 10)
            {
                var fit = route.Fit(value, start, reach);
                yield return fit;
                if (fit.End.Failed)
                    break;
                (start, last) = (fit.End.Point, value);
                if (Math.Abs(fit.End.Value - value) > Precision * route.Axis.Stretch(value))
                    continue;
                Keep(spots, place, fit.End with { Value = value });
                break;
            }
        }
    }

    // Ties are broken by value, so that the order in which threads arrive cannot matter.
    private static void Keep(List<Spot> spots, int place, Spot spot)
    {
        lock (spots)
            spots[place] =
                spot.Loss == spots[place].Loss && spot.Point.AsSpan().SequenceCompareTo(spots[place].Point) < 0
                    ? spot
                    : Spot.Better(spots[place], spot);
    }
}
