using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public sealed class BootstrapTests
{
    [Fact]
    public void InfiniteEstimatesGiveAnInfiniteEnd()
    {
        var model = Examples.Inline(
            "param g = 0 in [0, 5]; X' = 1 - g; X(0) = 0; observe X ~ normal(1); derive ratio = 1/g"
        );
        var intervals = model.Fit(Observations.From([1.0, 2, 3], "X", [1, 2, 3.1])).Bootstrap(200).Intervals;
        Assert.Equal(double.PositiveInfinity, intervals["ratio"].High);
        Close.Relative(1 / intervals["g"].High, intervals["ratio"].Low, 0.01);
    }

    // The SD of 8,000 estimates is known to about 1%.
    private const int Replicates = 8000;
    private const double Allowed = 0.04;

    private static readonly double[] Days = [1, 2, 3, 4, 5, 6],
        Counts = [3, 14, 2, 9, 25, 7];
    private static readonly Observations Data = Observations.From(Days, "y", Counts);
    private static readonly Model Level = Inline("X' = 0; X(0) = m; observe y = X");

    [Theory]
    [InlineData("normal(2)", 4)]
    [InlineData("relative(0.3)", 9)]
    [InlineData("poisson", 10)]
    [InlineData("negbin(5)", 30)]
    [InlineData("lognormal(0.2)", 4.2476)]
    public void TheMeanVariesAsItsNoiseSays(string noise, double variance) =>
        Close.Relative(
            Math.Sqrt(variance / 6),
            Level.Fit(Data).Bootstrap(Replicates, 1, noise)["m"].StandardDeviation(),
            Allowed
        );

    [Fact]
    public void ASumOfSquaresTakesItsNoiseFromTheResiduals()
    {
        var bootstrap = Inline("param a in [-inf, inf]; param b in [-inf, inf]; X' = b; X(0) = a; observe y = X")
            .Fit(Data)
            .Bootstrap(Replicates, 1, level: 0.9);

        double error = Math.Sqrt(bootstrap.Fit.LossValue / 4 / 17.5),
            half = Normal.InvCDF(0, error, 0.95);
        Assert.Equal(bootstrap.Fit["b"] - half, bootstrap.Intervals["b"].Low, 0.1 * error);
        Assert.Equal(bootstrap.Fit["b"] + half, bootstrap.Intervals["b"].High, 0.1 * error);
        Close.Relative(2 * half * Math.Sqrt(17.5 / 6), bootstrap.Predict([3.5])["y"][0].Width, Allowed);
    }

    [Fact]
    public void GapsStayGapsAndAFittedNoiseLevelIsUsed()
    {
        var fit = Level
            .Observe("y = X ~ normal(s)")
            .Fit(Observations.From(Days, "y", [30, double.NaN, 32, double.NaN, 35, 37]));

        Close.Relative(fit["s"] / 2, fit.Bootstrap(Replicates, 1)["m"].StandardDeviation(), Allowed);
    }

    [Fact]
    public void NoiseFollowsALossOntoTheIncrements()
    {
        var fit = Inline("X' = a; X(0) = 0; observe y = X ~ poisson")
            .Fit(Observations.From(Days, "y", [3, 17, 19, 28, 53, 60]), loss: Loss.Likelihood.OnIncrements());

        Close.Relative(Math.Sqrt(10 / 6.0), fit.Bootstrap(Replicates, 1)["a"].StandardDeviation(), Allowed);
    }

    [Fact]
    public void MoreStartsFindTheBetterValley()
    {
        // The data fix a² sharply and its sign weakly: a replicate prefers the other sign with chance Φ(−1).
        var fit = Inline(
                "param a = 1 in [-2, 2]; X' = 0; X(0) = 1; observe p = a^2 ~ normal(0.01); observe q = a ~ normal(1)"
            )
            .Fit(Observations.From([1.0], ("p", [1.0]), ("q", [1.0])));

        Assert.DoesNotContain(fit.Bootstrap(2000, 1)["a"], a => a < 0);
        Assert.Equal(Normal.CDF(0, 1, -1), fit.Bootstrap(2000, 16)["a"].Count(a => a < 0) / 2000.0, 0.033);
    }

    [Fact]
    public void ReplicatesStayWithTheFitsTwinAndSaySo()
    {
        var bootstrap = Inline("param a = 3 in [-9, 9]; X' = 0; X(0) = a^2; observe y = X ~ poisson")
            .Fit(Data)
            .Bootstrap(200, 8);

        Assert.True(bootstrap.Intervals["a"].Low > 0);
        bootstrap.Warnings.Says("fitted equally well");
    }

    [Fact]
    public void AReplicateDependsOnItsSeedAndNumberAlone()
    {
        var fit = Seir.Fit(Seir.Synthesize(Times.Range(10, 200, 10), 0.1), starts: 4, loss: Loss.Relative);
        IEnumerable<double> First(int replicates, int threads) =>
            fit.Bootstrap(replicates, 3, control: new RunControl { Threads = threads })["gamma"].Take(21);

        Assert.Equal(First(21, 1), First(50, 3));
    }

    [Fact]
    public void FailuresAndMistakesAreNamed()
    {
        var fit = Level.Fit(Data, loss: Loss.Logarithmic);
        var some = fit.Bootstrap(200, 1, "relative(0.6)");

        Assert.Equal(some["m"].Count(double.IsNaN), some.Failed);
        some.Warnings.Says("replicates failed");
        Refused(() => fit.Bootstrap(noise: "gaussian(1)"), "not a noise model");
        Refused(() => fit.Bootstrap(noise: "normal(sd)"), "a name that the model lacks");
        Refused(() => fit.Bootstrap(1_000_000_000), "replicates must be between");
        Refused(() => Level.Fit(Data.Until(1)).Bootstrap(), "no residuals");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            fit.Bootstrap(control: new RunControl { Cancellation = new CancellationToken(true) })
        );
    }
}
