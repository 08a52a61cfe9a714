using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>
/// One-sided Jacobi rotations. Each singular value keeps its relative accuracy however the columns are scaled (Demmel and
/// Veselić, 1992), whereas the usual decomposition is accurate only beside the largest.
/// </summary>
internal static class JacobiSvd
{
    private const int MostSweeps = 60;
    private const double Orthogonal = 1e-15;

    /// <summary>The squared singular values with their right singular vectors, largest first.</summary>
    public static (double Square, double[] Vector)[] Of(
        IReadOnlyList<double[]> matrixColumns,
        CancellationToken cancellation
    )
    {
        double[][] columns = [.. matrixColumns.Select(column => column.ToArray())];
        double[][] vectors = [.. columns.Select((_, i) => columns.Select((_, j) => i == j ? 1.0 : 0).ToArray())];
        for (int sweep = 0, turns = 1; sweep < MostSweeps && turns > 0; sweep++)
        {
            turns = 0;
            for (int i = 0; i < columns.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int j = 0; j < i; j++)
                {
                    double first = SmallMatrix.Dot(columns[i], columns[i]),
                        second = SmallMatrix.Dot(columns[j], columns[j]),
                        shared = SmallMatrix.Dot(columns[i], columns[j]);
                    if (
                        !(Math.Abs(shared) > Orthogonal * Math.Sqrt(first) * Math.Sqrt(second))
                        || first == 0
                        || second == 0
                    )
                        continue;
                    double cotangent = (second - first) / (2 * shared),
                        tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + double.Hypot(1, cotangent));
                    Rotate(columns[i], columns[j], tangent);
                    Rotate(vectors[i], vectors[j], tangent);
                    turns++;
                }
            }
        }

        return
        [
            .. columns
                .Zip(vectors, (column, vector) => (Square: SmallMatrix.Dot(column, column), vector))
                .OrderByDescending(pair => pair.Square),
        ];
    }

    private static void Rotate(double[] first, double[] second, double tangent)
    {
        double cosine = 1 / double.Hypot(1, tangent),
            sine = cosine * tangent;
        for (int row = 0; row < first.Length; row++)
            (first[row], second[row]) = (
                (cosine * first[row]) - (sine * second[row]),
                (sine * first[row]) + (cosine * second[row])
            );
    }
}
