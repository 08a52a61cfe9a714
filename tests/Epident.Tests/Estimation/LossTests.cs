using Epident.Estimation;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

public sealed class LossTests
{
    private static readonly double[] Days = [1, 2, 3, 4, 5, 6],
        Counts = [3, 14, 2, 9, 25, 7],
        Totals = [3, 17, 19, 28, 53, 60];
    private static readonly Observations Data = Observations.From(Days, "y", Counts);
    private static readonly Model Level = Inline("X' = 0; X(0) = m; observe y = X");

    public static TheoryData<string> Names => [.. Losses.Keys];

    private static Dictionary<string, Loss> Losses =>
        new()
        {
            ["log"] = Loss.Logarithmic,
            ["mape"] = Loss.Mape,
            ["mape of increments"] = Loss.Mape.OnIncrements(),
            ["growth"] = Loss.LogGrowth,
            ["growth likelihood"] = Loss.LogGrowth.WithVariancePrior(3, 0.1),
            ["relative increments"] = Loss.Relative.OnIncrements(),
            ["posterior"] = Loss
                .Likelihood.OnIncrements()
                .WithPrior("a", Prior.Gamma(3, 2))
                .WithPrior("b", Prior.Beta(2, 5))
                .WithPrior(Prior.LogNormal(1, 0.5)),
        };

    [Theory, MemberData(nameof(Names))]
    public void TheGradientIsThatOfTheValue(string name)
    {
        var model = Inline("X' = a + b*X; X(0) = 2; Z' = X; Z(0) = 0; observe X ~ relative(s); observe Z ~ poisson");
        var data = Observations.From(
            Days,
            ("X", [3, double.NaN, 19, 28, 53, 60]),
            ("Z", [2, 9, 14, double.NaN, double.NaN, 140])
        );
        using var job = new Job("", 1, null);
        var slopes = new FitProblem(model, data, Losses[name], Curvature.ForSearch);
        double[] point = new[] { 1.3, 0.4, 0.7 }[..slopes.Objective.Fitted.Length],
            sums = PointSums.At(slopes, point, job);
        double Moved(int i, double by) =>
            PointSums.At(
                slopes.With(Curvature.None),
                [.. point.Select((value, j) => j == i ? value + by : value)],
                job
            )[0];

        for (int i = 0; i < point.Length; i++)
            Close.Relative((Moved(i, 1e-4) - Moved(i, -1e-4)) / 2e-4, sums[1 + i], 1e-4, $"slope {i}");
    }

    [Fact]
    public void TheLogLossFindsTheGeometricMean()
    {
        var fit = Level.Fit(Data, loss: Loss.Logarithmic);

        Close.Relative(Counts.GeometricMean(), fit["m"], 1e-5);
        Close.Relative(
            Counts.Sum(y => LogNormal.PDFLn(Math.Log(fit["m"]), Math.Sqrt(fit.LossValue / 6), y)),
            fit.LogLikelihood
        );
    }

    [Fact]
    public void MapeFindsAWeightedMedianSkipsZerosAndWeighsSeriesEqually()
    {
        var model = Inline("X' = 0; X(0) = m; observe y = X; observe z = 2*X; observe none = X");
        var fit = model.Fit(
            Observations.From(Days, ("y", Counts), ("z", [0, 0, 8, double.NaN, 0, 10]), ("none", new double[6])),
            loss: Loss.Mape
        );

        double Mape(double m) =>
            50 * (Counts.Average(y => Math.Abs(m - y) / y) + new[] { 8.0, 10 }.Average(z => Math.Abs((2 * m) - z) / z));
        double best = Counts.Concat([4, 5]).MinBy(Mape);
        Close.Relative(best, fit["m"], 1e-4);
        Close.Relative(Mape(best), fit.LossValue, 1e-5);
        Assert.DoesNotContain("NaN", fit.Summary);
        Refused(() => fit.Profile(), "threshold");
    }

    [Fact]
    public void ALossOnIncrementsIsTheLossOfTheCounts()
    {
        var totals = Inline("X' = a + b*t; X(0) = 0; observe y = X ~ poisson")
            .Fit(Observations.From(Days, "y", Totals), loss: Loss.Likelihood.OnIncrements());
        var counts = Inline("X' = a + b*t; X(0) = 0; observe y = increase(X) ~ poisson").Fit(Data);

        Close.Relative(counts["b"], totals["b"], 1e-5);
        Close.Relative(counts.LogLikelihood, totals.LogLikelihood);
        Close.Relative(counts.Dispersion, totals.Dispersion, 1e-4);
        Close.Relative(counts.Profile("b")["b"].Interval.High, totals.Profile("b")["b"].Interval.High, 1e-3);
    }

    [Fact]
    public void AnIncrementSpansAGap()
    {
        var fit = Inline("X' = a; X(0) = 0; observe y = X ~ poisson")
            .Fit(
                Observations.From(Days, "y", [3, double.NaN, double.NaN, 28, 53, 60]),
                loss: Loss.Likelihood.OnIncrements()
            );

        Close.Relative(10, fit["a"], 1e-5);
        Close.Relative(
            Poisson.PMFLn(10, 3) + Poisson.PMFLn(30, 25) + Poisson.PMFLn(10, 25) + Poisson.PMFLn(10, 7),
            fit.LogLikelihood
        );
    }

    [Fact]
    public void TheLogGrowthLikelihoodIntegratesOutItsVariance()
    {
        var fit = Inline("X' = r*X; X(0) = 1; observe y = X")
            .Fit(Observations.From([0, .. Days], "y", [0, .. Totals]), loss: Loss.LogGrowth.WithVariancePrior(4, 0.5));

        double[] growth = [.. Totals.Zip(Totals.Skip(1), (before, after) => Math.Log(after / before))];
        double Joint(double variance) =>
            InverseGamma.PDF(4, 0.5, variance)
            * Math.Exp(growth.Sum(z => Normal.PDFLn(growth.Mean(), Math.Sqrt(variance), z)));
        Close.Relative(growth.Mean(), fit["r"], 1e-5);
        Close.Relative(-Math.Log(Integrate.OnClosedInterval(Joint, 1e-3, 30, 1e-14)), fit.LossValue);
    }

    [Fact]
    public void EachPriorHasItsTextbookDensity()
    {
        (Prior, IContinuousDistribution)[] cases =
        [
            (Prior.Uniform(0.1, 0.5), new ContinuousUniform(0.1, 0.5)),
            (Prior.Normal(1, 2), new Normal(1, 2)),
            (Prior.LogNormal(2, 0.4), new LogNormal(Math.Log(2), 0.4)),
            (Prior.Gamma(2.5, 4), new Gamma(2.5, 4)),
            (Prior.Beta(0.7, 3), new Beta(0.7, 3)),
            (Prior.BoundCentred(3), new Normal(0.6, 0.2)),
        ];
        foreach (var (prior, textbook) in cases)
            Close.Relative(
                -textbook.DensityLn(0.3),
                prior.For(new Unknown("x", null, 0, 1.2)).At(0.3).Value,
                1e-12,
                prior.ToString()
            );
    }

    [Fact]
    public void MapIsThePosteriorsModeAndKeepsThePriorOutOfTheLikelihood()
    {
        var fit = Level.Observe("y = X ~ poisson").Fit(Data, loss: Loss.Likelihood.WithPrior("m", Prior.Gamma(5, 2)));
        var (low, high) = fit.Profile()["m"].Interval;

        Close.Relative(64 / 8.0, fit["m"], 1e-5);
        Close.Relative(Counts.Sum(y => Poisson.PMFLn(8, (int)y)), fit.LogLikelihood, 1e-5);
        Assert.All([low, high], end => Assert.Equal(1.9207, Gamma.PDFLn(65, 8, 8) - Gamma.PDFLn(65, 8, end), 0.005));
    }

    [Fact]
    public void AUniformPriorNarrowsTheBounds()
    {
        var fit = Level.With("m", 20).Fit(Data, loss: Loss.Likelihood.WithPrior("m", Prior.Uniform(1, 4)));

        Assert.Equal(4, fit["m"]);
        Assert.Equal(["m"], fit.AtBounds);
    }

    [Fact]
    public void ParzenSearchBeatsAsManyRandomTrials()
    {
        // The best of 1,000 uniform points in four dimensions lies within 0.07 of a given one about one time in nine.
        var model = Inline(
            "param a in [0, 1]; param b in [0, 1]; param c in [0, 1]; param d in [0, 1]; X' = 0; X(0) = 1; observe p = a; observe q = b; observe r = c; observe s = d"
        );
        var fit = model.Fit(
            Observations.From([1.0], ("p", [0.2]), ("q", [0.9]), ("r", [0.35]), ("s", [0.7])),
            starts: 6,
            optimizer: Optimizer.Parzen
        );

        Assert.All(fit.Searches, end => Assert.InRange(Math.Sqrt(end.Loss), 0, 0.07));
        Close.Relative(10, Level.Fit(Data, starts: 1, optimizer: Optimizer.Parzen)["m"], 0.01);
    }

    [Fact]
    public void MistakesAreNamed()
    {
        Refused(() => Level.Fit(Data, loss: Loss.Likelihood.WithPrior("M", Prior.Normal(0, 1))), "Did you mean 'm'?");
        Refused(() => Level.Fit(Data, loss: Loss.Likelihood.WithPrior(Prior.BoundCentred(3))), "two bounds");
        Refused(() => Level.Fit(Data, loss: Loss.Likelihood.WithPrior(Prior.Uniform(-2, -1))), "outside its bounds");
        Refused(() => Level.Fit(Data, loss: Loss.Logarithmic.OnIncrements()), "The rise in 'y' at t = 3 is -12");
        Refused(
            () => Level.Observe("y = X ~ poisson").Fit(Data, loss: Loss.Likelihood.OnIncrements()),
            "cannot be negative"
        );
        Refused(() => Level.Fit(Observations.From(Days, "y", new double[6]), loss: Loss.Mape), "skips zeros");
        Refused(() => Loss.Relative.WithPrior(Prior.Normal(0, 1)), "not a likelihood");
        Refused(() => Prior.Normal(0, -1), "normal(0, -1)");
    }
}
