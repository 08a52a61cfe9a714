using MathNet.Numerics.Statistics;

namespace Epident.Estimation;

/// <summary>The one definition of a percentile, for every interval, band and table.</summary>
internal static class Percentiles
{
    /// <summary>The (n + 1)p-th value, below which a further draw falls with chance exactly p: type 6 in R's <c>quantile</c>.</summary>
    public static double Of(double[] sorted, double share)
    {
        double between = SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R6);

        // Nothing lies between two infinite values, such as R0 in fits with a recovery rate of zero.
        return double.IsNaN(between)
            ? SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R1)
            : between;
    }

    /// <summary>The interval that leaves an equal share out on each side.</summary>
    public static Interval Middle(double[] sorted, double level) =>
        new(Of(sorted, (1 - level) / 2), Of(sorted, (1 + level) / 2));

    /// <summary>In rising order, without the missing values.</summary>
    public static double[] Sorted(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
        return sorted;
    }
}
