using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Turns running totals into the growth over each interval.</summary>
internal static class Increments
{
    /// <summary>
    /// The growth across a missing total or a missing row stays missing: a model compares each value with the increase
    /// over one interval, so two intervals' growth in one value would bias the fit.
    /// </summary>
    public static Series Of(Series totals, Timeline timeline, double? regularStep, bool firstIsKept)
    {
        double[] values = new double[totals.Values.Length];
        var (lost, falls) = (new List<int>(), new List<int>());
        bool started = false;
        for (int i = 0; i < values.Length; i++)
        {
            double total = totals.Values[i];
            bool adjacent =
                i > 0 && !(regularStep is { } step && Spacing.IsWider(timeline.Times[i] - timeline.Times[i - 1], step));
            values[i] = adjacent ? Difference(total, totals.Values[i - 1]) : double.NaN;
            if (total == 0 && !started)
                values[i] = 0;
            if (double.IsNaN(values[i]) && !double.IsNaN(total) && (i > 0 || firstIsKept))
                lost.Add(i);
            if (values[i] < 0)
                falls.Add(i);
            started |= !double.IsNaN(total);
        }

        string At(List<int> positions) =>
            Some(positions.Select(i => $"{timeline.Describe(i)} (row {totals.Rows![i]})"));
        var series = totals with { Values = values, Noun = "increment" };
        if (lost.Count > 0)
            series = series.Warn(
                $"{Quote(totals.Name)} has no increment at {At(lost)}, because the total one interval earlier is not known."
            );
        return falls.Count == 0
            ? series
            : series.Warn(
                $"The running total {Quote(totals.Name)} falls at {At(falls)}, which gives a negative increment."
            );
    }

    // In decimal, so that 2.3 - 1.3 is the whole number that the file means.
    private static double Difference(double later, double earlier) =>
        Math.Abs(later) + Math.Abs(earlier) is > 1e-6 and < 1e14
            ? (double)((decimal)later - (decimal)earlier)
            : later - earlier;
}
