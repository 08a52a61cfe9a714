using Epident.Identifiability;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

/// <summary>Monte Carlo, the bootstrap, studies and the check, with chance in the outbreak. Limits are 3.9 standard errors.</summary>
public class ChanceMethodTests
{
    private const double Errors = 3.9;

    // By t = 1 the arrivals have a variance of 400, and so has the noise.
    private const string Arrivals = "param a = 400 in [0, 10000]; -> X : a; X(0) = 0; observe X ~ normal(20)";

    private const string Flows =
        "known N = 763; known I0 = 1; param beta = 1.7 in [0, 10]; param gamma = 0.45 in [0, 5];"
        + "S -> I : beta*S*I/N; I -> : gamma*I; S(0) = N - I0; I(0) = I0; derive R0 = beta/gamma";

    private static readonly Model School = Inline($"{Flows}; observe beds = I ~ poisson");
    private static readonly IReadOnlyList<double> Days = Times.Range(1, 14);
    private static readonly CheckOptions Patient = new()
    {
        Seconds = 120,
        Replicates = 100,
        Starts = 4,
    };

    [Fact]
    public void TheNoiseAddsItsVarianceToThatOfTheOutbreak()
    {
        var model = Inline(Arrivals);
        var fit = model.Fit(Observations.From([1.0], "X", [400.0]));

        var study = model.MonteCarlo([1], Chance.AllOutbreaks, replicates: 2000);
        var bootstrap = fit.Bootstrap(Chance.AllOutbreaks, replicates: 2000, starts: 1, seed: 2);

        Assert.Equal(1, study["a"].Variance() / 800, Errors * Math.Sqrt(2 / 2000.0));
        Assert.Equal(1, bootstrap["a"].Variance() / 800, Errors * Math.Sqrt(2 / 2000.0));
    }

    [Fact]
    public void AnIntervalThatKnowsHalfTheVarianceCoversAsTheNormalSays()
    {
        var plan = Inline(Arrivals).Study([1]).Set(new() { Chance = Chance.AllOutbreaks, Starts = 1 });

        double share = (double)plan.Coverage(600, IntervalMethod.Wald)["coverage"][0];

        double expected = (2 * Normal.CDF(0, Math.Sqrt(2), 1.959964)) - 1;
        Assert.Equal(expected, share, Errors * Math.Sqrt(expected * (1 - expected) / 600));
    }

    [Fact]
    public void EveryMethodSeesTheSameOutbreaks()
    {
        var drawn = School.Simulate(Days, Chance.MajorOutbreaks, 12, seed: 3);
        var plan = School
            .Study(Days)
            .Set(
                new()
                {
                    Chance = Chance.MajorOutbreaks,
                    Seed = 3,
                    Starts = 1,
                }
            );
        var study = School.MonteCarlo(Days, Chance.MajorOutbreaks, replicates: 12, seed: 3);
        var fits = plan.DataSets(12).Fit();

        var exact = School.Synthesize(Days, Chance.MajorOutbreaks, noise: 0, seed: 3, replicate: 11);
        Assert.Equal(drawn.Outbreaks[11]["beds"], exact["beds"]);
        Assert.Equal(drawn.Outbreaks[11]["S"], plan.DataSets(12).Simulate().Results[11]["S"]);
        Assert.All(fits.Results.Zip(study["beta"]), pair => Close.Relative(pair.First["beta"], pair.Second, 1e-3));
        Assert.NotEqual(0, drawn.DiedOut);
        Assert.All([study.DiedOut, fits.DiedOut, plan.MonteCarlo(12).DiedOut], count =>
            Assert.Equal(drawn.DiedOut, count)
        );
        Assert.Contains(drawn.Warnings[0], fits.Warnings);
    }

    [Fact]
    public void AStudyIsTheSameInPartsAndOnAnyThreads()
    {
        MonteCarloResult Run(int first, int count, int threads) =>
            School.MonteCarlo(
                Days,
                Chance.AllOutbreaks,
                replicates: count,
                firstReplicate: first,
                control: new() { Threads = threads }
            );

        var whole = Run(0, 50, threads: 3);
        MonteCarloResult[] parts = [Run(0, 13, threads: 1), Run(13, 37, threads: 2)];

        Assert.Equal(whole["beta"], parts.SelectMany(part => part["beta"]));
        Assert.Equal(whole.DiedOut, parts.Sum(part => part.DiedOut));
    }

    [Theory]
    [InlineData("I ~ lognormal(0.2)")]
    [InlineData("S/I ~ relative(0.2)")]
    public void AValueThatNobodyIsLeftToGiveStaysBlank(string observable)
    {
        var model = Inline($"{Flows}; observe y = {observable}");
        var month = Times.Range(1, 30);

        var data = model.Synthesize(month, Chance.MajorOutbreaks);

        var infected = model.Simulate(month, Chance.MajorOutbreaks).Outbreaks[0]["I"];
        Assert.Contains(0, infected);
        Assert.Equal(infected.Select(count => count == 0), data["y"].Select(double.IsNaN));
        Assert.Equal(0, model.MonteCarlo(month, Chance.MajorOutbreaks, replicates: 16).Failed);
        Assert.Equal(0, model.Fit(model.Synthesize(month), starts: 1).Bootstrap(Chance.MajorOutbreaks, 16, 1).Failed);
    }

    [Fact]
    public void AStudyRefusesChanceWhereItWouldBeIgnored()
    {
        var chance = new Setting { Chance = Chance.AllOutbreaks };
        var given = School.Study(School.Synthesize(Days));

        Assert.Contains(
            "knows no chance",
            Assert.Throws<InputException>(() => School.Study(Days).Set(chance).Fisher()).Message
        );
        Assert.Contains("set BootstrapChance", Assert.Throws<InputException>(() => given.Set(chance).Fit()).Message);
        Assert.Contains("'major outbreaks'", Assert.Throws<InputException>(() => given.Vary("chance", "yes")).Message);
        var both = given.Vary("bootstrap chance", "none", "major outbreaks").Bootstrap(60, starts: 1).Results;
        Assert.True(both[1].Intervals["beta"].Width > 5 * both[0].Intervals["beta"].Width);
    }

    [Fact]
    public void ASmallOutbreaksCheckCountsWhatWholeProfilesWouldCover()
    {
        var report = School.Check(Days, Patient);

        var traced = School.Study(Days).Set(new() { Chance = Chance.MajorOutbreaks, Starts = 1 }).Coverage(100);
        Assert.Equal(traced["coverage"].Cast<double>(), report.Rows.Select(row => row.ChanceCoverage));
        Assert.Contains($"the true beta in {traced["covered"][0]},", report.Conclusion);
        Assert.EndsWith("apart from chance in the outbreak.", report["beta"].Sentence);
        Assert.Contains(report.Advice, advice => advice.Contains("--stochastic"));
    }

    [Fact]
    public void ChanceThatWasAskedForCountsInTheFindings()
    {
        var report = School.Check(Days, Patient with { Chance = Chance.MajorOutbreaks, Precision = 0.18 });

        // One first case leaves the timing to chance, which beta takes up. The decline still gives gamma to about 10%.
        Assert.Equal(Finding.TooLittleData, report["beta"].Finding);
        Assert.Equal(Finding.NoiseMisfit, report["gamma"].Finding);
        Assert.Contains(report.Warnings, warning => warning.Contains("died out early"));
    }

    [Fact]
    public void ChanceThatTheNoiseDwarfsLeavesAPlanTrustworthy()
    {
        var city = School.With(("N", 1e8), ("I0", 1e6));

        var report = city.Check(Days, Patient with { Chance = Chance.AllOutbreaks, Noise = 0.1 });

        Assert.Equal(Finding.Trustworthy, report.Finding);
        Assert.Contains("does little harm", report.Conclusion);
    }

    [Theory]
    [InlineData(1e7, 100, false)]
    [InlineData(1, 0.001, false)]
    [InlineData(763, 1, true)]
    public void ACheckSpendsNothingOnLargeCountsOnFractionsOrForFindingsAlone(
        double size,
        double first,
        bool findingsOnly
    )
    {
        var report = School
            .With(("N", size), ("I0", first))
            .Check(Days, Patient with { Noise = 0.1, FindingsOnly = findingsOnly });

        Assert.DoesNotContain(report.Methods, method => method.Name == ChanceCoverage.Method);
        Assert.Equal(Finding.Trustworthy, report.Finding);
    }

    [Fact]
    public void APlanInFractionsIsToldWhyItHasNoChance()
    {
        var fractions = School.With(("N", 1), ("I0", 0.001));
        var options = Patient with { Chance = Chance.AllOutbreaks };

        Assert.Contains("fractions", Assert.Throws<InputException>(() => fractions.Check(Days, options)).Message);
    }
}
