using Epident.Models;

namespace Epident.Estimation;

/// <summary>One quantity that a loss term depends on.</summary>
/// <param name="Quantity">The mean, a standard deviation or a dispersion.</param>
/// <param name="Slope">The term's derivative by it.</param>
/// <param name="Root">The square root of the information about it, which stands in for the second derivative.</param>
internal sealed record LossPart(Expr Quantity, Expr Slope, Expr Root);

/// <summary>One data point's share of a loss. In each noise model the parts are orthogonal, so information has no cross terms.</summary>
internal sealed record LossTerm(Expr Value, params LossPart[] Parts)
{
    // The corner of an absolute error is rounded off within the solver's own error.
    private const double Corner = 1e-6;

    private static readonly double HalfLogTau = 0.5 * Math.Log(Math.Tau),
        RootTwo = Math.Sqrt(2);

    public static LossTerm Squares(Expr y, Expr mean) =>
        new((mean - y) * (mean - y), new LossPart(mean, 2 * (mean - y), y.Graph.Constant(RootTwo)));

    public static LossTerm RelativeSquares(Expr y, Expr mean)
    {
        Expr inverse = 1 / mean,
            residual = (y - mean) * inverse,
            pull = y * inverse * inverse;
        return new LossTerm(
            residual * residual,
            new LossPart(mean, -2 * residual * pull, RootTwo * pull)
        ).WhereMeanIsNotZero(y, mean);
    }

    public static LossTerm LogSquares(Expr y, Expr mean)
    {
        Expr inverse = 1 / mean,
            residual = (y * inverse).Apply(Op.Log);
        return new(residual * residual, new LossPart(mean, -2 * residual * inverse, RootTwo * inverse));
    }

    /// <summary>A multiple of |y − mean|/|y|. Its information is that of the parabola which touches it from above, as in reweighted least squares.</summary>
    public static LossTerm AbsoluteShare(Expr y, Expr mean, Expr weight)
    {
        Expr inverse = 1 / y,
            share = (mean - y) * inverse,
            size = ((share * share) + (Corner * Corner)).Apply(Op.Sqrt);
        return new(
            weight * (size - Corner),
            new LossPart(mean, weight * share * inverse / size, (weight / size).Apply(Op.Sqrt) * inverse)
        );
    }

    /// <summary>The negative log-likelihood. For counts it lacks <see cref="CountConstant"/>, which would swamp the rest.</summary>
    /// <param name="noise">The noise model. None counts as normal with SD 1.</param>
    /// <param name="y">The data point.</param>
    /// <param name="mean">The model's value.</param>
    /// <param name="argument">The noise model's argument.</param>
    /// <param name="exactInformation">False allows a cheap approximation, which slows a search a little but cannot move its end.</param>
    public static LossTerm NegativeLogLikelihood(
        NoiseKind noise,
        Expr y,
        Expr mean,
        Expr argument,
        bool exactInformation
    ) =>
        noise switch
        {
            NoiseKind.Relative => Normal(y, mean, argument * mean.Apply(Op.Abs)).WhereMeanIsNotZero(y, mean),
            NoiseKind.LogNormal => LogNormal(y, mean, argument).WhereMeanIsNotZero(y, mean),
            NoiseKind.Poisson => Poisson(y, mean).WhereMeanIsPositive(y, mean),
            NoiseKind.NegativeBinomial => NegativeBinomial(y, mean, argument, exactInformation)
                .WhereMeanIsPositive(y, mean),
            _ => Normal(y, mean, argument),
        };

    public static double CountConstant(double y) =>
        y > 0 ? MathNet.Numerics.SpecialFunctions.GammaLn(y + 1) - (y * Math.Log(y)) + y : 0;

    /// <summary>The same term where the guard is above zero, and nothing elsewhere.</summary>
    public LossTerm OnlyWhere(Expr guard) => Where(guard, guard.Graph.Zero);

    private static LossTerm Normal(Expr y, Expr mean, Expr sd)
    {
        Expr inverse = 1 / sd,
            z = (mean - y) * inverse;
        return new(
            (0.5 * z * z) + sd.Apply(Op.Log) + HalfLogTau,
            new LossPart(mean, z * inverse, inverse),
            new LossPart(sd, -((z * z) - 1) * inverse, RootTwo * inverse)
        );
    }

    private static LossTerm LogNormal(Expr y, Expr median, Expr sd)
    {
        var onLogs = Normal(y.Apply(Op.Log), median.Apply(Op.Log), sd);
        var centre = onLogs.Parts[0];
        return new(
            onLogs.Value + y.Apply(Op.Log),
            new LossPart(median, centre.Slope / median, centre.Root / median),
            onLogs.Parts[1]
        );
    }

    private static LossTerm Poisson(Expr y, Expr mean) =>
        new(CountTimesLogRatio(y, mean) + (mean - y), new LossPart(mean, (mean - y) / mean, 1 / mean.Apply(Op.Sqrt)));

    // In the saddle-point form of Loader (2000), which stays exact as k grows and the distribution turns Poisson.
    private static LossTerm NegativeBinomial(Expr y, Expr mean, Expr k, bool exactInformation)
    {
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
            : mean / (RootTwo * k * (k + mean));
        return new(
            value,
            new LossPart(mean, share * (mean - y) / mean, (share / mean).Apply(Op.Sqrt)),
            new LossPart(k, slope, root)
        );
    }

    private static Expr CountTimesLogRatio(Expr y, Expr mean) =>
        y.IfPositive(y * (y / mean).Apply(Op.Log), y.Graph.Zero);

    // A mean of zero makes a data point of zero certain, and any other impossible.
    private static Expr Impossible(Expr evidence) =>
        evidence.IfPositive(evidence.Graph.Constant(double.PositiveInfinity), evidence.Graph.Zero);

    // Adding the mean keeps one that is NaN from passing for zero.
    private LossTerm WhereMeanIsNotZero(Expr y, Expr mean) =>
        Where(mean.Apply(Op.Abs), Impossible(y.Apply(Op.Abs)) + mean);

    // A mean that has decayed to nothing may come out a hair below zero.
    private LossTerm WhereMeanIsPositive(Expr y, Expr mean) =>
        Where(mean, Impossible(y) + Impossible(-mean - 1e-9) + mean);

    private LossTerm Where(Expr guard, Expr otherwise) =>
        new(
            guard.IfPositive(Value, otherwise),
            [
                .. Parts.Select(part =>
                    part with
                    {
                        Slope = guard.IfPositive(part.Slope, guard.Graph.Zero),
                        Root = guard.IfPositive(part.Root, guard.Graph.Zero),
                    }
                ),
            ]
        );
}
