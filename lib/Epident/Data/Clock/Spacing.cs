namespace Epident.Data;

/// <summary>How far apart increasing times are.</summary>
internal static class Spacing
{
    private const double Tolerance = 1e-6;

    /// <summary>The step of a series that is regular but for missing rows: most gaps are the smallest, and the others are multiples of it.</summary>
    public static double? RegularStep(IReadOnlyList<double> times)
    {
        var gaps = times.Zip(times.Skip(1), (earlier, later) => later - earlier).ToList();
        if (gaps.Count == 0)
            return null;
        double step = gaps.Min();
        return
            2 * gaps.Count(gap => !IsWider(gap, step)) > gaps.Count
            && gaps.TrueForAll(gap => Math.Abs(gap / step - Math.Round(gap / step)) < Tolerance)
            ? step
            : null;
    }

    /// <summary>The length of the interval that ends at the first time.</summary>
    public static double First(IReadOnlyList<double> times) =>
        times.Count < 2 ? 1 : RegularStep(times) ?? times[1] - times[0];

    public static bool IsWider(double gap, double step) => gap > step * (1 + Tolerance);
}
