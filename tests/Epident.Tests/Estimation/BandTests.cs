using Epident.Models;

namespace Epident.Tests.Estimation;

public class BandTests
{
    [Theory] // From SciPy's poisson.ppf, and nbinom.ppf with k = 4.
    [InlineData(0.5, 0, 2, 0, 2)]
    [InlineData(20, 12, 29, 4, 46)]
    [InlineData(3e5, 298927, 301074, 81738, 657548)]
    public void QuantilesOfCountsAreExact(double mean, double low, double high, double wideLow, double wideHigh)
    {
        double Quantile(NoiseKind kind, double share) => NoiseBands.Quantile(kind, mean, 4, share);

        Assert.Equal((low, high), (Quantile(NoiseKind.Poisson, 0.025), Quantile(NoiseKind.Poisson, 0.975)));
        Assert.Equal(wideLow, Quantile(NoiseKind.NegativeBinomial, 0.025));
        Assert.Equal(wideHigh, Quantile(NoiseKind.NegativeBinomial, 0.975));
    }

    [Fact]
    public void ASmoothCurveOfWeeklyCountsStillCoversAWeek()
    {
        var model = Model.Parse("param a = 2\nC' = a*t\nC(0) = 0\nobserve cases = increase(C) ~ normal(3)");
        var band = model.Fit(model.Synthesize(Times.Range(7, 35, 7), noise: 0)).NoiseBand();

        Assert.True(band.Rows.Count > 100);
        Assert.All(band.Rows, row =>
        {
            double t = (double)row["t"];
            Assert.Equal((t * t) - ((t - 7) * (t - 7)), (double)row["mean"], 1e-3);
            Assert.Equal(1.96 * 3, (double)row["high"] - (double)row["mean"], 1e-3);
        });
    }

    [Fact]
    public void ABandForNewDataAddsTheNoisesVariance()
    {
        var line = Model.Parse("param a = 2\nX' = a\nX(0) = 0\nobserve y = X ~ normal(0.5)");
        var bootstrap = line.Fit(line.Synthesize(Times.Range(1, 6))).Bootstrap(4000, starts: 1);
        double curveSd = 10 * 0.5 / Math.Sqrt(91);

        var bands = bootstrap.PredictData([10]);

        Assert.Equal(2 * 1.96 * double.Hypot(curveSd, 0.5), bands["y"][0].Width, 0.15);
        Assert.Equal(bootstrap.Predict([10])["X"], bands["X"]);
    }

    [Fact]
    public void MonteCarloPercentilesAreThoseOfTheBootstrap()
    {
        // Of 39 values, the smallest is exactly the 2.5% point.
        var line = Model.Parse("param a = 2\nX' = a\nX(0) = 0\nobserve X ~ normal(0.5)");
        var study = line.MonteCarlo([1, 2], replicates: 39);
        var bootstrap = line.Fit(line.Synthesize([1, 2])).Bootstrap(39);

        Assert.Equal(study["a"].Min(), (double)study.ToDataFrame()["2.5%"][0], 1e-12);
        Assert.Equal(bootstrap["a"].Min(), bootstrap.Intervals["a"].Low, 1e-12);
    }
}
