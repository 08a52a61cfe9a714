using Epident.Estimation;
using Epident.Identifiability;

namespace Epident;

/// <summary>Asks how well a model's values can be recovered from noisy data of its own making.</summary>
public static class MonteCarloStudies
{
    private const long MostEstimates = 200_000_000;

    /// <summary>Makes many noisy data sets at the model's values, and fits each one starting from those values.</summary>
    /// <param name="model">The model, whose values are the truth.</param>
    /// <param name="times">When it is observed.</param>
    /// <param name="noise">A normal error's SD as a fraction of the mean. By default, each observable has the noise that the model gives it.</param>
    /// <param name="replicates">How many data sets.</param>
    /// <param name="seed">Chooses the noise. A data set depends on the seed and its replicate number alone.</param>
    /// <param name="loss">By default <see cref="Loss.Relative"/> if <paramref name="noise"/> is given, and otherwise the likelihood.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="noiseOnIncrements">Add the noise to each value's rise since the time before, then sum, as running totals are reported.</param>
    /// <param name="firstReplicate">The number of the first data set, for splitting a study between machines.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static MonteCarloResult MonteCarlo(
        this Model model,
        IReadOnlyList<double> times,
        double? noise = null,
        int replicates = 1000,
        int seed = 1,
        Loss? loss = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        bool noiseOnIncrements = false,
        int firstReplicate = 0,
        RunControl? control = null
    )
    {
        long most = MostEstimates / (model.Unknowns.Count + model.Derived.Count + 3);
        if (replicates < 1 || replicates > most)
            throw new InputException(
                $"The number of replicates must be between 1 and {most} for this model, not {replicates}: all the estimates are kept in memory."
            );

        using var job = new Job("Monte Carlo", replicates, control);
        var truth = new Truth(model, times, noise, job.Cancellation);
        var source = truth.Noise(seed, noiseOnIncrements);
        var objective = new Objective(
            model,
            truth.Observables,
            times,
            loss ?? (noise is null ? Loss.Likelihood : Loss.Relative),
            Search.Needs(optimizer)
        );
        if (objective.Fitted.Length == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to estimate. Declare one with param."
            );
        if (noise == 0 && objective.Loss.IsLogDensity)
            throw new InputException("Data without noise have no likelihood. Choose a sum of squares as the loss.");

        var fits = new ReplicateFits(objective, optimizer, source, replicates, firstReplicate);
        fits.Run(job);
        return new MonteCarloResult(truth, noise, objective, fits);
    }
}
