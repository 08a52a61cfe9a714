using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

public sealed class SamplerTests
{
    private static readonly double[] Days = [1, 2, 3, 4, 5, 6],
        Counts = [3, 14, 2, 9, 25, 7];
    private static readonly Observations Data = Observations.From(Days, "y", Counts);

    public static TheoryData<Sampler> Samplers => [.. Enum.GetValues<Sampler>()];

    [Theory, MemberData(nameof(Samplers))]
    public void PoissonCountsWithAGammaPriorGiveAGamma(Sampler sampler)
    {
        var posterior = Constant("observe y = m ~ poisson")
            .Fit(
                Observations.From(Days, "y", [0, 1, 0, 0, 0, 0]),
                loss: Loss.Likelihood.WithPrior("m", Prior.Gamma(0.8, 2))
            )
            .Sample(8000, sampler);

        Follows(posterior, "m", x => Gamma.CDF(1.8, 8, x));
    }

    [Theory, MemberData(nameof(Samplers))]
    public void APosteriorPressedAgainstBoundsIsATruncatedNormal(Sampler sampler)
    {
        var model = Constant(
            "param a in [0, inf]; param b in [-3, 1]; observe p = a ~ normal(1); observe q = b ~ normal(1)"
        );
        var posterior = model.Fit(Observations.From([1.0], ("p", [-1.0]), ("q", [1.5]))).Sample(16_000, sampler);

        Follows(posterior, "a", Truncated(-1, 0, double.PositiveInfinity));
        Follows(posterior, "b", Truncated(1.5, -3, 1));
        Assert.Equal(0, posterior.Intervals["a"].Low, 0.002);
        Assert.Equal(1, posterior.Intervals["b"].High, 0.002);
    }

    [Theory, MemberData(nameof(Samplers))]
    public void ASumOfSquaresGivesStudentsTAndAnInverseGamma(Sampler sampler)
    {
        var fit = Inline("param a in [-inf, inf]; param b in [-inf, inf]; X' = b; X(0) = a; observe y = X")
            .Fit(Data, loss: Loss.LeastSquares.WithVariancePrior(3, 40));
        var posterior = fit.Sample(8000, sampler);

        var (intercept, slope) = MathNet.Numerics.Fit.Line(Days, Counts);
        double shape = 3 + 2,
            scale = 40 + (Days.Zip(Counts, (day, y) => Math.Pow(y - intercept - (slope * day), 2)).Sum() / 2);
        Follows(posterior, "b", x => StudentT.CDF(slope, Math.Sqrt(scale / shape / 17.5), 2 * shape, x));
        Follows(posterior, Posterior.NoiseVariance, x => InverseGamma.CDF(shape, scale, x));
        Assert.Equal(-3.5 / Math.Sqrt(Days.Average(day => day * day)), posterior.Correlation("a", "b"), 0.02);
    }

    [Theory]
    [InlineData(Sampler.AdaptiveMixture, 0.001)]
    [InlineData(Sampler.TWalk, 0.3)]
    [InlineData(Sampler.MetropolisWithinGibbs, 0.3)]
    public void ACurvedRidgeInFiveDimensionsIsLogNormal(Sampler sampler, double noise)
    {
        var model = Constant(
            FormattableString.Invariant($"observe y = a*b*c*d*e ~ lognormal({noise}); derive product = a*b*c*d*e")
        );
        var posterior = model
            .Fit(Observations.From([1.0], "y", [3.0]), loss: Loss.Likelihood.WithPrior(Prior.LogNormal(1, 0.3)))
            .Sample(sampler: sampler);

        double gain = 0.09 / (0.45 + (noise * noise));
        Follows(posterior, "c", x => LogNormal.CDF(gain * Math.Log(3), Math.Sqrt(0.09 * (1 - gain)), x));
        Follows(posterior, "product", x =>
            LogNormal.CDF(5 * gain * Math.Log(3), Math.Sqrt(0.45 * (1 - (5 * gain))), x)
        );
    }

    [Fact]
    public void LondonsRidgeAgreesWithQuadrature()
    {
        var posterior = Seird.Fit(London).Sample();

        // From NumPy: a 70 × 60 grid in kappa and gamma, with Laplace's method for beta and mu, on a Runge–Kutta solver of its own.
        double[] shares = [0.025, 0.25, 0.5, 0.75, 0.975];
        var quantiles = new Dictionary<string, double[]>
        {
            ["kappa"] = [0.0648, 0.1239, 0.2254, 0.9352, 4.491],
            ["gamma"] = [0.01507, 0.07018, 0.1212, 0.2056, 0.5518],
        };
        Assert.True(posterior.Converged);
        foreach (
            var (name, share, value) in quantiles.SelectMany(entry =>
                shares.Zip(entry.Value, (share, value) => (entry.Key, share, value))
            )
        )
            Assert.Equal(
                share,
                posterior[name].Count(draw => draw < value) / 4000.0,
                Allowance(posterior, name, share)
            );
        posterior.Warnings.Says("overdispersed");
    }

    [Fact]
    public void AChainAtTheTwinFindsTheSecondModeAndWeighsIt()
    {
        var model = Constant("param a = 2 in [-5, 5]; observe y = a^2 ~ normal(0.001)");
        var fit = model.Fit(
            Observations.From([1.0], "y", [4.0]),
            starts: 1,
            loss: Loss.Likelihood.WithPrior("a", Prior.Normal(1, 2))
        );
        var twins = fit.Model.Structural().Twins().Select(twin => twin.Values).ToList();

        var both = fit.Sample(starts: twins);
        var stuck = fit.Sample(sampler: Sampler.MetropolisWithinGibbs, starts: twins, warmUp: 500);

        Assert.Single(fit.Sample().Pieces["a"]);
        Assert.Equal([-2, 2], both.Pieces["a"].Select(piece => Math.Round(piece.Low, 2)));
        Assert.Equal(1 / (1 + Math.E), both["a"].Count(a => a < 0) / 4000.0, Allowance(both, "a", 0.27));
        Assert.True(both.Converged);
        both.Warnings.Says("several modes");
        stuck.Warnings.Says("not converged for a");
        stuck.Predict([1]).Warnings.Says("not converged");
        Assert.Equal(false, stuck.ToDataFrame()["converged"][0]);
    }

    [Fact]
    public void ATwinJustBeyondABoundKeepsTheMassThatIsInside()
    {
        // Each mode has an SD of 0.01, and the bound lies one SD inside the second.
        var fit = Constant("param a = 2 in [-1.99, 5]; observe y = a^2 ~ normal(0.04)")
            .Fit(Observations.From([1.0], "y", [4.0]), starts: 1);
        var posterior = fit.Sample(starts: [new Dictionary<string, double> { ["a"] = -2 }]);

        double inside = Normal.CDF(0, 1, -1);
        Assert.Equal(inside / (1 + inside), posterior["a"].Count(a => a < 0) / 4000.0, Allowance(posterior, "a", 0.14));
        posterior.Warnings.Says("outside its bounds");
    }

    [Fact]
    public void AnImproperPosteriorIsReported()
    {
        var posterior = Constant("observe y = m ~ negbin(k)")
            .Fit(Observations.From(Days, "y", [9, 10, 11, 10, 9, 11]))
            .Sample(800, warmUp: 2000, thin: 5);

        Assert.False(posterior.Converged);
        posterior.Warnings.Says("infinity in k");
    }

    [Theory, MemberData(nameof(Samplers))]
    public void DrawsDependOnTheSeedAlone(Sampler sampler)
    {
        var fit = Seir.Fit(Seir.Synthesize(Times.Range(10, 200, 10), 0.1), starts: 4);
        IReadOnlyList<double> Draws(int threads, int seed) =>
            fit.Sample(
                400,
                sampler,
                seed: seed,
                chains: 20,
                thin: 2,
                warmUp: 300,
                control: new RunControl { Threads = threads }
            )["beta"];

        Assert.Equal(Draws(1, 1), Draws(3, 1));
        Assert.NotEqual(Draws(1, 1), Draws(1, 2));
    }

    [Fact]
    public void BandsAndLossesComeFromEachDraw()
    {
        var posterior = Inline("X' = -k*X; X(0) = 10; H' = k; H(0) = 0; U' = X; observe y = X ~ poisson")
            .Fit(Data)
            .Sample(800);
        var bands = posterior.Predict([0, 5], level: 0.8);

        Close.Relative(10 * Math.Exp(-5 * posterior.Quantile("k", 0.9)), bands["y"][1].Low, 1e-4);
        Close.Relative(5 * posterior.Quantile("k", 0.9), bands["H"][1].High, 1e-4);
        bands.Warnings.Says("no band for U");
        Close.Relative(
            Days.Zip(Counts, (day, y) => Math.Pow(y - (10 * Math.Exp(-day * posterior["k"][77])), 2)).Sum(),
            posterior.Losses(Loss.LeastSquares)[77]
        );
    }

    [Fact]
    public void SamplingReportsProgressAndCanBeStopped()
    {
        // Not disposed, since a last report may arrive after the test is over.
        var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var seen = new TaskCompletionSource<double>();
        var control = new RunControl
        {
            Cancellation = stop.Token,
            Progress = new Progress<double>(done =>
            {
                seen.TrySetResult(done);
                stop.Cancel();
            }),
        };
        var fit = Constant("observe y = m ~ poisson").Fit(Data);

        Assert.ThrowsAny<OperationCanceledException>(() => fit.Sample(100_000, thin: 5000, control: control));
        Assert.True(seen.Task.IsCompleted);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        var fit = Constant("observe y = m ~ poisson").Fit(Data);

        Refused(() => fit.Sample(chains: 1), "chains");
        Refused(() => fit.Sample(int.MaxValue), "draws");
        Refused(() => fit.Sample(level: 95), "0.95 for 95%");
        Refused(() => fit.Sample(starts: [new Dictionary<string, double> { ["M"] = 1 }]), "Did you mean 'm'?");
        Refused(
            () => fit.Sample(proposalVariances: new Dictionary<string, double> { ["m"] = 1 }),
            "MetropolisWithinGibbs"
        );
        Refused(() => fit.Model.Fit(Data, loss: Loss.Relative).Sample(), "not a likelihood");
    }

    private static Model Constant(string text) => Inline($"X' = 0; X(0) = 1; {text}");

    private static Func<double, double> Truncated(double mean, double low, double high) =>
        x =>
            (Normal.CDF(mean, 1, x) - Normal.CDF(mean, 1, low))
            / (Normal.CDF(mean, 1, Math.Min(high, 50)) - Normal.CDF(mean, 1, low));

    // Four Monte Carlo standard errors of a share.
    private static double Allowance(Posterior posterior, string name, double share) =>
        4
        * Math.Sqrt(
            share * (1 - share) / Math.Min(posterior.Diagnostics[name].BulkEss, posterior.Diagnostics[name].TailEss)
        );

    private static void Follows(Posterior posterior, string name, Func<double, double> distribution)
    {
        Assert.True(posterior.Converged, string.Join('\n', posterior.Warnings));
        double[] shares = [.. posterior[name].Select(distribution)];
        foreach (double share in new[] { 0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975 })
            Assert.Equal(share, shares.Quantile(share), Allowance(posterior, name, share));
    }
}
