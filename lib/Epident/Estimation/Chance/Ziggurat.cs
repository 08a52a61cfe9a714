namespace Epident.Estimation;

/// <summary>The layers of equal area under a falling density, by which most draws need no logarithm (Marsaglia and Tsang, 2000).</summary>
internal static class Ziggurat
{
    public const int Layers = 256;

    // Where each tail begins, if there are 256 layers.
    public const double ExponentialTail = 7.697117470131487;
    public const double NormalTail = 3.654152885361009;

    /// <summary>Each layer's width, from the bottom, and then zero.</summary>
    public static readonly double[] Exponential = Widths(
        ExponentialTail,
        Math.Exp(-ExponentialTail),
        x => Math.Exp(-x),
        y => -Math.Log(y)
    );

    /// <summary>The same for one side of the normal density.</summary>
    public static readonly double[] Normal = Widths(
        NormalTail,
        Math.Sqrt(Math.PI / 2) * MathNet.Numerics.SpecialFunctions.Erfc(NormalTail / Math.Sqrt(2)),
        x => Math.Exp(-x * x / 2),
        y => Math.Sqrt(-2 * Math.Log(y))
    );

    private static double[] Widths(
        double tail,
        double tailArea,
        Func<double, double> height,
        Func<double, double> inverse
    )
    {
        double area = (tail * height(tail)) + tailArea;
        double[] widths = new double[Layers + 1];
        widths[0] = area / height(tail);
        widths[1] = tail;
        for (int layer = 1; layer < Layers - 1; layer++)
            widths[layer + 1] = inverse(height(widths[layer]) + (area / widths[layer]));
        return widths;
    }
}
