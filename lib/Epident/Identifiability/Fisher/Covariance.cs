using Epident.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace Epident.Identifiability;

/// <summary>Inverts an information matrix that may be singular.</summary>
internal static class Covariance
{
    // On a unit diagonal. Sensitivities have about seven good digits, and the information is their square.
    private const double Singular = 1e-13,
        UnseenShare = 1e-8;

    /// <summary>From the lower triangle. An unknown with a share in a direction of no information gets an infinite variance, and NaN covariances.</summary>
    public static double[] Of(double[] triangle, int size)
    {
        var (scales, scaled) = Scale(triangle, size);
        double[] factor = [.. scaled],
            inverse = new double[size * size];
        if (SmallMatrix.Cholesky(factor, size, 1000 * Singular))
        {
            for (int i = 0; i < size; i++)
            {
                var column = inverse.AsSpan(i * size, size);
                column[i] = 1;
                SmallMatrix.SolveLower(factor, column);
                SmallMatrix.SolveUpper(factor, column);
            }
        }
        else
        {
            InvertWhatIsSeen(scaled, inverse, size);
        }

        for (int cell = 0; cell < inverse.Length; cell++)
            inverse[cell] *= scales[cell / size] * scales[cell % size];
        return inverse;
    }

    /// <summary>The variance of each function with one of these gradients. It can be finite where those of the unknowns are not.</summary>
    public static double[] Variances(double[] triangle, int size, IEnumerable<double[]> gradients)
    {
        var (scales, scaled) = Scale(triangle, size);
        var eigen = Matrix<double>.Build.Dense(size, size, scaled).Evd(Symmetricity.Symmetric);
        var seen = Enumerable.Range(0, size).ToLookup(k => eigen.EigenValues[k].Real > Singular);
        return
        [
            .. gradients.Select(gradient =>
            {
                var shares = eigen
                    .EigenVectors.TransposeThisAndMultiply(
                        Vector<double>.Build.Dense(size, i => gradient[i] * scales[i])
                    )
                    .PointwisePower(2);
                return seen[false].Sum(k => shares[k]) > UnseenShare * shares.Sum()
                    ? double.PositiveInfinity
                    : seen[true].Sum(k => shares[k] / eigen.EigenValues[k].Real);
            }),
        ];
    }

    private static (double[] Scales, double[] Scaled) Scale(double[] triangle, int size)
    {
        double[] scales = new double[size],
            scaled = new double[size * size];
        for (int i = 0, next = 0; i < size; i++)
        {
            double diagonal = triangle[next + i];
            scales[i] = diagonal > 0 ? 1 / Math.Sqrt(diagonal) : 1;
            for (int j = 0; j <= i; j++)
                scaled[(i * size) + j] = scaled[(j * size) + i] = triangle[next++] * scales[i] * scales[j];
        }

        return (scales, scaled);
    }

    private static void InvertWhatIsSeen(double[] matrix, double[] inverse, int size)
    {
        var eigen = Matrix<double>.Build.Dense(size, size, matrix).Evd(Symmetricity.Symmetric);
        var vectors = eigen.EigenVectors;
        var seen = Enumerable.Range(0, size).ToLookup(k => eigen.EigenValues[k].Real > Singular);
        bool[] open =
        [
            .. Enumerable.Range(0, size).Select(i => seen[false].Sum(k => vectors[i, k] * vectors[i, k]) > UnseenShare),
        ];
        for (int cell = 0; cell < inverse.Length; cell++)
        {
            var (i, j) = Math.DivRem(cell, size);
            inverse[cell] =
                open[i] || open[j]
                    ? i == j
                        ? double.PositiveInfinity
                        : double.NaN
                    : seen[true].Sum(k => vectors[i, k] * vectors[j, k] / eigen.EigenValues[k].Real);
        }
    }
}
