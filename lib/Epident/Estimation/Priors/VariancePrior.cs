using MathNet.Numerics;

namespace Epident.Estimation;

/// <summary>A sum of squared errors, and how many errors it has.</summary>
internal readonly record struct Squares(double Sum, double Count);

/// <summary>An inverse-gamma prior on the variance of normal errors. Given the errors, the variance is inverse-gamma again.</summary>
internal sealed record VariancePrior(double Shape, double Scale)
{
    public double ShapeGiven(Squares squares) => Shape + (squares.Count / 2);

    // A perfect fit would otherwise have an infinite density.
    public double ScaleGiven(Squares squares) => Math.Max(Scale + (squares.Sum / 2), 1e-200);

    /// <summary>The negative log-likelihood with the variance integrated out, less <see cref="Constant"/>.</summary>
    public double Value(Squares squares) => ShapeGiven(squares) * Math.Log(ScaleGiven(squares));

    /// <summary>The derivative of <see cref="Value"/> by the sum.</summary>
    public double Slope(Squares squares) => ShapeGiven(squares) / (2 * ScaleGiven(squares));

    public double Constant(int count) =>
        (0.5 * count * Math.Log(Math.Tau))
        - SpecialFunctions.GammaLn(Shape + (count / 2.0))
        + (Shape > 0 && Scale > 0 ? SpecialFunctions.GammaLn(Shape) - (Shape * Math.Log(Scale)) : 0);
}
