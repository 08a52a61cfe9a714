namespace Epident;

/// <summary>Tells, from a list of times alone, where rows are missing from a regular series.</summary>
internal static class Rhythm
{
    // A longer gap that comes this many times running is a new rhythm of reporting, not missing rows.
    private const int NewRhythm = 3;
    private const double Month = 365.25 / 12;

    /// <summary>The interval that ends at each time: the gap since the time before, or the usual gap after missing rows.</summary>
    public static double[] Intervals(IReadOnlyList<double> times)
    {
        if (times.Count == 1)
            return [times[0]];

        double[] gaps = Gaps(times);
        double[] intervals = [0, .. gaps];
        double usual = gaps.Order().ElementAt(gaps.Length / 2);
        bool regular = 2 * gaps.Count(gap => Same(gap, usual)) > gaps.Length;
        bool monthly = IsMonthly(gaps);
        for (int first = 0, run; first < gaps.Length; first += run)
        {
            double gap = gaps[first];
            for (run = 1; first + run < gaps.Length && Same(gaps[first + run], gap); )
                run++;
            bool rowsMissing = monthly ? gap > 1.8 * Month : regular && gap > 1.5 * usual && IsMultiple(gap, usual);
            if (rowsMissing && run < NewRhythm)
                Array.Fill(intervals, monthly ? Month : usual, first + 1, run);
        }

        intervals[0] = intervals[1];
        return intervals;
    }

    /// <summary>The time since the time before. The first has none before it, and gets its interval.</summary>
    public static double[] SinceLast(IReadOnlyList<double> times) => [Intervals(times)[0], .. Gaps(times)];

    /// <summary>The step of times that lie on a grid, but miss so much of it that no gap is the usual one. Otherwise null.</summary>
    public static double? SparseStep(IReadOnlyList<double> times)
    {
        double[] gaps = Gaps(times);
        if (gaps.Length < 2)
            return null;
        double step = gaps.Min();
        double middle = gaps.Order().ElementAt(gaps.Length / 2);
        bool hasUsualGap = 2 * gaps.Count(gap => Same(gap, middle)) > gaps.Length;
        return !hasUsualGap && gaps.All(gap => IsMultiple(gap, step)) ? step : null;
    }

    public static bool IsMonthly(double[] gaps) =>
        2 * gaps.Count(IsMonth) > gaps.Length && gaps.Where(IsMonth).Distinct().Count() > 1;

    public static double[] Gaps(IReadOnlyList<double> times) =>
        [.. times.Skip(1).Zip(times, (time, previous) => time - previous)];

    /// <summary>Whether two lengths of time are equal but for rounding.</summary>
    public static bool Same(double a, double b) => Math.Abs(a - b) <= 1e-6 * b;

    private static bool IsMultiple(double gap, double step) => Same(gap, Math.Round(gap / step) * step);

    private static bool IsMonth(double gap) => gap is 28 or 29 or 30 or 31;
}
