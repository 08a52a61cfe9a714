using Epident.Models;

namespace Epident.Estimation;

/// <summary>The noise that a fit says its data have: the model's own, or else what the loss implies, as large as the residuals.</summary>
internal static class FittedNoise
{
    /// <param name="fit">The fit.</param>
    /// <param name="onIncrements">Whether the noise is wanted for the rises of the data.</param>
    /// <param name="advice">What to do if the fit cannot tell.</param>
    /// <param name="cancellation">Stops the solve.</param>
    /// <returns>The fitted observables, each with its noise.</returns>
    public static Observable[] Of(FitResult fit, bool onIncrements, string advice, CancellationToken cancellation)
    {
        var observables = fit.Problem.Objective.Observables;
        if (IsTheModels(fit))
            return
            [
                .. observables.Select(one => one.Noise == NoiseKind.None ? one with { Noise = NoiseKind.Normal } : one),
            ];

        var kind = fit.Loss.Kind switch
        {
            LossKind.Squares => NoiseKind.Normal,
            LossKind.Logarithmic => NoiseKind.LogNormal,
            _ => NoiseKind.Relative,
        };
        var sd = new ExpressionGraph().Constant(ResidualSd(fit, onIncrements, advice, cancellation));
        return [.. observables.Select(one => one with { Noise = kind, NoiseArgument = sd })];
    }

    // A sum of squares does not estimate the noise's argument, so the model's value for it would be a mere guess.
    public static bool IsTheModels(FitResult fit)
    {
        var objective = fit.Problem.Objective;
        bool IsGuessed(Expr? argument) =>
            argument is not null && Traversal.Names(argument).Any(objective.Unseen.Contains);
        return fit.Loss.Kind == LossKind.Likelihood
            || objective.Observables.All(one => one.Noise != NoiseKind.None && !IsGuessed(one.NoiseArgument));
    }

    private static double ResidualSd(FitResult fit, bool onIncrements, string advice, CancellationToken cancellation)
    {
        if (fit.Loss.Kind == LossKind.LogGrowth || onIncrements != fit.Loss.IsOnIncrements)
            throw new InputException(
                $"The residuals of the {fit.Loss} do not say how noisy the {(onIncrements ? "increments" : "levels")} are. {advice}"
            );
        double[] estimates = [.. fit.Problem.Objective.Unknowns.Select(unknown => fit[unknown.Name])];
        var errors = fit.Problem.Errors(estimates, cancellation);
        if (errors.Count <= estimates.Length)
            throw new InputException(
                $"{errors.Count} data points and {estimates.Length} unknowns leave no residuals to measure the noise by. {advice}"
            );
        return Math.Sqrt(errors.Sum(error => error.Size * error.Size) / (errors.Count - estimates.Length));
    }
}
