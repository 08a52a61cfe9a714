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

    private static readonly double RootTwo = Math.Sqrt(2);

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

    /// <summary>The same term where the guard is above zero, and nothing elsewhere.</summary>
    public LossTerm OnlyWhere(Expr guard) => Where(guard, guard.Graph.Zero);

    /// <summary>The same term, but infinite where the guard is above zero.</summary>
    public LossTerm ImpossibleWhere(Expr guard) => this with { Value = Value + Impossible(guard) };

    // A mean of zero makes a data point of zero certain, and any other impossible.
    private static Expr Impossible(Expr evidence) =>
        evidence.IfPositive(evidence.Graph.Constant(double.PositiveInfinity), evidence.Graph.Zero);

    // Adding the mean keeps one that is NaN from passing for zero.
    public LossTerm WhereMeanIsNotZero(Expr y, Expr mean) =>
        Where(mean.Apply(Op.Abs), Impossible(y.Apply(Op.Abs)) + mean);

    // A mean that has decayed to nothing may come out a hair below zero.
    public LossTerm WhereMeanIsPositive(Expr y, Expr mean) =>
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
