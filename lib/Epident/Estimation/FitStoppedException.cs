namespace Epident;

/// <summary>A fit was cancelled after it had found something.</summary>
public sealed class FitStoppedException : OperationCanceledException
{
    private readonly Lazy<FitResult> best;

    internal FitStoppedException(Func<FitResult> bestSoFar, OperationCanceledException cause)
        : base("The fit was stopped.", cause, cause.CancellationToken) => best = new(bestSoFar);

    /// <summary>The best of the searches, as far as they had got.</summary>
    public FitResult BestSoFar => best.Value;
}
