using System.Runtime.CompilerServices;
using Epident.Models;
using MathNet.Numerics;

namespace Epident.Estimation;

/// <summary><c>poisson</c>.</summary>
internal sealed class PoissonNoise : CountNoise
{
    public override string WiderNoise => "Try negbin(k) in place of poisson";

    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation) =>
        new LossTerm(
            CountTimesLogRatio(y, mean) + (mean - y),
            new LossPart(mean, (mean - y) / mean, 1 / mean.Apply(Op.Sqrt))
        ).WhereMeanIsPositive(y, mean);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
            cells[row] = RandomLanes<T>.Poisson(cells.Key(row), cells.Means[row]);
    }

    public override double Deviation(double mean, double argument) => Math.Sqrt(mean);

    protected override double Cumulative(double count, double mean, double argument) =>
        SpecialFunctions.GammaUpperRegularized(count + 1, mean);

    protected override bool IsNearlyNormal(double mean, double argument) => mean > Large;
}
