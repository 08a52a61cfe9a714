using System.Globalization;
using System.Text.RegularExpressions;
using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public class CheckTests
{
    // A slow machine must not change a finding.
    private static readonly CheckOptions Patient = new() { Seconds = 120, Replicates = 100 };

    private static readonly Model Sir = Inline(
        "known N = 10000; param beta = 0.5 in [0, 5]; param gamma = 0.2 in [0, 5]; S -> I : beta*S*I/N; I -> R : gamma*I; S(0) = N - 5; I(0) = 5; observe I ~ poisson; derive R0 = beta/gamma"
    );

    private static readonly IReadOnlyList<double> Wave = Times.Range(1, 60);

    private static double NumberIn(string text, string pattern) =>
        double.Parse(Regex.Match(text, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

    [Fact]
    public void AWholeWaveIsTrustworthyByEveryMethod()
    {
        var report = Sir.Check(Sir.Synthesize(Wave), Patient);

        Assert.Equal((Finding.Trustworthy, Finding.NoEffect), (report.Finding, report["R(0)"].Finding));
        Assert.All(report.Methods, method => Assert.Null(method.Problem));
        foreach (var row in report.Rows.Where(row => row.Name != "R(0)"))
        {
            Assert.Equal(Verdict.Global, row.Structural);
            Assert.InRange(Math.Abs(row.Estimate - Sir[row.Name]), 0, 4 * row.StandardError);
            Assert.All([row.Profile, row.Spread, row.Hpdi], interval =>
                Close.Relative(2 * 1.96 * row.StandardError, interval.Value.Width, 0.3, row.Name)
            );
        }

        Assert.Equal(
            Sir.With(report.Fit.Estimates.Where(pair => pair.Key != "R(0)")).Fisher(Wave).Correlation("beta", "gamma"),
            report["beta"].Correlation,
            1e-6
        );
    }

    [Fact]
    public void TwinsAreTwoAnswersAndTheOtherIsGiven()
    {
        // With E(0) unknown, sigma and gamma can change places.
        var seir = Inline(
            "known N = 1e5; param beta = 0.9 in [0, 9]; param sigma = 0.5 in [0, 2]; param gamma = 0.1 in [0, 2]; param S0 = 9e4 in [0, 1e6]; param E0 = 200 in [0, 1e4];"
                + "S -> E : beta*S*I/N; E -> I : sigma*E; I -> : gamma*I; S(0) = S0; E(0) = E0; I(0) = 20; observe I ~ normal(3)"
        );
        var report = seir.Check(seir.Synthesize(Wave), Patient);

        Assert.Equal(
            (Finding.TwoAnswers, Finding.TwoAnswers, Finding.Trustworthy),
            (report.Finding, report["sigma"].Finding, report["beta"].Finding)
        );
        Close.Relative(report["gamma"].Estimate, NumberIn(report.Conclusion, @"sigma = ([\d.]*\d)"), 1e-3);
        Assert.Equal(2, report.Profiles["sigma"].Pieces.Count);
        Assert.Contains(report.Disagreements, text => text.Contains("one answer alone"));
    }

    [Fact]
    public void OfAProductOnlyTheProductIsDetermined()
    {
        var model = Model.Parse(
            Sir.Text.Replace("beta*S", "contacts*risk*S")
                .Replace("param beta = 0.5 in [0, 5]", "param contacts = 10 in [1, 50]\nparam risk = 0.05 in [0, 1]")
                .Replace("derive R0 = beta/gamma", "")
        );
        var report = model.Check(model.Synthesize(Wave), Patient);

        Assert.Equal((Finding.OnlyInCombination, Finding.Trustworthy), (report.Finding, report["gamma"].Finding));
        var product = report.Rows.Single(row => row.Name is "contacts*risk" or "risk*contacts");
        Assert.Contains($"only {product.Name} is determined", report.Conclusion);
        Assert.Equal(Finding.Trustworthy, product.Finding);
        Close.Relative(0.5, product.Estimate, 0.01);
        Assert.Contains(report.Advice, text => text.Contains("fix contacts or risk"));
    }

    [Fact]
    public void DataBeforeThePeakAreTooEarlyAndTheAdviceHolds()
    {
        var report = Sir.Check(Times.Range(1, 12), Patient);
        Assert.Equal(Finding.TooLittleData, report.Finding);
        Assert.Contains("too early", report.Conclusion);
        Assert.Contains(report.Disagreements, text =>
            text.StartsWith("Structural analysis calls", StringComparison.Ordinal)
        );

        // A Monte Carlo study knows nothing of the Fisher information that the advice comes from.
        double day = NumberIn(
            report.Advice.Single(text => text.StartsWith("Observing until", StringComparison.Ordinal)),
            @"t = (\d+)"
        );
        double Margin(double last) =>
            Sir.MonteCarlo(Times.Range(1, last), replicates: 2000).Are["gamma"] / 100 * Math.Sqrt(Math.PI / 2) * 1.96;
        Assert.InRange(0.25, Margin(day), Margin(day - 2));
        Assert.Contains(report.Advice, text =>
            text.StartsWith("Fixing", StringComparison.Ordinal) && text.Contains("brings every estimate")
        );
    }

    [Fact]
    public void MoreFrequentCountsOfTheSameCasesDoNotHelpButMoreReadingsDo()
    {
        static string Oftener(string noise) =>
            Inline($"param rate = 2; C' = rate; C(0) = 0; observe y = {noise}")
                .Check(Times.Range(1, 8), Patient)
                .Advice.Single(text => text.Contains("as often"));

        // Sixteen cases give ±1.96/4, however they are split.
        Assert.Contains("not enough: the worst estimate would have ±49%", Oftener("increase(C) ~ poisson"));
        Assert.Contains("4 times as often", Oftener("C ~ normal(6)"));
    }

    [Fact]
    public void OverdispersedCountsFittedAsPoissonAreCaught()
    {
        var report = Sir.Check(Sir.Observe("I ~ negbin(10)").Synthesize(Wave), Patient);

        Assert.Equal((Finding.NoiseMisfit, Finding.NoiseMisfit), (report.Finding, report["beta"].Finding));
        Assert.Contains(report.Advice, text => text.StartsWith("Write negbin(k)", StringComparison.Ordinal));
    }

    [Fact]
    public void ARunningTotalFittedAsIndependentValuesIsCaught()
    {
        var model = Inline("param rate = 50; C' = rate; C(0) = 0; observe C ~ poisson");
        var report = model.Observe("C").Check(model.Synthesize(Times.Range(1, 100), noiseOnIncrements: true), Patient);

        Assert.Equal(Finding.NoiseMisfit, report.Finding);
        Assert.Contains("streaks", report.Conclusion);
    }

    [Fact]
    public void AMethodThatFailsLeavesTheOthers()
    {
        var report = Inline("X' = -k*X; X(0) = 0; observe X ~ poisson")
            .Check(Observations.From([1.0, 2], "X", [3, 4]), Patient);

        Assert.Equal(Finding.Undecided, report.Finding);
        Assert.Equal(Verdict.Unidentifiable, report["k"].Structural);
        Assert.Contains(report.Warnings, warning => warning.Contains("cannot happen where the model gives 0"));
    }

    [Fact]
    public void AMethodThatRunsOutOfTimeSaysSo()
    {
        var report = Sir.Check(
            Times.Range(0.01, 60, 0.01),
            new()
            {
                Seconds = 1,
                Replicates = 1_000_000,
                Starts = 1,
            },
            new() { Threads = 1 }
        );

        Assert.Contains("ran out of time", report.Methods.Single(method => method.Name == "Monte Carlo study").Problem);
        Assert.Null(report["beta"].Spread);
        Assert.NotNull(report.Fit);
    }

    [Fact]
    public void TheUsersOwnCancellationStopsAllOfIt() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Sir.Check(Wave, null, new() { Cancellation = new CancellationToken(true) })
        );

    [Fact]
    public void ASeriesThatTheFileLacksDoesNotCount()
    {
        var model = Inline(
            "param a = 1; param b = 2; X' = -a*b*X; Y' = -a*Y; X(0) = 100; Y(0) = 100; observe X ~ normal(1); observe Y ~ normal(1)"
        );
        var times = Times.Range(0.1, 2, 0.1);
        Assert.Equal(
            Verdict.Unidentifiable,
            model.Check(model.Observe("X ~ normal(1)").Synthesize(times), Patient)["a"].Structural
        );
    }
}
