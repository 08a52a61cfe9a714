using System.Runtime.CompilerServices;
using Epident.Models;
using MathNet.Numerics;

namespace Epident.Estimation;

/// <summary><c>negbin(k)</c>: counts with variance mean + mean²/k.</summary>
internal sealed class NegativeBinomialNoise : CountNoise
{
    // About the spread of the usual relative noise.
    private const double UsualSize = 10;

    public override LossTerm Term(Expr y, Expr mean, Expr argument, bool exactInformation)
    {
        var k = argument;
        Expr total = y + k,
            excess = (y - mean) / (k + mean),
            share = k / (k + mean);
        Expr logRatio = (excess + 0.5).IfPositive(excess.Apply(Op.Log1P), (total / (k + mean)).Apply(Op.Log));
        var value =
            CountTimesLogRatio(y, mean)
            - (total * logRatio)
            + (0.5 * (y / k).Apply(Op.Log1P))
            + k.Apply(Op.StirlingError)
            - total.Apply(Op.StirlingError);
        var slope =
            excess
            - logRatio
            - (0.5 * y / (k * total))
            + k.Apply(Op.StirlingErrorSlope)
            - total.Apply(Op.StirlingErrorSlope);
        var root = exactInformation
            ? y.Graph.Apply(Op.DispersionInformation, mean, k).Apply(Op.Abs).Apply(Op.Sqrt)
            : mean / (Math.Sqrt(2) * k * (k + mean));
        return new LossTerm(
            value,
            new LossPart(mean, share * (mean - y) / mean, (share / mean).Apply(Op.Sqrt)),
            new LossPart(k, slope, root)
        ).WhereMeanIsPositive(y, mean);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw<T>(DrawCells<T> cells)
    {
        for (int row = 0; row < cells.Count; row++)
        {
            T key = cells.Key(row);
            double k = cells.Arguments[row];
            cells[row] = RandomLanes<T>.Poisson(key, cells.Means[row] * RandomLanes<T>.Gamma(key, k) / k);
        }
    }

    public override double Deviation(double mean, double argument) => Math.Sqrt(mean + (mean * mean / argument));

    public override bool AllowsArgument(double argument) => argument > 0 && double.IsFinite(argument);

    public override double UsualArgument(double size) => UsualSize;

    protected override double Cumulative(double count, double mean, double argument) =>
        argument > Large
            ? SpecialFunctions.GammaUpperRegularized(count + 1, mean)
            : SpecialFunctions.BetaRegularized(argument, count + 1, argument / (argument + mean));

    protected override bool IsNearlyNormal(double mean, double argument) => mean > Large && argument > Large;
}
