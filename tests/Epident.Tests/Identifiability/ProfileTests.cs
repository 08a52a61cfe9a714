using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public class ProfileTests
{
    // The 95% and 99% points of the normal distribution, and the 95% point of χ² with two degrees of freedom.
    private const double Z = 1.959963985,
        Z99 = 2.575829304,
        ChiSquaredTwo = 5.991464547;

    private static readonly double[] Days = [1, 2, 3, 4, 5, 6];
    private static readonly Observations Line = Observations.From(Days, "y", [3.1, 4.8, 7.3, 8.9, 11.2, 12.7]);

    // The regression of Line, by hand: Σ(t − 3.5)² = 17.5.
    private const double Slope = 34.4 / 17.5,
        Intercept = 8 - (3.5 * Slope);

    private static readonly FitResult LondonFit = Seird.Fit(London);

    private static Model Regression(string noise = "~ normal(0.5)") =>
        Inline(
            $"param a = 1 in [-inf, inf]; param b = 1 in [-inf, inf]; X' = b; X(0) = a; observe y = X {noise}; derive total = a + 10*b"
        );

    private static double Error(double time) => Math.Sqrt((1 / 6.0) + (Math.Pow(time - 3.5, 2) / 17.5));

    private static void Symmetric(double centre, double halfWidth, Interval interval)
    {
        Close.Relative(halfWidth, interval.High - centre, 1e-4);
        Close.Relative(halfWidth, centre - interval.Low, 1e-4);
    }

    [Fact]
    public void ALinearModelGivesTheIntervalsOfRegression()
    {
        var fit = Regression().Fit(Line);
        string[] names = ["a", "b", "total", "X(20)", "y(3.5)", "X(0)", "-2*b"];
        var profiles = fit.Profile(names);
        foreach (var intervals in new[] { profiles.Intervals, fit.Wald(names).Intervals })
        {
            Symmetric(Slope, Z * 0.5 / Math.Sqrt(17.5), intervals["b"]);
            Symmetric(-2 * Slope, Z / Math.Sqrt(17.5), intervals["-2*b"]);
            foreach (var (name, time) in new[] { ("a", 0), ("X(0)", 0), ("total", 10), ("X(20)", 20), ("y(3.5)", 3.5) })
                Symmetric(Intercept + (time * Slope), Z * 0.5 * Error(time), intervals[name]);
        }

        Assert.All(profiles.Curves, curve => Assert.Equal(ProfileShape.Bounded, curve.Shape));
        Assert.Equal(["a"], profiles["b"].Companions);
        Assert.Contains("As it rises, a falls", profiles["b"].Description);
    }

    [Fact]
    public void ABandIsTheIntervalAtEachTime()
    {
        var band = Regression().Fit(Line).ProfileBand("y", [0, 3, 30]);
        foreach (var (i, time) in band.Times.Index())
            Symmetric(Intercept + (time * Slope), Z * 0.5 * Error(time), band.Intervals[i]);
    }

    [Fact]
    public void TheLevelTheDegreesOfFreedomAndTheThresholdSetTheWidth()
    {
        var fit = Regression().Fit(Line);
        double error = 0.5 / Math.Sqrt(17.5);
        Symmetric(Slope, Z99 * error, fit.Profile(["b"], new() { Level = 0.99 })["b"].Interval);
        Symmetric(
            Slope,
            Math.Sqrt(ChiSquaredTwo) * error,
            fit.Profile(["b"], new() { DegreesOfFreedom = 2 })["b"].Interval
        );
        Symmetric(Slope, 10 * error, fit.Profile(["b"], new() { Threshold = 50 })["b"].Interval);
    }

    [Fact]
    public void ASumOfSquaresGivesStudentsInterval()
    {
        var fit = Regression(noise: "").Fit(Line);
        double squares = Days.Zip(Line["y"], (time, y) => Math.Pow(y - Intercept - (Slope * time), 2)).Sum();
        double halfWidth = 2.776445105 * Math.Sqrt(squares / 4 / 17.5);
        Symmetric(Slope, halfWidth, fit.Profile("b")["b"].Interval);
        Symmetric(Slope, halfWidth, fit.Wald().Intervals["b"]);
    }

    [Fact]
    public void APoissonRateHasItsLikelihoodRatioIntervalUnderAnyName()
    {
        var profiles = Inline("C' = rate; C(0) = 0; observe y = increase(C) ~ poisson")
            .Fit(Observations.From([1.0, 2, 3], "y", [1, 0, 2]))
            .Profile("rate", "1/rate");
        var interval = profiles["rate"].Interval;
        foreach (double rate in new[] { interval.Low, interval.High })
            Close.Relative(Z * Z / 2, 3 * (rate - 1 - Math.Log(rate)), 1e-4);
        Close.Relative(1 / interval.High, profiles["1/rate"].Interval.Low, 1e-4);
        Close.Relative(1 / interval.Low, profiles["1/rate"].Interval.High, 1e-4);
    }

    [Fact]
    public void AGridIsHitExactlyByUnknownsAndByExpressions()
    {
        double[] grid = [-30, 0, 2, 2.5, 40];
        var profiles = Regression()
            .Fit(Line)
            .Profile(["b", "2*b"], new() { Grid = [("b", grid), ("2*b", [.. grid.Select(b => 2 * b)])] });
        Assert.Equal(grid, profiles["b"].Values);
        Assert.All(profiles.Curves, curve =>
            Close.Curve(grid, b => 0.5 * Math.Pow(b - Slope, 2) * 17.5 / 0.25, curve.Rises, 1e-3)
        );
        Symmetric(Slope, Z * 0.5 / Math.Sqrt(17.5), profiles["b"].Interval);
    }

    [Theory]
    [InlineData("param a = 1 in [1e-3, inf]; param b = 1", ProfileEnd.Bound, ProfileEnd.Open)]
    [InlineData("param a = 1; param b = 1", ProfileEnd.Bound, ProfileEnd.Open)]
    [InlineData("param a = 1 in [0.1, 1000]; param b = 1 in [1e-9, 1e9]", ProfileEnd.Bound, ProfileEnd.Bound)]
    [InlineData("param a = 1 in [0, 1e6]; param b = 1 in [0.01, 100]", ProfileEnd.Threshold, ProfileEnd.Threshold)]
    public void OnlyAProductIsDetermined(string unknowns, ProfileEnd low, ProfileEnd high)
    {
        var fit = Inline($"{unknowns}; X' = a*b; X(0) = 1; observe y = X ~ normal(0.5)").Fit(Line);
        var profiles = fit.Profile("a", "a*b");
        Assert.Equal(
            (ProfileShape.Flat, low, high),
            (profiles["a"].Shape, profiles["a"].LowEnd, profiles["a"].HighEnd)
        );
        Assert.Equal(["b"], profiles["a"].Companions);
        double estimate = Days.Zip(Line["y"], (time, y) => time * (y - 1)).Sum() / 91;
        Symmetric(estimate, Z * 0.5 / Math.Sqrt(91), profiles["a*b"].Interval);
        Symmetric(estimate, Z * 0.5 / Math.Sqrt(91), fit.Wald(["a*b"]).Intervals["a*b"]);
        Assert.Equal(double.PositiveInfinity, fit.Wald().StandardErrors["a"]);
        Assert.True(fit.Optima[0].IsRidge);
    }

    [Fact]
    public void ABoundStopsAProfileWithoutCroppingItsOtherSide()
    {
        var curve = Inline("param b = 1.9 in [-1000, 2]; X' = b; X(0) = a; observe y = X ~ normal(0.5)")
            .Fit(Line)
            .Profile("b", "b + 1")
            .Curves;
        Assert.All(curve, each =>
            Assert.Equal(
                (ProfileShape.StoppedByBound, ProfileEnd.Threshold, ProfileEnd.Bound),
                (each.Shape, each.LowEnd, each.HighEnd)
            )
        );
        Assert.Equal(2, curve[0].Interval.High);
        Close.Relative(3, curve[1].Interval.High);
        Close.Relative(Slope - (Z * 0.5 / Math.Sqrt(17.5)), curve[0].Interval.Low, 1e-5);
    }

    [Fact]
    public void ASecondModeGivesASecondPieceEvenAfterOneStart()
    {
        var model = Inline("param b = 1 in [-5, 5]; X' = b^2; X(0) = a; observe y = X ~ normal(0.5)");
        double halfWidth = Z * 0.5 / Math.Sqrt(17.5),
            near = Math.Sqrt(Slope - halfWidth),
            far = Math.Sqrt(Slope + halfWidth);
        foreach (var curve in model.Fit(Line, starts: 1).Profile("b", "2*b/2").Curves)
            Close.Curve(
                [-far, -near, near, far],
                end => end,
                [.. curve.Pieces.SelectMany(piece => new[] { piece.Low, piece.High })],
                1e-4
            );
        var fit = model.Fit(Line);
        Assert.Equal([1, -1], fit.Optima.Take(2).Select(optimum => Math.Sign(optimum.Point["b"])));
        Assert.Contains(fit.Warnings, warning =>
            warning.StartsWith("Other values fit equally well: b = -1.402", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void ABetterOptimumOnTheWayRestartsTheProfile()
    {
        // The slope has a local maximum of 1.85 at b = 0, short of the data's, and passes them further on.
        var fit = Inline("param b = -0.1 in [-5, 5]; X' = 1.85 - b^2 + b^3*1.7; X(0) = a; observe y = X ~ normal(0.5)")
            .Fit(Line, starts: 1);
        Assert.InRange(fit["b"], -1e-3, 1e-3);
        var profiles = fit.Profile(["b"], new() { Starts = 0 });
        double b = profiles["b"].Estimate;
        Close.Relative(Slope, 1.85 - (b * b) + (1.7 * b * b * b), 1e-5);
        Assert.Equal(b, profiles.Fit["b"]);
        Assert.Contains(profiles.Warnings, warning => warning.Contains("better optimum"));
    }

    [Fact]
    public void FailedPointsAreJumpedOver()
    {
        var model = Inline(
            "param b = 1.9; X' = b + 1e-12*sqrt((b - 2.02)*(b - 2.07)); X(0) = a; observe y = X ~ normal(0.5)"
        );
        var profiles = model.Fit(Line).Profile("b");
        Symmetric(Slope, Z * 0.5 / Math.Sqrt(17.5), profiles["b"].Interval);
        Assert.Contains(profiles.Warnings, warning => warning.Contains("could not be solved"));
    }

    [Fact]
    public void AnEdgeOfFailureIsNotAnIntervalsEnd()
    {
        var curve = Inline("param b = 1.9; X' = b + 1e-12*sqrt(2.05 - b); X(0) = a; observe y = X ~ normal(0.5)")
            .Fit(Line)
            .Profile("b")["b"];
        Assert.Equal((ProfileShape.Unfinished, ProfileEnd.Unfinished), (curve.Shape, curve.HighEnd));
        Close.Relative(2.05, curve.Interval.High, 1e-4);
    }

    [Fact]
    public void APeakHasTheHeightAndTimeOfItsFormula()
    {
        // Y = 100·k·(e^(−kt) − e^(−t))/(1 − k), which peaks at ln k/(k − 1) with height 100·k^(1/(1 − k)).
        var model = Inline(
            "param k = 0.3 in [0, 0.9]; X -> Y : k*X; Y -> : Y; X(0) = 100; Y(0) = 0; observe Y ~ normal(2)"
        );
        var profiles = model.Fit(model.Synthesize(Days)).Profile("k", "peak(Y)", "peakTime(Y)");
        var (low, high) = profiles["k"].Interval;
        Close.Relative(100 * Math.Pow(low, 1 / (1 - low)), profiles["peak(Y)"].Interval.Low, 1e-5);
        Close.Relative(100 * Math.Pow(high, 1 / (1 - high)), profiles["peak(Y)"].Interval.High, 1e-5);
        Close.Relative(Math.Log(high) / (high - 1), profiles["peakTime(Y)"].Interval.Low, 1e-5);
        Close.Relative(Math.Log(low) / (low - 1), profiles["peakTime(Y)"].Interval.High, 1e-5);
    }

    [Fact]
    public void APeakBeyondTheHorizonIsFlagged() =>
        Assert.Contains(Regression().Fit(Line).Profile("peak(X)").Warnings, warning =>
            warning.Contains("still rising at the horizon, t = 60")
        );

    [Fact]
    public void AnUnknownThatAffectsNothingIsFlat()
    {
        var profiles = Inline(
                "param idle = 1 in [0, 3]; X' = b; X(0) = a; observe y = X ~ normal(0.5); derive both = b*idle"
            )
            .Fit(Line)
            .Profile();
        Assert.Equal((ProfileShape.Flat, new Interval(0, 3)), (profiles["idle"].Shape, profiles["idle"].Interval));
        Assert.Equal(ProfileShape.Flat, profiles["both"].Shape);
        Assert.Equal(ProfileShape.Bounded, profiles["b"].Shape);
    }

    [Fact]
    public void LondonMatchesAnIndependentSciPyComputation()
    {
        const double Factorials = 16718.3196;
        var vignette = Seird.With([
            new("beta", 0.584348279794654),
            new("kappa", 0.266722791227639),
            new("gamma", 0.110069285808224),
            new("mu", 0.0510481779379868),
        ]);
        Assert.Equal(16356.9338, vignette.LogLikelihood(London) + Factorials, 0.001);
        var profiles = Model
            .Parse(Seird.Text.Replace("beta = 0.5 in [0, 5]", "beta = 0.5"))
            .Fit(London)
            .Profile(["kappa", "R0"], new() { Grid = [("kappa", [0.02, 0.05, 0.1, 0.25, 1, 3])] });
        double[] expected = [16333.935, 16361.079, 16362.309, 16362.347, 16362.207, 16362.268];
        Assert.All(expected.Zip(profiles["kappa"].Points), pair =>
            Assert.Equal(pair.First, Factorials - pair.Second.Loss, 0.005)
        );
        Assert.True(profiles["R0"].Interval.Contains(3.15) && profiles["R0"].Interval.Contains(11.7));
        Assert.Equal(6.1, LondonFit.Dispersion, 0.05);
        Assert.Contains(LondonFit.Warnings, warning => warning.Contains("overdispersed"));
        Assert.Equal(8 + (2 * 355.9577), LondonFit.Aic, 0.004);
    }

    [Fact]
    public void AnEstimateThatRunsOffIsOpen()
    {
        var fit = Inline("param k = 1; X' = 1.8 - 1/(1 + k); X(0) = a; observe y = X ~ normal(0.5)").Fit(Line);
        Assert.Contains(fit.Warnings, warning =>
            warning.StartsWith("No finite optimum: any larger k", StringComparison.Ordinal)
        );
        var profiles = fit.Profile("k", "1/k");
        double lowestSlope = Slope - Math.Sqrt(Math.Pow(Slope - 1.8, 2) + (Z * Z * 0.25 / 17.5)),
            k = (1 / (1.8 - lowestSlope)) - 1;
        Assert.Equal((ProfileShape.Open, double.PositiveInfinity), (profiles["k"].Shape, profiles["k"].Interval.High));
        Close.Relative(k, profiles["k"].Interval.Low, 1e-4);
        Close.Relative(1 / k, profiles["1/k"].Interval.High, 1e-4);
    }

    [Fact]
    public void ARatioWhoseDivisorIsOnZeroIsOpenAbove()
    {
        var profiles = Inline(
                "param g = 0.1 in [0, 5]; X' = 1.8 - g; X(0) = a; observe y = X ~ normal(0.5); derive ratio = 1/g"
            )
            .Fit(Line)
            .Profile();
        var ratio = profiles["ratio"];
        Assert.Equal(
            (double.PositiveInfinity, double.PositiveInfinity, ProfileShape.Open),
            (ratio.Estimate, ratio.Interval.High, ratio.Shape)
        );
        Close.Relative(1 / profiles["g"].Interval.High, ratio.Interval.Low, 1e-4);
    }

    [Fact]
    public void ThreadsDoNotChangeAProfile() =>
        Assert.Equal(
            LondonFit.Profile([], new(), new() { Threads = 1 }).Intervals,
            LondonFit.Profile([], new(), new() { Threads = 3 }).Intervals
        );

    [Fact]
    public void SlicesAndSurfacesFollowTheFormula()
    {
        var model = Regression().With("a", 1).With("b", 2);
        static double Loss(double a, double b) =>
            Days.Zip(Line["y"], (time, y) => (2 * Math.Pow(y - a - (b * time), 2)) + (0.5 * Math.Log(Math.Tau * 0.25)))
                .Sum();
        Close.Curve([0, 2, 5], b => Loss(1, b), model.Slice(Line, "b", [0, 2, 5]).Losses);
        Close.Relative(Loss(-1, 5), model.Surface(Line, ("a", [0, -1]), ("b", [1, 2, 5]))[1, 2]);

        var withNoise = Regression("~ normal(sd)")
            .With("sd", 1)
            .Surface(Line, ("a", [0, -1]), ("b", [1, 2, 5]), refit: true);
        double variance = Days.Zip(Line["y"], (time, y) => Math.Pow(y + 1 - (5 * time), 2)).Average();
        Close.Relative(3 * (Math.Log(Math.Tau * variance) + 1), withNoise[1, 2]);
    }

    [Fact]
    public void DataFromTheNoiseModelAreSeldomCalledOverdispersed()
    {
        var days = Times.Range(1, 41);
        var fits = Enumerable
            .Range(0, 100)
            .Select(replicate => LondonFit.Model.Fit(LondonFit.Model.Synthesize(days, replicate: replicate), starts: 1))
            .ToList();
        Assert.InRange(fits.Count(fit => fit.IsOverdispersed), 0, 2);
        Assert.InRange(fits.Average(fit => fit.Dispersion), 0.9, 1.1);
    }

    [Theory]
    [InlineData("bta", "Did you mean 'beta'?")]
    [InlineData("I", "as in I(60)")]
    [InlineData("cases", "as in I(60)")]
    [InlineData("peak(case)", "Did you mean 'cases'?")]
    [InlineData("I(-3)", "a model starts at t = 0")]
    [InlineData("", "Give one expression")]
    public void BadQuantitiesAreNamed(string quantity, string expected) =>
        Assert.Contains(expected, Assert.ThrowsAny<InputException>(() => LondonFit.Profile(quantity)).Message);

    [Fact]
    public void BadOptionsAreNamed()
    {
        static string Message(ProfileOptions options) =>
            Assert.Throws<InputException>(() => LondonFit.Profile(["beta"], options)).Message;
        Assert.Contains("0.95 for 95%", Message(new() { Level = 95 }));
        Assert.Contains("whose bounds are [0, 5]", Message(new() { Grid = [("beta", [6])] }));
        Assert.Contains("not being profiled", Message(new() { Grid = [("mu", [1])] }));
        Assert.Contains("above zero", Message(new() { Threshold = -1 }));
    }
}
