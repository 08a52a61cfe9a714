namespace Epident.Solvers;

/// <summary>The stretch of time that each row of a series reports on, which is the window of <c>increase(C)</c>.</summary>
internal static class SamplingIntervals
{
    // A longer gap that comes this many times running is a new rhythm of reporting, not missing rows.
    private const int NewRhythm = 3;
    private const double Month = 365.25 / 12;

    public static double[] Of(IReadOnlyList<double> times)
    {
        if (times.Count == 1)
            return [times[0]];

        double[] gaps = [.. times.Skip(1).Zip(times, (time, previous) => time - previous)];
        double[] intervals = [0, .. gaps];
        double usual = gaps.Order().ElementAt(gaps.Length / 2);
        bool regular = 2 * gaps.Count(gap => Same(gap, usual)) > gaps.Length;
        bool monthly = 2 * gaps.Count(IsMonth) > gaps.Length && gaps.Where(IsMonth).Distinct().Count() > 1;
        for (int first = 0, run; first < gaps.Length; first += run)
        {
            double gap = gaps[first];
            for (run = 1; first + run < gaps.Length && Same(gaps[first + run], gap); )
                run++;
            bool rowsMissing = monthly
                ? gap > 1.8 * Month
                : regular && gap > 1.5 * usual && Same(gap, Math.Round(gap / usual) * usual);
            if (rowsMissing && run < NewRhythm)
                Array.Fill(intervals, monthly ? Month : usual, first + 1, run);
        }

        intervals[0] = intervals[1];
        return intervals;
    }

    private static bool IsMonth(double gap) => gap is 28 or 29 or 30 or 31;

    private static bool Same(double a, double b) => Math.Abs(a - b) <= 1e-6 * b;
}
