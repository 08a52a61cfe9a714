namespace Epident.Estimation;

/// <summary>One sampler's chains, and what they learn together during the warm-up.</summary>
internal abstract class Population
{
    public abstract IReadOnlyList<Chain> Chains { get; }

    /// <summary>Tunes the chains from one stretch of the warm-up. Between calls each is an exact Markov chain.</summary>
    public virtual void Learn(Stretch stretch, CancellationToken cancellation) { }

    /// <summary>The factor by which to change a random walk's step, so that about a quarter of its proposals pass.</summary>
    protected static double StepChange(double acceptance) =>
        Math.Clamp(Math.Sqrt((acceptance + 0.002) / 0.25 * (0.75 / (1.002 - acceptance))), 0.1, 3);
}
