using MathNet.Numerics.Statistics;

namespace Epident.Estimation;

/// <summary>A Gaussian kernel estimate of the density of some draws, mirrored at their ends so that a bound does not halve it.</summary>
internal static class KernelDensity
{
    private const double Reach = 6;

    /// <param name="sorted">The draws.</param>
    /// <param name="pieces">Where most of them lie. The bandwidth follows the pieces' own width, so that separate modes stay sharp.</param>
    /// <param name="values">Where to estimate.</param>
    public static double[] At(double[] sorted, IReadOnlyList<Interval> pieces, IEnumerable<double> values)
    {
        // Silverman's rule of thumb, with the spread within a piece.
        double[][] groups =
            pieces.Count > 1 ? [.. pieces.Select(piece => Array.FindAll(sorted, piece.Contains))] : [sorted];
        double spread = groups.Sum(group =>
            group.Length
            * Math.Min(ArrayStatistics.StandardDeviation(group), SortedArrayStatistics.InterquartileRange(group) / 1.34)
        );
        double width = 0.9 * spread / groups.Sum(group => group.Length) * Math.Pow(sorted.Length, -0.2);
        double Kernels(double centre)
        {
            int first = Array.BinarySearch(sorted, centre - (Reach * width));
            double sum = 0;
            for (int i = first < 0 ? ~first : first; i < sorted.Length && sorted[i] < centre + (Reach * width); i++)
                sum += Math.Exp(-0.5 * Math.Pow((sorted[i] - centre) / width, 2));
            return sum / (sorted.Length * width * Math.Sqrt(Math.Tau));
        }

        return
        [
            .. values.Select(value =>
                !(width > 0) ? double.NaN
                : value < sorted[0] || value > sorted[^1] ? 0
                : Kernels(value) + Kernels((2 * sorted[0]) - value) + Kernels((2 * sorted[^1]) - value)
            ),
        ];
    }
}
