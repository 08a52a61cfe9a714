using Epident.Estimation;
using Epident.Models;

namespace Epident;

/// <summary>Draws from the posterior distribution of a model's unknowns.</summary>
public static class Sampling
{
    private const int MostSteps = 1_000_000;
    private const int MostChains = 1024,
        FewestDraws = 8;
    private const long MostValues = 20_000_000,
        Purpose = -2;

    /// <summary>
    /// Runs Markov chains on the fit's data and loss. Priors are those of the loss, and otherwise flat within the bounds.
    /// A sum of squares stands for normal errors of unknown variance.
    /// </summary>
    /// <param name="fit">The chains start around its estimates, and around any other search's end that fits nearly as well.</param>
    /// <param name="draws">How many draws to keep, from all the chains together. It is rounded up to a multiple of their number.</param>
    /// <param name="sampler">How the chains move.</param>
    /// <param name="starts">More places to start chains around, such as the values of structural twins. An unknown left out takes its estimate.</param>
    /// <param name="level">The probability within each interval.</param>
    /// <param name="seed">Chooses the random numbers. A chain's depend on the seed and its number alone.</param>
    /// <param name="chains">How many chains.</param>
    /// <param name="thin">The steps from one draw to the next. By default, enough to make them nearly independent, up to 200.</param>
    /// <param name="warmUp">The steps that each chain takes first, and discards. By default, as many as the chains need to agree.</param>
    /// <param name="proposalVariances">For <see cref="Sampler.MetropolisWithinGibbs"/>, by unknown. Those not given are tuned in the warm-up.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static Posterior Sample(
        this FitResult fit,
        int draws = 4000,
        Sampler sampler = Sampler.AdaptiveMixture,
        IEnumerable<IReadOnlyDictionary<string, double>>? starts = null,
        double level = 0.95,
        int seed = 1,
        int chains = 16,
        int? thin = null,
        int? warmUp = null,
        IReadOnlyDictionary<string, double>? proposalVariances = null,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(fit);
        if (fit.Problem.IsAllZero && fit.Runaways.Count > 0)
            throw new InputException(
                $"Every value in the data is zero, and any larger {Words.List(fit.Runaways, "or")} fits as well, so there is no posterior. Check the data, or give bounds or a prior."
            );
        Levels.Check(level);
        CheckSizes(fit, draws, chains, thin, warmUp);
        var problem = fit.Problem.With(Curvature.None, fit.Loss.AsLogDensity());
        CheckProposals(problem, sampler, proposalVariances);

        var options = new SampleOptions(draws, sampler, level, seed, chains)
        {
            Thin = thin,
            WarmUp = warmUp,
            Starts = starts?.ToList(),
            ProposalVariances = proposalVariances,
        };

        using var job = new Job("Sampling", ChainRun.Progress, control);
        var places = new ChainStarts(fit, problem, options.Starts ?? [], chains, job);
        ulong[] Keys(int use) =>
            [
                .. Enumerable
                    .Range(0, chains)
                    .Select(chain =>
                        RandomKeys.Child(RandomKeys.Child(RandomKeys.Child((ulong)seed, Purpose), chain), use)
                    ),
            ];
        var points = places.Scatter(Keys(1));
        Population population = sampler switch
        {
            Sampler.AdaptiveMixture => new AdaptiveMixture(places, points, Keys(0)),
            Sampler.TWalk => new TWalk(places.Axes, points, places.Scatter(Keys(2)), Keys(0)),
            Sampler.MetropolisWithinGibbs => new MetropolisWithinGibbs(
                places,
                points,
                Keys(0),
                problem.Objective.Loss.Variance,
                proposalVariances ?? new Dictionary<string, double>()
            ),
            _ => throw new InputException($"There is no sampler number {(int)sampler}."),
        };

        var run = new ChainRun(problem, population, job);
        var kept = run.Run((draws + chains - 1) / chains, thin, warmUp);
        List<string> warnings = [.. places.Warnings, .. kept.Failures.Warnings()];
        var drawn = new KeptDraws(kept.Table, kept.Variances, run.WarmUp, kept.Thin, kept.Acceptance, warnings);
        return new Posterior(fit, problem, drawn, options, job.Cancellation);
    }

    private static void CheckSizes(FitResult fit, int draws, int chains, int? thin, int? warmUp)
    {
        long most = MostValues / (fit.Estimates.Count + 3);
        if (chains is < 2 or > MostChains)
            throw new InputException(
                $"The number of chains must be between 2 and {MostChains}, not {chains}: convergence is judged by comparing them."
            );
        if (draws < FewestDraws * chains || draws > most)
            throw new InputException(
                $"The number of draws must be between {FewestDraws * chains} and {most} for {chains} chains of this model, not {draws}."
            );
        if (thin is < 1 or > MostSteps)
            throw new InputException(
                $"Thinning keeps one step in every so many, so it must be between 1 and {MostSteps}, not {thin}."
            );
        if (warmUp is < 0 or > 100 * MostSteps)
            throw new InputException($"The warm-up must be between 0 and {100 * MostSteps} steps, not {warmUp}.");
    }

    private static void CheckProposals(
        FitProblem problem,
        Sampler sampler,
        IReadOnlyDictionary<string, double>? variances
    )
    {
        var unknowns = problem.Objective.Unknowns.ToDictionary(unknown => unknown.Name);
        if (unknowns.Count == 0)
            throw new InputException(
                "Nothing observed depends on an unknown, so there is nothing to sample. Declare one with param."
            );
        if (variances is not null && sampler != Sampler.MetropolisWithinGibbs)
            throw new InputException(
                $"Only {Sampler.MetropolisWithinGibbs} takes proposal variances, and the sampler is {sampler}."
            );
        foreach (var (name, variance) in variances ?? new Dictionary<string, double>())
        {
            unknowns.Named(name, "fitted unknown");
            if (!(variance > 0 && double.IsFinite(variance)))
                throw new InputException(
                    $"The proposal variance of '{name}' must be a number above zero, not {ExpressionText.Number(variance)}."
                );
        }
    }
}
