using Epident.Estimation;
using Epident.Models;

namespace Epident.Identifiability;

/// <summary>The lowest loss, and how far above it an interval ends.</summary>
internal sealed record Cutoff(double Lowest, double Rise, bool IsFloor = false)
{
    /// <summary>A loss lower by less than this share of the rise moves no interval.</summary>
    public const double NotableShare = 1e-3;

    // Of the data's own sum of squares. Below this, a sum of squares is the solver's error.
    private const double Resolution = 1e-10;

    public static Cutoff For(FitProblem problem, double lowest, ProfileOptions options)
    {
        int freedom = options.DegreesOfFreedom;
        Levels.Check(options.Level);
        if (freedom < 1)
            throw new InputException($"The degrees of freedom must be 1 or more, not {freedom}.");
        if (options.Threshold is { } given)
            return given > 0 && double.IsFinite(given)
                ? new(lowest, given)
                : throw new InputException(
                    $"The threshold is a rise in the loss, so it must be above zero, not {ExpressionText.Number(given)}."
                );

        var loss = problem.Objective.Loss;
        if (loss.IsLogDensity)
            return new(lowest, Levels.ChiSquare(options.Level, freedom) / 2);

        // The F test of nonlinear regression, in which the residuals supply the noise level.
        double rise = lowest * Levels.RiseInSquares(options.Level, freedom, SpareData(problem));
        double floor =
            Resolution
            * (
                loss.Kind == LossKind.Squares
                    ? Math.Max(problem.Points.Sum(point => point.Value * point.Value), 1e-200)
                    : problem.Points.Count
            );
        return new(lowest, Math.Max(rise, floor), rise < floor);
    }

    /// <summary>The degrees of freedom that a sum of squares has left to measure the noise with.</summary>
    public static int SpareData(FitProblem problem) =>
        problem.Objective.Loss.Kind == LossKind.Mape
            ? throw new InputException(
                $"No theory says how far the {problem.Objective.Loss} may rise within an interval. Profile it with a threshold of your own, or use the bootstrap."
            )
        : problem.Terms - problem.Objective.Fitted.Length is > 0 and var spare ? spare
        : throw new InputException(
            $"With {problem.Terms} data points and {problem.Objective.Fitted.Length} unknowns, a sum of squares cannot tell how noisy the data are. "
                + "Add a noise model, such as ~ poisson, or more data."
        );

    /// <summary>The root of the rise, on a scale where the cutoff is 1. Along a regular profile it grows in a straight line.</summary>
    public double Height(Spot spot) =>
        spot.Failed ? double.PositiveInfinity : Math.Sqrt(Math.Max(spot.Loss - Lowest, 0) / Rise);

    public bool Admits(Spot spot) => Height(spot) <= 1;

    /// <summary>Whether a point beats the optimum by enough to move an interval.</summary>
    public bool IsBeatenBy(Spot spot) => spot.Loss < Lowest - (NotableShare * Rise);
}
