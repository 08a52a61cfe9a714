namespace Epident.Estimation;

/// <summary>A place where chains start, with the normal approximation that the information gives there, in sampling coordinates.</summary>
internal sealed class Summit
{
    private readonly SamplingAxis[] axes;
    private readonly double[] precision,
        factor;

    public Summit(SamplingAxis[] axes, ScoredPoint top, ReadOnlySpan<double> triangle)
    {
        int size = axes.Length;
        (this.axes, Top, precision) = (axes, top, new double[size * size]);
        Centre = [.. axes.Zip(top.Point, (axis, value) => axis.Coordinate(value))];
        for (int i = 0, next = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
                precision[(i * size) + j] = precision[(j * size) + i] =
                    triangle[next++] * axes[i].Stretch(top.Point[i]) * axes[j].Stretch(top.Point[j]);
            precision[i * (size + 1)] =
                (precision[i * (size + 1)] * (1 + 1e-10)) + Math.Pow(axes[i].Reach(top.Point[i]), -2);
        }

        factor = [.. precision];
        if (!SmallMatrix.Cholesky(factor, size))
        {
            // The information is not finite here, so the warm-up must find the scales.
            for (int cell = 0; cell < factor.Length; cell++)
                precision[cell] = Math.Pow(
                    factor[cell] = cell % (size + 1) == 0 ? 100 / axes[cell / size].Reach(top.Point[cell / size]) : 0,
                    2
                );
        }
    }

    public ScoredPoint Top { get; }

    private double[] Centre { get; }

    /// <summary>The covariance in other coordinates, as far as the change to them is linear.</summary>
    public double[] Covariance(Func<double[], double[]> coordinates)
    {
        const double Nudge = 1e-3;
        int size = axes.Length;
        double[] covariance = new double[size * size],
            middle = coordinates(Top.Point);
        for (int direction = 0; direction < size; direction++)
        {
            double[] step = new double[size];
            step[direction] = Nudge;
            SmallMatrix.SolveUpper(factor, step);
            double[] moved = coordinates([.. axes.Select((axis, i) => axis.Value(Centre[i] + step[i]))]);
            for (int cell = 0; cell < covariance.Length; cell++)
                covariance[cell] +=
                    (moved[cell / size] - middle[cell / size])
                    * (moved[cell % size] - middle[cell % size])
                    / (Nudge * Nudge);
        }

        return covariance;
    }

    /// <summary>An unknown's standard deviation while the others stay put.</summary>
    public double ConditionalSd(int i) => axes[i].Stretch(Top.Point[i]) / Math.Sqrt(precision[i * (axes.Length + 1)]);

    /// <summary>The squared distance to another summit, in standard deviations.</summary>
    public double Separation(Summit other) =>
        SmallMatrix.Quadratic(precision, [.. other.Centre.Zip(Centre, (a, b) => a - b)]);

    /// <summary>A random point from the approximation, widened by a factor. A coordinate that would leave the bounds is drawn back in.</summary>
    public double[] Scatter(double factorOfWidth, KeyedRandom random)
    {
        double[] step = [.. axes.Select(_ => factorOfWidth * random.NextNormal())];
        SmallMatrix.SolveUpper(factor, step);
        double Inside(int i)
        {
            while (step[i] != 0 && !axes[i].Allows(axes[i].Value(Centre[i] + step[i])))
                step[i] *= -0.5;
            return step[i] == 0 ? Top.Point[i] : axes[i].Value(Centre[i] + step[i]);
        }

        return [.. Enumerable.Range(0, axes.Length).Select(Inside)];
    }
}
