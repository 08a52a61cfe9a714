using System.Runtime.CompilerServices;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary><c>loglaplace(b)</c>: the observable is the median, and b is the mean size of an error on the log scale.</summary>
internal sealed class LogLaplaceNoise : NoiseModel
{
    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation) =>
        LogNormalNoise.FromLogs(
            LaplaceNoise.Absolute(y.Apply(Op.Log), mean.Apply(Op.Log), argument, exactInformation),
            y,
            mean
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] =
                cells.Means[row] * LaneMath<T>.Exp(cells.Arguments[row] * LaplaceNoise.Standard(cells.Key(row)));
    }

    public override double Deviation(double mean, double argument) => Math.Sqrt(2) * argument * Math.Abs(mean);

    public override double Residual(double y, double mean, double argument) =>
        y == 0 && mean <= 0 ? 0 : Math.Log(y / mean) / (Math.Sqrt(2) * argument);

    public override double Quantile(double mean, double argument, double share) =>
        mean * Math.Exp(LaplaceNoise.StandardQuantile(share) * argument);

    public override string? Refusal(double y, double argument) =>
        y > 0 ? null : "loglaplace noise allows only values above zero. Leave it blank, or choose another noise model.";
}
