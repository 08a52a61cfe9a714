using Epident.Estimation;
using Epident.Identifiability;

namespace Epident;

/// <summary>Asks how a fit's estimates would vary if the outbreak were observed again.</summary>
public static class Bootstrapping
{
    private const long MostEstimates = 100_000_000;
    private const int MostStarts = 10_000;

    /// <summary>The parametric bootstrap: makes new data around the fitted model, with the same times and gaps, and fits each set under the same loss.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="replicates">How many data sets.</param>
    /// <param name="starts">How many searches for each: one from the fit's estimates, and the others at random within the bounds.</param>
    /// <param name="noise">
    /// As in the model language, such as <c>relative(0.05)</c> or <c>poisson</c>. By default the model's own, at the estimates,
    /// or else the noise that the loss implies, as large as the residuals.
    /// </param>
    /// <param name="level">The share of the estimates within each interval.</param>
    /// <param name="seed">Chooses the noise and the starts. A replicate depends on the seed and its number alone.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the one before, then sum. By default, if the loss is on increments.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static BootstrapResult Bootstrap(
        this FitResult fit,
        int replicates = 1000,
        int starts = 4,
        string? noise = null,
        double level = 0.95,
        int seed = 1,
        bool? noiseOnIncrements = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(fit);
        if (fit.Problem.IsAllZero)
            throw new InputException(
                "Every value in the data is zero, so data made from the fit would show no spread. Check the data, or use a profile for the limits that zeros set."
            );
        Levels.Check(level);
        long most = MostEstimates / (fit.Estimates.Count + 3);
        if (replicates < 2 || replicates > most)
            throw new InputException(
                $"The number of replicates must be between 2 and {most} for this model, not {replicates}: all the estimates are kept in memory."
            );
        if (starts is < 1 or > MostStarts)
            throw new InputException(
                $"The number of starts for each replicate must be between 1 and {MostStarts}, not {starts}."
            );
        var problem = fit.Problem.With(Search.Needs(optimizer));
        if (problem.Objective.Fitted.Length == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to bootstrap. Declare one with param."
            );

        using var job = new Job("Bootstrap", replicates, control);
        var data = new BootstrapData(fit, noise, noiseOnIncrements ?? fit.Loss.IsOnIncrements, seed, job.Cancellation);
        var fits = new BootstrapFits(problem.Objective, optimizer, data, replicates, starts, seed);
        fits.Run(job);
        if (Array.TrueForAll(fits.Table.Stops, stop => stop == StopReason.Failed))
            throw new InputException(
                $"Every replicate failed: the {fit.Loss} cannot be computed on data with {data.Description}. Choose noise that the loss allows."
            );
        return new BootstrapResult(fit, fits, data.Description, starts, level);
    }
}
