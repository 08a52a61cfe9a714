using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>A Monte Carlo study that is ready to fit any run of its replicates.</summary>
internal sealed class MonteCarloRun
{
    private const long MostEstimates = 200_000_000;

    private readonly DataSource source;

    public MonteCarloRun(Model model, MonteCarloOptions options, CancellationToken cancellation)
    {
        long most = MostEstimates / (model.Unknowns.Count + model.Derived.Count + 3);
        if (options.Replicates < 1 || options.Replicates > most)
            throw new InputException(
                $"The number of replicates must be between 1 and {most} for this model, not {options.Replicates}: all the estimates are kept in memory."
            );

        Truth = new Truth(model, options.Times, options.Noise, cancellation);
        Options = options with { Times = Truth.Reported };
        source = Truth.Source(options.Chance, options.Seed, options.NoiseOnIncrements, cancellation);
        Objective = new Objective(
            model,
            Truth.Observables,
            options.Times,
            options.Loss ?? (options.Noise is null ? Loss.Likelihood : Loss.Relative),
            Search.Needs(options.Optimizer),
            hasMissing: options.Chance.IsOn
        );
        if (Objective.Fitted.Length == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to estimate. Declare one with param."
            );
        if (options.Noise == 0 && Objective.Loss.IsLogDensity)
            throw new InputException("Data without noise have no likelihood. Choose a sum of squares as the loss.");
    }

    public MonteCarloOptions Options { get; }

    public Truth Truth { get; }

    public Objective Objective { get; }

    public static MonteCarloResult Whole(Model model, MonteCarloOptions options, RunControl? control)
    {
        using var job = new Job("Monte Carlo", options.Replicates, control);
        var run = new MonteCarloRun(model, options, job.Cancellation);
        return new MonteCarloResult(run, run.Fit(0, options.Replicates, job));
    }

    public Refits Fit(int first, int count, Job job)
    {
        long start = (long)Options.FirstReplicate + first;
        var fits = new ReplicateFits(Objective, Options.Optimizer, source, count, start);
        fits.Run(job);
        return new Refits(fits.Table, fits.Failures)
        {
            DiedOut = source.DiedOut(start, count),
            DataWarnings = source.Warnings,
        };
    }
}
