using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Turns running totals into the growth over each interval.</summary>
internal static class Increments
{
    /// <summary>
    /// The growth across a missing total or a missing row stays missing, unless gaps accumulate. A model would otherwise
    /// compare it with the increase over one interval, and two intervals' growth in one value would bias the fit.
    /// </summary>
    /// <param name="totals">The running totals.</param>
    /// <param name="timeline">Their times.</param>
    /// <param name="intervals">The interval that ends at each time.</param>
    /// <param name="firstKept">The rows before this one serve only to give it an increment.</param>
    public static Series Of(Series totals, Timeline timeline, double[] intervals, int firstKept)
    {
        double[] values = [.. totals.Values.Select(_ => double.NaN)];
        double[] covers = [.. intervals];
        var lost = new List<int>();
        var falls = new List<int>();
        int last = -1;
        foreach (int i in Enumerable.Range(0, values.Length).Where(i => !double.IsNaN(totals.Values[i])))
        {
            double elapsed = last < 0 ? double.NaN : timeline.Times[i] - timeline.Times[last];
            if (last < 0 && totals.Values[i] == 0)
            {
                values[i] = 0;
            }
            else if (last >= 0 && (timeline.Gaps == Gaps.Accumulate || Rhythm.Same(elapsed, intervals[i])))
            {
                values[i] = Exact.Difference(totals.Values[i], totals.Values[last]);
                covers[i] = elapsed;
            }

            if (i >= firstKept && double.IsNaN(values[i]))
                lost.Add(i);
            if (i >= firstKept && values[i] < 0)
                falls.Add(i);
            last = i;
        }

        string At(List<int> positions) =>
            Some(positions.Select(i => $"{timeline.Describe(i)} (row {totals.Rows![i]})"));
        var series = totals with
        {
            Values = values,
            Covers = values.Length > 1 ? covers : null,
            Lost = null,
            Noun = "increment",
        };
        if (lost.Count > 0)
        {
            bool afterGaps = lost[^1] > Array.FindIndex(totals.Values, double.IsFinite);
            series = series.Warn(
                $"{Quote(totals.Name)} has no increment at {At(lost)}, because the total one interval earlier is not known."
                    + (
                        afterGaps
                            ? " To take the growth since the last known total, give --gaps accumulate (ReadOptions.Gaps)."
                            : ""
                    )
            );
        }

        return falls.Count == 0
            ? series
            : series.Warn(
                $"The running total {Quote(totals.Name)} falls at {At(falls)}, which gives a negative increment."
            );
    }
}
