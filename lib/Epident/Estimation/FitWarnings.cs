namespace Epident.Estimation;

/// <summary>What a fit says against itself.</summary>
internal static class FitWarnings
{
    /// <summary>The faults that put every estimate in question.</summary>
    public static IEnumerable<string> Doubts(FitResult fit, Scatter scatter, string? betterFit)
    {
        var problem = fit.Problem;
        if (problem.IsAllZero)
            yield return "Every value in the data is zero, so any values that keep the model near zero fit as well as these. Check the column and the rows chosen.";
        foreach (var (series, row, value) in problem.Points)
        {
            string name = problem.Objective.Observables[series].Name;
            if (value != 0 && problem.IsIncreaseAtZero(series, row) && fit.Fitted[name][0] == 0)
                yield return $"No fit can match '{name}' at t = 0. {FitProblem.IncreaseAtZero}";
        }

        if (fit.WasStopped)
            yield return $"This is the best fit so far: {fit.Searches.Count(end => end.Stop == StopReason.Stopped)} of the {fit.Searches.Count} searches were stopped before their end.";
        else if (fit.Stop != StopReason.Converged)
            yield return $"The best search did not converge ({fit.Stop}). Try more starts, closer values or tighter bounds.";
        if (betterFit is not null)
            yield return betterFit;
        else if (scatter.Missed.Count > 0)
            yield return $"The fit misses {Words.List(scatter.Missed)} altogether: a level line would lie far closer. Check the units of the values and the bounds, and the initial values.";
    }

    /// <summary>The ways in which other values would do as well as the estimates.</summary>
    public static IEnumerable<string> Ambiguities(FitResult fit)
    {
        int points = fit.Problem.Points.Count;
        int unknowns = fit.Problem.Objective.Fitted.Length;
        if (points < unknowns)
            yield return $"There are {unknowns} unknowns but only {points} data point{(points == 1 ? "" : "s")}, so many other values fit as well as these.";

        if (fit.Runaways.Count > 0)
            yield return Runaways.Warning(fit.Runaways);
        else if (fit.Optima[0].IsRidge)
            yield return "Searches ended at many different values with the same loss, so these estimates are one choice among many.";
        else if (fit.Optima is [_, var second, ..] && IsAsGood(second.Point, fit))
            yield return $"Other values fit equally well: {second.Point}.";

        if (fit.AtBounds.Count > 0)
            yield return $"On a bound: {string.Join(", ", fit.AtBounds)}. The data would go further.";
    }

    private static bool IsAsGood(FitPoint other, FitResult fit) =>
        other.Stop == StopReason.Converged && fit.Problem.SameLoss(other.Loss, fit.LossValue);
}
