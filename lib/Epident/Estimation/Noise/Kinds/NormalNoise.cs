using System.Runtime.CompilerServices;
using Epident.Models;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary><c>normal(sd)</c>.</summary>
internal class NormalNoise : NoiseModel
{
    private static readonly double HalfLogTau = 0.5 * Math.Log(Math.Tau);

    public static LossTerm Gaussian(Expr y, Expr mean, Expr sd)
    {
        var inverse = 1 / sd;
        var z = (mean - y) * inverse;
        return new(
            (0.5 * z * z) + sd.Apply(Op.Log) + HalfLogTau,
            new LossPart(mean, z * inverse, inverse),
            new LossPart(sd, -((z * z) - 1) * inverse, Math.Sqrt(2) * inverse)
        );
    }

    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation) =>
        Gaussian(y, mean, argument);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] = cells.Means[row] + (cells.Arguments[row] * RandomLanes<T>.Normal(cells.Key(row), 0));
    }

    public override double Deviation(double mean, double argument) => argument;

    public override double Residual(double y, double mean, double argument) => (y - mean) / argument;

    public override double Quantile(double mean, double argument, double share) =>
        mean + (Normal.InvCDF(0, 1, share) * argument);

    public override bool AllowsMean(double mean, double argument) => double.IsFinite(mean);

    public override bool Allows(double y, double mean, double argument) => double.IsFinite(mean);

    public override double UsualArgument(double size) => UsualShare * size;
}

/// <summary>An observable without noise. Its made-up data are exact, and beside others with noise it counts as normal(1).</summary>
internal sealed class NoNoise : NormalNoise
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] = cells.Means[row];
    }

    public override double Quantile(double mean, double argument, double share) => double.NaN;
}
