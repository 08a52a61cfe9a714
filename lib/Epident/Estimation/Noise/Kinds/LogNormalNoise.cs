using System.Runtime.CompilerServices;
using Epident.Models;
using Epident.Solvers;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary><c>lognormal(sd)</c>: the observable is the median, and sd is on the log scale.</summary>
internal sealed class LogNormalNoise : NoiseModel
{
    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation) =>
        FromLogs(NormalNoise.Gaussian(y.Apply(Op.Log), mean.Apply(Op.Log), argument), y, mean);

    /// <summary>The term for a value, given that for its logarithm.</summary>
    public static LossTerm FromLogs(LossTerm onLogs, Expr y, Expr mean)
    {
        var centre = onLogs.Parts[0];
        var median = new LossPart(mean, centre.Slope / mean, centre.Root / mean);
        return new LossTerm(onLogs.Value + y.Apply(Op.Log), median, onLogs.Parts[1]).WhereMeanIsNotZero(y, mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] =
                cells.Means[row] * LaneMath<T>.Exp(cells.Arguments[row] * RandomLanes<T>.Normal(cells.Key(row), 0));
    }

    public override double Deviation(double mean, double argument) => argument * Math.Abs(mean);

    public override double Residual(double y, double mean, double argument) =>
        y == 0 && mean <= 0 ? 0 : Math.Log(y / mean) / argument;

    public override double Quantile(double mean, double argument, double share) =>
        mean * Math.Exp(Normal.InvCDF(0, 1, share) * argument);

    public override string? Refusal(double y, double argument) =>
        y > 0 ? null : "lognormal noise allows only values above zero. Leave it blank, or choose another noise model.";
}
