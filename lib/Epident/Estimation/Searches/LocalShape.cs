namespace Epident.Estimation;

/// <summary>A loss's gradient and information at one point, in the coordinates of the search.</summary>
internal sealed class LocalShape(Axis[] axes)
{
    private readonly double[] stretch = new double[axes.Length];

    public double[] Position { get; } = new double[axes.Length];

    public double[] Gradient { get; } = new double[axes.Length];

    public double[] Information { get; } = new double[axes.Length * axes.Length];

    /// <summary>From an objective's gradient and lower triangle.</summary>
    public void Set(ReadOnlySpan<double> point, ReadOnlySpan<double> derivatives)
    {
        int size = axes.Length;
        for (int i = 0, next = size; i < size; i++)
        {
            (Position[i], stretch[i]) = (axes[i].Coordinate(point[i]), axes[i].Stretch(point[i]));
            Gradient[i] = derivatives[i] * stretch[i];
            for (int j = 0; j <= i; j++)
                Information[(i * size) + j] = Information[(j * size) + i] =
                    derivatives[next++] * stretch[i] * stretch[j];
        }
    }

    /// <summary>The gain that the information alone promises for a step.</summary>
    public double Gain(ReadOnlySpan<double> step) =>
        -SmallMatrix.Dot(Gradient, step) - (0.5 * SmallMatrix.Quadratic(Information, step));
}
