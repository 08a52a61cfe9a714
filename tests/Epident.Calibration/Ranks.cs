using MathNet.Numerics.Distributions;

namespace Epident.Calibration;

/// <summary>
/// Simulation-based calibration, after Talts and others: draw the truth from the prior, make data, and rank the truth among
/// the posterior's draws. If the sampler is right, the ranks are uniform.
/// </summary>
/// <param name="Counts">For each of <see cref="Quantities"/>, how many ranks fell in each bin.</param>
internal sealed record Ranks(int[][] Counts)
{
    private const int Draws = 128,
        Bins = 8,
        Chains = 8;

    // Left to themselves, the two random walks would spend a second on each warm-up.
    private const int WalkThinning = 200,
        WalkWarmUp = 3000;

    // Weekly counts in a village leave a skewed posterior, which often leans on the bounds.
    private const string Text = """
        param beta = 0.6 in [0.4, 0.9]
        param sigma = 0.3 in [0.15, 0.6]
        param gamma = 0.2 in [0.1, 0.3]
        S -> E : beta*S*I/1000
        E -> I : sigma*E
        I -> : gamma*I
        S(0) = 995
        E(0) = 0
        I(0) = 5
        observe I ~ poisson
        """;

    private static readonly RunControl OneThread = new() { Threads = 1 };

    public static Model Village { get; } = Model.Parse(Text);

    /// <summary>The likelihood's own rank catches a sampler that ignores the data, which those of the unknowns would pass.</summary>
    public static string[] Quantities { get; } = ["beta", "sigma", "gamma", "log-likelihood"];

    /// <summary>For each quantity, the chance of a histogram this uneven if the ranks are uniform.</summary>
    public IEnumerable<double> PValues =>
        Counts.Select(bins =>
            1 - ChiSquared.CDF(Bins - 1, bins.Sum(count => Math.Pow(count - bins.Average(), 2) / bins.Average()))
        );

    public static Ranks Of(Sampler sampler, int outbreaks, int seed, Model? source = null)
    {
        var random = new Random(seed);
        var truths = Enumerable
            .Range(0, outbreaks)
            .Select(_ =>
                Village.Unknowns.ToDictionary(
                    unknown => unknown.Name,
                    unknown => double.Lerp(unknown.Lower, unknown.Upper, random.NextDouble())
                )
            )
            .ToList();
        var ranks = truths
            .AsParallel()
            .Select(
                (truth, outbreak) =>
                {
                    var data = (source ?? Village).With(truth).Synthesize(Times.Range(7, 56, 7), null, seed, outbreak);
                    bool walks = sampler != Sampler.AdaptiveMixture;
                    var posterior = Village
                        .Fit(data, starts: 4, control: OneThread)
                        .Sample(
                            Draws,
                            sampler,
                            seed: seed + 1 + outbreak,
                            chains: Chains,
                            thin: walks ? WalkThinning : null,
                            warmUp: walks ? WalkWarmUp : null,
                            control: OneThread
                        );

                    // One draw fewer than the 128 makes 128 possible ranks, which fill the bins evenly.
                    static int Bin(IEnumerable<double> draws, double value) =>
                        draws.Skip(1).Count(draw => draw < value) * Bins / Draws;
                    return truth
                        .Select(entry => Bin(posterior[entry.Key], entry.Value))
                        .Append(
                            Bin(posterior.Losses(Loss.Likelihood, OneThread), -Village.With(truth).LogLikelihood(data))
                        )
                        .ToArray();
                }
            )
            .ToList();
        return new([
            .. Quantities.Select(
                (_, quantity) =>
                    Enumerable.Range(0, Bins).Select(bin => ranks.Count(rank => rank[quantity] == bin)).ToArray()
            ),
        ]);
    }
}
