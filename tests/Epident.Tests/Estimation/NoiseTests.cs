using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

public sealed class NoiseTests
{
    private const int Draws = 20_000;

    [Theory]
    [InlineData("normal(2)", 5)]
    [InlineData("relative(0.3)", 1e-9)]
    [InlineData("lognormal(0.7)", 40)]
    [InlineData("poisson", 0.3)]
    [InlineData("poisson", 9.9)]
    [InlineData("poisson", 10)]
    [InlineData("poisson", 3000)]
    [InlineData("negbin(0.4)", 25)]
    [InlineData("negbin(8)", 3)]
    public void DrawsFollowTheirDistribution(string noise, double mean)
    {
        double[] draws = [.. Level(noise, mean).Synthesize(Times.Range(1, Draws))["y"]];
        var cumulative = Cumulative(noise, mean);

        // The Kolmogorov–Smirnov bound at the 0.1% level, and 3.3 standard errors of a correlation.
        double distance = draws
            .Order()
            .Index()
            .GroupBy(draw => draw.Item)
            .Max(same => Math.Abs(((same.Last().Index + 1.0) / Draws) - cumulative(same.Key)));
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Draws));
        Assert.InRange(Correlation.Spearman(draws[1..], draws[..^1]) * Math.Sqrt(Draws), -3.3, 3.3);
    }

    [Theory]
    [InlineData("normal(2)", 5)]
    [InlineData("relative(0.3)", 50)]
    [InlineData("lognormal(0.7)", 40)]
    [InlineData("poisson", 0.3)]
    [InlineData("poisson", 3e6)]
    [InlineData("negbin(0.4)", 25)]
    [InlineData("negbin(500)", 3000)]
    public void TheLogLikelihoodHasAllItsConstants(string noise, double mean)
    {
        var model = Level(noise, mean);
        var data = model.Synthesize(Times.Range(1, 40));
        double k = Argument(noise);
        double expected = data["y"]
            .Sum(y =>
                noise.Split('(')[0] switch
                {
                    "normal" => Normal.PDFLn(mean, k, y),
                    "relative" => Normal.PDFLn(mean, k * mean, y),
                    "lognormal" => LogNormal.PDFLn(Math.Log(mean), k, y),
                    "poisson" => Poisson.PMFLn(mean, (int)y),
                    _ => NegativeBinomial.PMFLn(k, k / (k + mean), (int)y),
                }
            );

        Close.Relative(expected, model.Fix("m").Fit(data).LogLikelihood, 1e-8);
    }

    [Fact]
    public void ASparserStudySeesPartOfTheSameData()
    {
        var (daily, weekly) = (
            Seir.Synthesize(Times.Range(1, 70), 0.2, replicate: 3)["I"],
            Seir.Synthesize(Times.Range(7, 70, 7), 0.2, replicate: 3)["I"]
        );
        Close.Curve(Times.Range(7, 70, 7), day => daily[(int)day - 1], weekly);
        Assert.NotEqual(daily, Seir.Synthesize(Times.Range(1, 70), 0.2, replicate: 4)["I"]);
    }

    [Fact]
    public void NoiseOnIncrementsLeavesTheStartAlone()
    {
        var totals = Inline("C' = 1; C(0) = 1000; observe C")
            .Synthesize(Times.Range(1, Draws), 0.1, noiseOnIncrements: true)["C"];
        var rises = totals.Zip(totals.Prepend(1000), (total, before) => total - before).ToList();

        Assert.InRange(rises[0], 0.5, 1.5);
        Close.Relative(0.1, rises.StandardDeviation(), 0.02);
    }

    [Fact]
    public void ImpossibleNoiseIsRefused()
    {
        Refused(() => Seir.Synthesize([1]), "no noise");
        Refused(() => Seir.Synthesize([1], -0.1), "zero or more");
        Refused(() => Inline("X' = -1; X(0) = 0; observe X ~ poisson").Synthesize([1]), "its mean is -");
    }

    private static Model Level(string noise, double mean) =>
        Inline($"param m = 1; X' = 0; X(0) = m; observe y = X ~ {noise}").With("m", mean);

    private static double Argument(string noise) =>
        noise.Split('(', ')') is [_, var text, _]
            ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture)
            : 0;

    private static Func<double, double> Cumulative(string noise, double mean) =>
        (noise.Split('(')[0], Argument(noise)) switch
        {
            ("normal", var sd) => y => Normal.CDF(mean, sd, y),
            ("relative", var sd) => y => Normal.CDF(1, sd, y / mean),
            ("lognormal", var sd) => y => LogNormal.CDF(Math.Log(mean), sd, y),
            ("poisson", _) => y => Poisson.CDF(mean, y),
            (_, var k) => y => NegativeBinomial.CDF(k, k / (k + mean), y),
        };
}
