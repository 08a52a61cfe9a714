using System.Runtime.Intrinsics;

namespace Epident.Estimation;

/// <summary>Linear algebra in place on row-major spans, for the inner loops where Math.NET's allocations would cost more than the sums.</summary>
internal static class SmallMatrix
{
    /// <summary>From this size on, a matrix is likely to be mostly zeros, as that of many regions is.</summary>
    public const int Large = 40;

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        if (a.Length >= Large)
            return LongDot(a, b[..a.Length]);
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    /// <summary>vᵀ M v.</summary>
    public static double Quadratic(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int i = 0; i < vector.Length; i++)
            sum += vector[i] * Dot(matrix.Slice(i * vector.Length, vector.Length), vector);
        return sum;
    }

    /// <summary>Replaces the lower triangle by L, where L Lᵀ is the matrix. False if a pivot is not above <paramref name="leastPivot"/>.</summary>
    public static bool Cholesky(Span<double> matrix, int size, double leastPivot = 0)
    {
        if (size >= Large)
            return SparseCholesky(matrix, size, leastPivot);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[(i * size) + j] - Dot(matrix.Slice(i * size, j), matrix.Slice(j * size, j));
                if (i == j && !(rest > leastPivot))
                    return false;
                matrix[(i * size) + j] = i == j ? Math.Sqrt(rest) : rest / matrix[(j * size) + j];
            }
        }

        return true;
    }

    public static void SolveLower(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int i = 0, size = vector.Length; i < size; i++)
            vector[i] = (vector[i] - Dot(factor.Slice(i * size, i), vector)) / factor[(i * size) + i];
    }

    /// <summary>Solves with the transpose of the lower factor.</summary>
    public static void SolveUpper(ReadOnlySpan<double> factor, Span<double> vector)
    {
        for (int size = vector.Length, i = size - 1; i >= 0; i--)
        {
            vector[i] /= factor[(i * size) + i];
            for (int j = 0; j < i; j++)
                vector[j] -= factor[(i * size) + j] * vector[i];
        }
    }

    // Four sums side by side whatever the processor, so that the rounding is the same on all.
    private static double LongDot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sums = Vector256<double>.Zero;
        int i = 0;
        for (; i + Vector256<double>.Count <= a.Length; i += Vector256<double>.Count)
            sums += Vector256.Create(a[i..]) * Vector256.Create(b[i..]);
        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    // A column at a time, touching only the rows in which it is not zero.
    private static bool SparseCholesky(Span<double> matrix, int size, double leastPivot)
    {
        Span<int> rows = stackalloc int[size];
        for (int column = 0; column < size; column++)
        {
            if (!(matrix[(column * size) + column] > leastPivot))
                return false;
            double root = matrix[(column * size) + column] = Math.Sqrt(matrix[(column * size) + column]);
            int count = 0;
            for (int row = column + 1; row < size; row++)
            {
                if (matrix[(row * size) + column] == 0)
                    continue;
                double entry = matrix[(row * size) + column] /= root;
                rows[count++] = row;
                foreach (int other in rows[..count])
                    matrix[(row * size) + other] -= entry * matrix[(other * size) + column];
            }
        }

        return true;
    }
}
