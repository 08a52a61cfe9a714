namespace Epident.Estimation;

/// <summary>
/// Learns, from changes in the gradient, the curvature that the information matrix leaves out. That part is large where
/// few points fit badly. The scheme follows Dennis, Gay and Welsch (1981), with a symmetric rank-one update.
/// </summary>
internal sealed class CurvatureCorrection(int size)
{
    private readonly double[] miss = new double[size],
        predicted = new double[size];

    public double[] Matrix { get; } = new double[size * size];

    public void Clear() => Array.Clear(Matrix);

    /// <summary>What the correction takes off the gain of a step.</summary>
    public double Cost(ReadOnlySpan<double> step) => 0.5 * SmallMatrix.Quadratic(Matrix, step);

    public void Learn(ReadOnlySpan<double> step, LocalShape before, LocalShape after)
    {
        for (int i = 0; i < size; i++)
        {
            var row = (i * size)..((i + 1) * size);
            double explained =
                0.5
                * (
                    SmallMatrix.Dot(before.Information.AsSpan(row), step)
                    + SmallMatrix.Dot(after.Information.AsSpan(row), step)
                );
            (miss[i], predicted[i]) = (
                after.Gradient[i] - before.Gradient[i] - explained,
                SmallMatrix.Dot(Matrix.AsSpan(row), step)
            );
        }

        // The missing curvature shrinks with the residuals, so what was learned far away must shrink too.
        double seen = Math.Abs(SmallMatrix.Dot(miss, step)),
            expected = Math.Abs(SmallMatrix.Dot(predicted, step)),
            kept = seen < expected ? seen / expected : 1;
        for (int i = 0; i < size; i++)
            miss[i] -= kept * predicted[i];
        double along = SmallMatrix.Dot(miss, step);
        double weight =
            along * along > 1e-8 * SmallMatrix.Dot(miss, miss) * SmallMatrix.Dot(step, step) ? 1 / along : 0;
        for (int cell = 0; cell < Matrix.Length; cell++)
            Matrix[cell] = (kept * Matrix[cell]) + (weight * miss[cell / size] * miss[cell % size]);
    }
}
