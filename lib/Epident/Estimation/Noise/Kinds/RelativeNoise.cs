using System.Runtime.CompilerServices;
using Epident.Models;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary><c>relative(sd)</c>: normal, with an SD of sd times the mean.</summary>
internal sealed class RelativeNoise : NoiseModel
{
    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation) =>
        NormalNoise.Gaussian(y, mean, argument * mean.Apply(Op.Abs)).WhereMeanIsNotZero(y, mean);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] = cells.Means[row] * (1 + (cells.Arguments[row] * RandomLanes<T>.Normal(cells.Key(row), 0)));
    }

    public override double Deviation(double mean, double argument) => argument * Math.Abs(mean);

    public override double Quantile(double mean, double argument, double share) =>
        mean + (Normal.InvCDF(0, 1, share) * argument * Math.Abs(mean));

    public override bool AllowsMean(double mean, double argument) => double.IsFinite(mean);
}
