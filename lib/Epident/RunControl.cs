namespace Epident;

/// <summary>How a long computation runs. Nothing here changes its result.</summary>
public sealed record RunControl
{
    /// <summary>How many threads to use. By default, one for each core, or for each that Slurm gave the task.</summary>
    public int? Threads { get; init; }

    /// <summary>Told the fraction done, from 0 to 1, a few times a second and from any thread.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the computation with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }
}
