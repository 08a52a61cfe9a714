namespace Epident.Estimation;

/// <summary>Tunes chains in stretches of growing length until two in a row show them well mixed, and then runs the stretch that is kept.</summary>
internal sealed class ChainRun(FitProblem problem, Population population, Job job)
{
    public const long Progress = 100_000;

    private const int MostSteps = 60_000,
        MostThinning = 200,
        MostRetries = 3,
        LongChain = 100;
    private const double Growth = 1.5,
        MixedRHat = 1.05,
        MixedShare = 0.25;

    private long progressLeft = Progress;

    /// <summary>The steps that each chain took and discarded.</summary>
    public int WarmUp { get; private set; }

    /// <param name="draws">For each chain.</param>
    /// <param name="thin">The steps from one draw to the next, or null for as many as make them nearly independent.</param>
    /// <param name="warmUp">The steps to discard, or null for as many as needed.</param>
    public Stretch Run(int draws, int? thin, int? warmUp)
    {
        int measured = Tune(warmUp);
        var kept = Advance(draws, thin ?? measured, 0.8);

        // Short chains leave R-hat too noisy to act on.
        bool NeedsMore() =>
            (thin, warmUp) is (null, null)
            && kept.Thin < MostThinning
            && !IsMixed(kept.Mixing(), kept, draws < LongChain ? double.PositiveInfinity : Convergence.MostRHat);

        // A chain that finds new ground this late shows that the warm-up ended too soon. That stretch then joins it.
        for (int retry = 0; retry < MostRetries && NeedsMore(); retry++)
        {
            population.Learn(kept, job.Cancellation);
            WarmUp += draws * kept.Thin;
            kept = Advance(draws, Math.Min(2 * kept.Thin, MostThinning), 0.6);
        }

        return kept;
    }

    private static bool IsMixed((double Ess, double RHat) mixing, Stretch stretch, double mostRHat) =>
        mixing.Ess >= MixedShare * stretch.Table.Count && mixing.RHat <= mostRHat;

    /// <summary>Returns the steps between nearly independent draws, as the last stretch measured them.</summary>
    private int Tune(int? steps)
    {
        // A mixture needs more draws in more dimensions.
        int draws = Math.Max(
                Math.Clamp(512 * problem.Objective.Fitted.Length, 2048, 16384) / population.Chains.Count,
                32
            ),
            limit = steps ?? MostSteps,
            measured = 1;
        for (int count = 1, mixedInARow = 0; WarmUp < limit; count++)
        {
            // The last stretch takes all that is left.
            int left = limit - WarmUp,
                usual = (int)Math.Pow(Growth, count + 1),
                thin = Math.Max(left / draws < 2L * usual ? left / draws : usual, 1);
            var stretch = Advance(Math.Min(draws, left), thin, 0.08);
            WarmUp += stretch.Draws * thin;
            if (left < draws)
                break;

            population.Learn(stretch, job.Cancellation);
            var mixing = stretch.Mixing();
            measured = (int)Math.Clamp(Math.Round((double)stretch.Table.Count * thin / mixing.Ess), 1, MostThinning);

            // Chains can agree while the far end of a ridge is still unseen. A longer stretch, from the new mixture, gives it another chance.
            mixedInARow = IsMixed(mixing, stretch, MixedRHat) ? mixedInARow + 1 : 0;
            if (steps is null && mixedInARow == 2)
                break;
        }

        return measured;
    }

    // Nobody knows how many stretches there will be, so each takes a share of the progress that is left.
    private Stretch Advance(int draws, int thin, double share)
    {
        var stretch = new Stretch(problem, population.Chains, draws, thin);
        long progress = (long)(share * progressLeft);
        progressLeft -= progress;
        stretch.Run(job, progress);
        return stretch;
    }
}
