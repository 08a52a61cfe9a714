using MathNet.Numerics.LinearAlgebra;

namespace Epident.Models;

/// <summary>The largest eigenvalue of a matrix with no negative entry, and its slope. A matrix is given row by row.</summary>
internal static class PerronRoot
{
    // The power method is much cheaper than a whole decomposition, unless groups are nearly separate.
    private const int MostPowerSteps = 300;
    private const double Tolerance = 1e-13;

    // A gradient asks for the same matrix once for each unknown.
    [ThreadStatic]
    private static Solution? last;

    public static double Of(ReadOnlySpan<double> matrix) => Solve(matrix).Right.Value;

    /// <summary>By first-order perturbation: uᵀ D v / uᵀ v, for the left and right eigenvectors u and v.</summary>
    public static double Slope(ReadOnlySpan<double> matrix, ReadOnlySpan<double> direction)
    {
        var solution = Solve(matrix);
        double[] left = solution.Left.Vector;
        double[] right = solution.Right.Vector;
        double change = 0;
        double overlap = 0;
        for (int row = 0; row < left.Length; row++)
        {
            change += left[row] * Dot(direction.Slice(row * left.Length, left.Length), right);
            overlap += left[row] * right[row];
        }

        return change / overlap;
    }

    private static Solution Solve(ReadOnlySpan<double> matrix) =>
        last = last is not null && matrix.SequenceEqual(last.Entries) ? last : new Solution(matrix.ToArray());

    private static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> vector)
    {
        double sum = 0;
        for (int column = 0; column < row.Length; column++)
            sum += row[column] * vector[column];
        return sum;
    }

    private static Eigenpair Dominant(double[] entries, int size)
    {
        if (!Array.TrueForAll(entries, double.IsFinite))
            return new(double.NaN, [.. Enumerable.Repeat(double.NaN, size)]);
        return ByPowers(entries, size) ?? ByDecomposition(entries, size);
    }

    // The root lies between the least and the greatest growth of any component (Collatz and Wielandt), so the answer is certain.
    private static Eigenpair? ByPowers(double[] entries, int size)
    {
        double[] vector = [.. Enumerable.Repeat(1.0, size)];
        double[] image = new double[size];
        for (int step = 0; step < MostPowerSteps; step++)
        {
            double least = double.PositiveInfinity;
            double most = 0;
            for (int row = 0; row < size; row++)
            {
                image[row] = Dot(entries.AsSpan(row * size, size), vector);
                least = Math.Min(least, image[row] / vector[row]);
                most = Math.Max(most, image[row] / vector[row]);
            }

            if (!(least > 0))
                return null;
            if (most - least <= Tolerance * most)
                return new((least + most) / 2, vector);

            // Keeping a share of the old vector stops it from cycling between hosts and vectors.
            double middle = Math.Sqrt(least * most);
            for (int row = 0; row < size; row++)
                vector[row] = (0.8 * image[row] / middle) + (0.2 * vector[row]);
        }

        return null;
    }

    private static Eigenpair ByDecomposition(double[] entries, int size)
    {
        var parts = Matrix<double>.Build.DenseOfRowMajor(size, size, entries).Evd();
        int top = Enumerable.Range(0, size).MaxBy(index => parts.EigenValues[index].Real);
        return new(parts.EigenValues[top].Real, parts.EigenVectors.Column(top).ToArray());
    }

    private sealed record Eigenpair(double Value, double[] Vector);

    private sealed class Solution(double[] entries)
    {
        private readonly int size = (int)Math.Round(Math.Sqrt(entries.Length));

        public double[] Entries => entries;

        public Eigenpair Right => field ??= Dominant(entries, size);

        public Eigenpair Left =>
            field ??= Dominant([.. entries.Select((_, cell) => entries[(cell % size * size) + (cell / size)])], size);
    }
}
