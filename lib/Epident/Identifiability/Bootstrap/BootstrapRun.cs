using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>A bootstrap that is ready to fit any run of its replicates.</summary>
internal sealed class BootstrapRun
{
    private readonly FitResult fit;
    private readonly BootstrapOptions options;
    private readonly BootstrapData data;

    public BootstrapRun(FitResult fit, BootstrapOptions options, CancellationToken cancellation)
    {
        options.Check(fit.Problem);
        this.fit = fit;
        this.options = options;
        var curvature = Search.Needs(options.Optimizer);
        Objective = (
            options.Chance.IsOn ? fit.Problem.AllowingBlanks(curvature) : fit.Problem.With(curvature)
        ).Objective;
        data = new BootstrapData(fit, options, cancellation);
    }

    public Objective Objective { get; }

    public static BootstrapResult Whole(FitResult fit, BootstrapOptions options, RunControl? control)
    {
        using var job = new Job("Bootstrap", options.Replicates, control);
        var run = new BootstrapRun(fit, options, job.Cancellation);
        return run.Result(run.Fit(0, options.Replicates, job));
    }

    public Refits Fit(int first, int count, Job job)
    {
        var fits = new BootstrapFits(Objective, options.Optimizer, data, count, options.Starts, options.Seed)
        {
            FirstReplicate = first,
        };
        fits.Run(job);
        return new Refits(fits.Table, fits.Failures)
        {
            Ambiguous = fits.Ambiguous,
            DiedOut = data.Source.DiedOut(first, count),
            DataWarnings = data.Source.Warnings,
        };
    }

    public BootstrapResult Result(Refits all)
    {
        if (Array.TrueForAll(all.Table.Stops, stop => stop == StopReason.Failed))
            throw new InputException(
                $"Every replicate failed: the {fit.Loss} cannot be computed on data with {data.Description}. Choose noise that the loss allows."
            );
        return new BootstrapResult(fit, all, data.Description, options);
    }
}
