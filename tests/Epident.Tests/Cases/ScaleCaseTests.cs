using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Cases;

/// <summary>The right values are SciPy's, or those of a fixed-step solver with a brute-force profile.</summary>
public class ScaleCaseTests
{
    private static readonly Observations Growth = Case.Data("unscaled-beta-poor-start");

    [Fact]
    public void ATinyBetaWithNoValueIsOnNoBound()
    {
        var fit = Case.Model("unscaled-beta-no-values").Fit(Growth);
        var initial = fit.Profile()["I0"];

        Assert.Equal(["gamma"], fit.AtBounds);
        Close.Relative(44.954, initial.Estimate, 1e-4);
        Close.Relative(39.749, initial.Interval.Low, 1e-4);
        Close.Relative(48.844, initial.Interval.High, 1e-4);
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(0.1)]
    [InlineData(1e-25)]
    public void AStartInOtherUnitsReachesTheOptimum(double beta)
    {
        var fit = Case.Model("unscaled-beta-poor-start").With("beta", beta).Fit(Growth);
        var r0 = fit.Profile("R0")["R0"];

        Close.Relative(4987.969, fit.LossValue);
        Close.Relative(4.5737e-10, fit["beta"], 1e-4);
        Close.Relative(1.8071, r0.Interval.Low, 1e-4);
        Assert.Equal((ProfileShape.Open, double.PositiveInfinity), (r0.Shape, r0.Interval.High));
    }

    [Fact]
    public void OneStartThatStopsFarFromTheOptimumNamesIt() =>
        Case.Model("unscaled-beta-poor-start").Fit(Growth, starts: 1).Warnings.Says("to 4988 at beta = 4.574e-10");

    [Fact]
    public void BoundsThatShutOutEveryGoodFitAreSuspected()
    {
        var model = Model.Parse(Case.Model("unscaled-beta-poor-start").Text.Replace("[0, 0.1]", "[1e-4, 0.1]"));
        model.Fit(Growth).Warnings.Says("misses cases altogether");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(86_400)]
    public void RatesThatRunOffTogetherAreNamed(double unitsPerDay)
    {
        // A fast exchange is at its equilibrium by the first reading, and these readings overshoot it.
        var model = Inline("A -> B : on*A; B -> A : off*B; A(0) = 100; B(0) = 0; observe B ~ normal(1)");
        double[] times = [.. Times.Range(1, 6).Select(day => day * unitsPerDay)];
        var data = Observations.From(times, "B", [61, 60.5, 59, 60, 59.5, 60]);
        var report = model.Check(data, new() { Seconds = 120, Replicates = 40 });

        Assert.Equal(Finding.TooLittleData, report.Finding);
        Assert.Contains("on and off run off together", report.Conclusion);
        Assert.Null(report.Precision);
        Assert.StartsWith("Fix on or off", Assert.Single(report.Advice));
    }

    [Fact]
    public void TinyDataDoNotMakeAllOptimaEqual()
    {
        // A frequency has many local optima, and in these units every sum of squares is below 1e-12.
        var model = Inline("param w = 1 in [0.2, 3]; X' = 0; X(0) = 0; observe y = 1e-9*sin(w*t)");
        var times = Times.Range(1, 20);
        var fit = model.Fit(Observations.From(times, "y", times.Select(time => 1e-9 * (Math.Sin(time) + 0.01))));

        Close.Relative(1, fit["w"], 1e-3);
        Assert.False(fit.Optima[0].IsRidge);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void ARidgeThatWasEnteredFarOutIsNoRunaway()
    {
        var model = Inline("param a = 1e4; param b = 1e4; X' = -a/b*X; X(0) = 100; observe X ~ normal(1)");
        var fit = model.Fit(model.Synthesize(Times.Range(0.5, 4, 0.5)));
        Assert.DoesNotContain(fit.Warnings, warning => warning.Contains("No finite optimum"));
    }

    [Fact]
    public void ASwitchOnAnObservationConverges()
    {
        var fit = Case.Model("switch-on-observation").Fit(Case.Data("switch-on-observation"));

        Assert.Equal(StopReason.Converged, fit.Stop);
        Assert.Equal(-398.14806, fit.LogLikelihood, 1e-4);
        Close.Relative(30, fit["tl"], 1e-5);
    }

    [Fact]
    public void ASearchFollowsACreaseThatLiesAslant()
    {
        // The loss is (1 + |a + 2b − 5|)² + (a − 4)² + (b − 1)², whose minimum lies on the crease, at the foot of (4, 1).
        var model = Inline(
            "param a = 1; param b = 3; X' = 0; X(0) = 0; observe p = 1 + abs(a + 2*b - 5); observe q = a; observe r = b"
        );
        var fit = model.Fit(Read("t,p,q,r¶1,0,4,1"), starts: 1);

        Assert.Equal(StopReason.Converged, fit.Stop);
        Close.Relative(3.8, fit["a"], 1e-3);
        Close.Relative(0.6, fit["b"], 1e-3);
    }

    [Fact]
    public void ZerosAloneAllowAnyR0()
    {
        var r0 = Case.Model("all-zero").Fit(Case.Data("all-zero")).Profile()["R0"];
        Assert.Equal(new Interval(0, double.PositiveInfinity), r0.Interval);
    }

    [Fact]
    public void ABlankCellIsIgnoredWhateverTheModelGivesThere()
    {
        var (model, data) = (Case.Model("blank-undefined"), Case.Data("blank-undefined"));
        var fit = model.Fit(data);

        double Squares(double k) =>
            data.Times.Zip(data["a"], (time, a) => Math.Pow(a - (10 * Math.Exp(-(k + 0.1) * time)), 2)).Sum()
            + data["share"].Skip(1).Sum(share => Math.Pow(share - (0.1 / (k + 0.1)), 2));
        double best = Times.Range(0.4, 0.6, 1e-5).MinBy(Squares);
        Close.Relative(best, fit["k"], 1e-4);
        Assert.All(model.Check(data, new() { Seconds = 120, Replicates = 40 }).Methods, method =>
            Assert.Null(method.Problem)
        );
    }

    [Fact]
    public void WhatAffectsNothingHasNoConvergence()
    {
        var table = Case.Model("idle-unknown").Fit(Case.Data("idle-unknown"), 8).Sample(800).ToDataFrame();
        Assert.Equal([false, false, false, true], table["converged"].Cast<bool?>().Select(value => value is null));
    }

    [Theory]
    [InlineData(1e-12)]
    [InlineData(0.95)]
    [InlineData(1 - 1e-9)]
    [InlineData(0.9999999999999999)]
    public void WaldAndProfilesTakeAnyLevel(double level)
    {
        // One degree of freedom is left, for which Student's distribution is Cauchy's.
        var fit = Inline("param m in [-inf, inf]; X' = 0; X(0) = m; observe X")
            .Fit(Observations.From([1, 2], "X", [3, 5]));
        double reach = 1 / Math.Tan(Math.PI * (1 - level) / 2);

        Assert.Equal(reach, fit.Wald(level: level).Intervals["m"].High - 4, (1e-6 * reach) + 1e-6);
        Assert.True(fit.Profile(["m"], new() { Level = level })["m"].Interval.Contains(fit["m"]));
    }
}
