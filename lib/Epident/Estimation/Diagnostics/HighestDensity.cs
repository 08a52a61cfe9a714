namespace Epident.Estimation;

/// <summary>
/// The shortest set of intervals that holds a given share of some draws. Chance alone leaves gaps between draws, so a gap
/// is cut out only if it is clearly emptier than the pieces on both its sides.
/// </summary>
internal static class HighestDensity
{
    private const int MostCells = 1000;

    // The deviance of five standard errors, since the gap was picked as the emptiest of many.
    private const double LeastSaving = 0.02,
        ClearDip = 25;

    public static Interval[] Pieces(double[] sorted, double level, double effectiveSize)
    {
        if (sorted.Length == 0)
            return [];
        int span = Math.Min((int)Math.Ceiling(level * sorted.Length), sorted.Length) - 1,
            best = 0;
        for (int first = 1; first + span < sorted.Length; first++)
            best = sorted[first + span] - sorted[first] < sorted[best + span] - sorted[best] ? first : best;
        var single = new Interval(sorted[best], sorted[best + span]);

        int cells = Math.Min(MostCells, sorted.Length - 1);
        double[] edges =
        [
            .. Enumerable
                .Range(0, cells + 1)
                .Select(edge => sorted[(long)edge * (sorted.Length - 1) / Math.Max(cells, 1)]),
        ];
        for (
            double saving = LeastSaving, drawsInCell = Math.Min(effectiveSize, sorted.Length) / cells;
            saving < 1 && single.Width > 0;
            saving *= 2
        )
        {
            var runs = Cheapest(edges, (int)(((1 - level) * cells) + 1e-9), saving * single.Width);
            if (runs.Count == 1)
                break;
            if (
                runs.Zip(runs.Skip(1))
                    .All(pair =>
                        drawsInCell
                            * Math.Min(
                                Dip(edges, (pair.First.End, pair.Second.First), pair.First),
                                Dip(edges, (pair.First.End, pair.Second.First), pair.Second)
                            )
                        > ClearDip
                    )
            )
                return [.. runs.Select(run => new Interval(edges[run.First], edges[run.End]))];
        }

        return [single];
    }

    /// <summary>The deviance, for one draw in each cell, against a gap being as dense as a piece.</summary>
    private static double Dip(double[] edges, (int First, int End) gap, (int First, int End) piece)
    {
        double Density((int First, int End) run) => (run.End - run.First) / (edges[run.End] - edges[run.First]);
        double together = Density((Math.Min(gap.First, piece.First), Math.Max(gap.End, piece.End)));
        return Density(gap) < together
            ? 2 * new[] { gap, piece }.Sum(run => (run.End - run.First) * Math.Log(Density(run) / together))
            : 0;
    }

    /// <summary>Drops some cells of equal mass, so that the length of the rest, with a toll for each run of them, is least.</summary>
    private static List<(int First, int End)> Cheapest(double[] edges, int dropped, double toll)
    {
        // The least cost of the first cells, by how many of them were dropped, where the last is kept and where it is not.
        int cells = edges.Length - 1;
        double[][] NewCosts() =>
            [.. edges.Select(_ => Enumerable.Repeat(double.PositiveInfinity, dropped + 1).ToArray())];
        double[][] inside = NewCosts(),
            outside = NewCosts();
        outside[0][0] = 0;
        for (int cell = 1; cell <= cells; cell++)
        {
            for (int gone = 0; gone <= dropped; gone++)
            {
                inside[cell][gone] =
                    edges[cell] - edges[cell - 1] + Math.Min(inside[cell - 1][gone], outside[cell - 1][gone] + toll);
                outside[cell][gone] =
                    gone == 0
                        ? double.PositiveInfinity
                        : Math.Min(inside[cell - 1][gone - 1], outside[cell - 1][gone - 1]);
            }
        }

        List<(int First, int End)> runs = [];
        for (int cell = cells, gone = dropped; cell > 0; )
        {
            int end = cell;
            if (outside[cell][gone] < inside[cell][gone])
            {
                (cell, gone) = (cell - 1, gone - 1);
                continue;
            }

            for (cell--; inside[cell][gone] <= outside[cell][gone] + toll; )
                cell--;
            runs.Insert(0, (cell, end));
            if (cell > 0)
                (cell, gone) = (cell - 1, gone - 1);
        }

        return runs;
    }
}
