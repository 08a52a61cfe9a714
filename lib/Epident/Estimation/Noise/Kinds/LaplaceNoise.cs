using System.Runtime.CompilerServices;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary><c>laplace(b)</c>: errors whose mean size is b, with heavier tails than normal ones.</summary>
internal sealed class LaplaceNoise : NormalNoise
{
    // The corner of an absolute error is rounded off within this share of the scale.
    private const double Corner = 1e-6;

    /// <summary>A search takes as its information that of the parabola which touches the term from above, as in reweighted least squares.</summary>
    public static LossTerm Absolute(Expr y, Expr centre, Expr scale, bool exactInformation)
    {
        var inverse = 1 / scale;
        var z = (centre - y) * inverse;
        var size = ((z * z) + (Corner * Corner)).Apply(Op.Sqrt);
        return new(
            size + (2 * scale).Apply(Op.Log),
            new LossPart(centre, z / size * inverse, exactInformation ? inverse : inverse / size.Apply(Op.Sqrt)),
            new LossPart(scale, -((z * z / size) - 1) * inverse, inverse)
        );
    }

    /// <summary>A draw with a scale of 1, as the difference of two exponential ones.</summary>
    public static T Standard<T>(T key)
        where T : unmanaged, ILanes<T> => T.Log(RandomLanes<T>.Uniform(key, 0) / RandomLanes<T>.Uniform(key, 1));

    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation) =>
        Absolute(y, mean, argument, exactInformation);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] = cells.Means[row] + (cells.Arguments[row] * Standard(cells.Key(row)));
    }

    public static double StandardQuantile(double share) =>
        share < 0.5 ? Math.Log(2 * share) : -Math.Log(2 * (1 - share));

    public override double Deviation(double mean, double argument) => Math.Sqrt(2) * argument;

    public override double Residual(double y, double mean, double argument) => (y - mean) / Deviation(mean, argument);

    public override double Quantile(double mean, double argument, double share) =>
        mean + (StandardQuantile(share) * argument);
}
