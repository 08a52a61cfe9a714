namespace Epident.Tests;

internal static class Close
{
    public static void Relative(double expected, double actual, double tolerance = 1e-6, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
            $"{what} expected {expected:R}, got {actual:R}: off by {(actual / expected) - 1:G3}"
        );

    public static void Curve(
        IReadOnlyList<double> times,
        Func<double, double> expected,
        IReadOnlyList<double> actual,
        double tolerance = 1e-6
    )
    {
        Assert.Equal(times.Count, actual.Count);
        foreach (var (time, value) in times.Zip(actual))
            Relative(expected(time), value, tolerance, $"t = {time}:");
    }
}
