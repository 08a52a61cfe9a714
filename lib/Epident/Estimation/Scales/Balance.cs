namespace Epident.Estimation;

/// <summary>Wishes that magnitudes be alike, met as nearly as they can be by least squares on their logarithms.</summary>
internal sealed class Balance
{
    private readonly List<(Magnitude Ratio, double Weight)> wishes = [];

    /// <summary>How many sizes are sought.</summary>
    public int Count { get; private set; }

    public Magnitude NewSize() => Magnitude.Sought(Count++);

    public void Wish(Magnitude? one, Magnitude? other, double weight)
    {
        if (one is not null && other is not null)
            wishes.Add((one.Times(other, -1), weight));
    }

    /// <summary>The logarithm of each size. One that no wish settles is zero.</summary>
    public double[] Solve()
    {
        // Far below any wish's weight, and yet well above rounding error.
        const double PullToOne = 1e-11;

        double[] matrix = new double[Count * Count];
        double[] logSizes = new double[Count];
        for (int i = 0; i < Count; i++)
            matrix[(i * Count) + i] = PullToOne;
        foreach (var (ratio, weight) in wishes)
        {
            foreach (var (row, power) in ratio.Powers)
            {
                logSizes[row] -= weight * power * ratio.Log;
                foreach (var (column, otherPower) in ratio.Powers)
                    matrix[(row * Count) + column] += weight * power * otherPower;
            }
        }

        if (!SmallMatrix.Cholesky(matrix, Count))
            return new double[Count];
        SmallMatrix.SolveLower(matrix, logSizes);
        SmallMatrix.SolveUpper(matrix, logSizes);
        return logSizes;
    }
}
