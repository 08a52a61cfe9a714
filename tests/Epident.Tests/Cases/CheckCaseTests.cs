using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Cases;

/// <summary>The right values are SciPy's, or those of a fixed-step solver with a brute-force profile.</summary>
public class CheckCaseTests
{
    private const string Sird =
        "known N = 1e4; param beta = 0.5; param gamma = 0.2; S -> I : beta*S*I/N; I -> R : gamma*I; C' = beta*S*I/N; S(0) = N - 5; I(0) = 5; R(0) = 0; C(0) = 0;";

    // A slow machine must not change a finding.
    private static readonly CheckOptions Patient = new() { Seconds = 120, Replicates = 40 };

    private static CheckReport Check(string name, ReadOptions options = null) =>
        Case.Model(name).Check(Case.Data(name, options), Patient);

    private static void Holds(CheckRow row, double estimate, double low, double high)
    {
        Close.Relative(estimate, row.Estimate, 1e-4);
        Close.Relative(low, row.Profile.Value.Low, 1e-4);
        Close.Relative(high, row.Profile.Value.High, 1e-4);
    }

    private static void TrustsNothing(CheckReport report, string cause)
    {
        Assert.NotEqual(Finding.Trustworthy, report.Finding);
        Assert.DoesNotContain(report.Rows, row => row.Finding == Finding.Trustworthy);
        Assert.Contains(cause, report.Conclusion);
    }

    [Fact]
    public void ARunningTotalIsNotTrustedAndItsIncrementsAreFitted()
    {
        var report = Check("running-total");

        TrustsNothing(report, "running total");
        report.Advice.Says("R0 in [1.991, 2.131]");
        report.Fit.Warnings.Says("--cumulative");
    }

    [Theory]
    [InlineData("C ~ poisson", 12)]
    [InlineData("N - S ~ negbin(k)", 20)]
    [InlineData("I + R", 60)]
    [InlineData("(I + R)/N*N ~ lognormal(sd)", 60)]
    public void ARunningTotalIsKnownHoweverItIsWritten(string observable, int days)
    {
        var data = Inline(Sird + "observe y = C ~ poisson").Synthesize(Times.Range(1, days), noiseOnIncrements: true);
        TrustsNothing(Inline(Sird + $"observe y = {observable}").Check(data, Patient), "running total");
    }

    [Fact]
    public void ACorrectionDoesNotHideATotal()
    {
        double[] totals = [4, 9, 21, 45, 86, 160, 155, 560, 1010, 1750, 2900, 4300];
        var fit = Inline(Sird + "observe C ~ poisson").Fit(Observations.From(Times.Range(2, 24, 2), "C", totals), 8);
        Assert.Equal(["C"], fit.Totals);
    }

    [Fact]
    public void CalendarYearsAreCheckedFromTheirOrigin()
    {
        Refused(() => Check("calendar-years"), "--origin");

        var report = Check("calendar-years", new() { Origin = "1990" });
        Close.Relative(0.60214, report["beta"].Estimate, 1e-4);
        Assert.Equal(Finding.Trustworthy, report.Finding);
    }

    [Fact]
    public void PrevalenceThatIsStillRisingIsNoTotal()
    {
        var model = Inline(Sird + "observe I ~ poisson");
        var data = Observations.From([3, 6, 9, 12, 15], "I", [13, 28, 75, 170, 410]);
        Assert.Empty(model.Fit(data).Totals);
    }

    [Fact]
    public void PrevalenceIsNoTotalWhereItsOutflowIsFittedAsZero()
    {
        var school = Inline(
            "param beta = 1.5 in [0, 10]; param gamma = 0.5 in [0, 10]; S -> I : beta*S*I/763; I -> : gamma*I; S(0) = 762; I(0) = 1; observe I ~ negbin(12)"
        );
        var fit = school.Fit(Observations.From([1, 2, 3, 4], "I", [3, 8, 26, 76]));

        Assert.InRange(fit["gamma"], 0, 1e-6);
        Assert.Empty(fit.Totals);
    }

    [Fact]
    public void APlanOfTotalsIsTrustedOnlyIfEachIsMeasuredAfresh()
    {
        var survey = Inline(Sird + "observe immune = R/N ~ normal(0.005)");
        var times = Times.Range(5, 60, 5);

        TrustsNothing(survey.Check(times, Patient), "running total");
        Assert.Equal(Finding.Trustworthy, survey.Check(times, Patient with { Independent = ["immune"] }).Finding);
        Refused(() => survey.Check(times, Patient with { Independent = ["imune"] }), "'imune'", "immune");
    }

    [Fact]
    public void ALateSwitchIsWithinTheStructuralTest()
    {
        var report = Check("late-switch");

        Assert.Equal((Finding.Trustworthy, Verdict.Global), (report.Finding, report["eff"].Structural));
        Holds(report["eff"], 0.30469, 0.29759, 0.31173);
    }

    [Theory]
    [InlineData("if(t < 5000, 0, late)")]
    [InlineData("late*max(t - 5000, 0)/1000")]
    [InlineData("late*exp(-((t - 5000)/30)^2)")]
    [InlineData("if(t > 5000, if(t < 5003, late, 0), 0)")]
    public void TheNumericalTestAloneReachesEverySwitch(string term)
    {
        // A condition on the state keeps exact algebra out.
        var model = Inline($"param k = 0.01; param late = 0.002; X' = 5 - (k + {term})*max(X, 0); X(0) = 1; observe X");
        Assert.Equal(Verdict.AtLeastLocal, model.Structural().Verdicts["late"]);
    }

    [Fact]
    public void ABoundedProfileOutweighsTheNumericalTest()
    {
        // The test looks near the estimates, up to 8% off, and almost nowhere there does X reach the threshold's narrow window.
        var model = Inline(
            "param a = 1; param b = 2; X' = a; X(0) = 0; observe X ~ normal(1e-4); observe y = if(abs(a - 1) < 1e-3, b, 0) ~ normal(0.1)"
        );
        var report = model.Check(model.Synthesize(Times.Range(1, 20)), Patient with { Independent = ["X"] });

        Assert.Equal((Verdict.Unidentifiable, Finding.Trustworthy), (report["b"].Structural, report["b"].Finding));
        report.Disagreements.Says("the profile is bounded");
    }

    [Fact]
    public void SkippedDaysAreADoubtUntilTheirMeaningIsGiven()
    {
        TrustsNothing(Check("weekday-reports", new() { Origin = "2022-01-03" }), "--gaps");

        var poisson = Case.Model("weekday-reports").Observe("cases = rho*increase(C) ~ poisson");
        var data = Case.Data("weekday-reports", new() { Origin = "2022-01-03", Gaps = Gaps.Accumulate });
        var report = poisson.Check(data, Patient);
        Holds(report["rho"], 0.10009, 0.09730, 0.10295);
        Assert.Equal(Finding.Trustworthy, report["rho"].Finding);
    }

    [Fact]
    public void AColumnFittedAsAConstantIsADoubt()
    {
        var report = Check("column-fitted-as-constant");

        TrustsNothing(report, "column 'mobility'");
        report.Fit.Warnings.Says("fits mobility as one constant");
    }

    [Fact]
    public void ACompartmentThatGoesNegativeIsADoubt()
    {
        var (model, data) = (Case.Model("negative-compartment"), Case.Data("negative-compartment"));
        TrustsNothing(model.Check(data, Patient), "S -> V");

        var fit = Model.Parse(model.Text.Replace(": nu", ": min(nu, S)")).Fit(data);
        Close.Relative(0.302475, fit["beta"], 1e-4);
        Close.Relative(0.152509, fit["gamma"], 1e-4);
        Close.Relative(7945.9, fit["nu"], 1e-4);
        Assert.Empty(fit.Doubts);
    }

    [Fact]
    public void ATinyBetaGivesNoFalsePrecision()
    {
        var report = Check("unscaled-beta-no-values");

        Holds(report["I0"], 44.954, 39.749, 48.844);
        Assert.DoesNotContain(report.Warnings, warning =>
            warning.StartsWith("On a bound: beta", StringComparison.Ordinal)
        );
    }

    [Theory]
    [InlineData("(t - phi)/365", "3 in [-182, 182]")]
    [InlineData("(t - phi)/365", "368 in [183, 547]")]
    [InlineData("t/365 - phi", "0.01 in [-0.5, 0.5]")]
    public void APhaseIsJudgedTheSameWhereverItsZeroLies(string turns, string value)
    {
        string text = Case.Model("phase-near-zero")
            .Text.Replace("(t - phi)/365", turns)
            .Replace("3 in [-182, 182]", value);
        var (model, data) = (Model.Parse(text), Case.Data("phase-near-zero"));

        // The interval is ±4 days, and a radian is 58.
        Assert.Equal(Finding.Trustworthy, model.Check(data, Patient).Finding);
        Assert.Equal(Finding.TooLittleData, model.Check(data, Patient with { Precision = 0.05 })["phi"].Finding);
    }

    [Fact]
    public void AnEffectThatMayBeNegativeCanBeKnownToBeNearZero()
    {
        var model = Inline("param r = 0.001 in [-1, 1]; param x0 = 1000; X' = r*X; X(0) = x0; observe X ~ poisson");
        var data = model.With("r", 0).Synthesize(Times.Range(1, 50));

        Assert.Equal(Finding.Trustworthy, model.Check(data, Patient)["r"].Finding);
        Assert.Equal(
            Finding.TooLittleData,
            model.Check(model.With("x0", 2).Synthesize(Times.Range(1, 10)), Patient)["r"].Finding
        );
    }

    [Fact]
    public void ASearchThatEndsAtACliffIsNotTrusted()
    {
        // The loss falls until a reaches 2, and jumps up there.
        var model = Inline("param a = 1 in [0, 5]; X' = 0; X(0) = 0; observe y = if(a < 2, a, 10*a) ~ normal(0.1)");
        var data = Observations.From(Times.Range(1, 5), "y", [2.1, 1.9, 2.2, 2.0, 2.15]);
        TrustsNothing(model.Check(data, Patient), "did not converge");
    }

    [Fact]
    public void CountsFittedWithOneSizeOfErrorAreCaught()
    {
        var data = Inline(Sird + "observe I ~ negbin(20)").Synthesize(Times.Range(1, 70));
        TrustsNothing(Inline(Sird + "observe I ~ normal(sd)").Check(data, Patient), "grow faster with the value");
    }
}
