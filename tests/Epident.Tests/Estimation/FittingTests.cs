using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

public sealed class FittingTests
{
    private static readonly double[] Days = [1, 2, 3, 4, 5, 6],
        Counts = [3, 14, 2, 9, 25, 7];
    private static readonly Observations Data = Observations.From(Days, "y", Counts);

    public static TheoryData<Optimizer> Optimizers => [Optimizer.LevenbergMarquardt, Optimizer.NelderMead];

    [Theory, MemberData(nameof(Optimizers))]
    public void LeastSquaresFindsTheRegressionLine(Optimizer optimizer)
    {
        var fit = Inline("param a in [-inf, inf]; param b in [-inf, inf]; X' = b; X(0) = a; observe y = X")
            .Fit(Data, optimizer: optimizer);

        var (intercept, slope) = MathNet.Numerics.Fit.Line(Days, Counts);
        Close.Relative(intercept, fit["a"], 1e-4);
        Close.Relative(slope, fit["b"], 1e-4);
        Close.Relative(
            Days.Zip(Counts)
                .Sum(point =>
                    Normal.PDFLn(intercept + (slope * point.First), Math.Sqrt(fit.LossValue / 6), point.Second)
                ),
            fit.LogLikelihood
        );
        Close.Curve(Days, day => intercept + (slope * day), fit.Fitted["y"], 1e-4);
        Assert.Equal((StopReason.Converged, Loss.LeastSquares), (fit.Stop, fit.Loss));
    }

    [Theory, MemberData(nameof(Optimizers))]
    public void EachLikelihoodHasItsTextbookMaximum(Optimizer optimizer)
    {
        FitResult Level(string noise) =>
            Inline($"X' = 0; X(0) = m; observe y = X ~ {noise}").Fit(Data, optimizer: optimizer);
        double[] logs = [.. Counts.Select(count => Math.Log(count))];
        double Score(double k) =>
            Counts.Sum(y =>
                MathNet.Numerics.SpecialFunctions.DiGamma(y + k)
                - MathNet.Numerics.SpecialFunctions.DiGamma(k)
                + Math.Log(k / (k + 10))
            );

        Close.Relative(10, Level("poisson")["m"], 1e-4);
        Close.Relative(Counts.PopulationStandardDeviation(), Level("normal(s)")["s"], 1e-4);
        Close.Relative(Counts.PopulationStandardDeviation() / 10, Level("relative(s)")["s"], 1e-4);
        Close.Relative(Math.Exp(logs.Mean()), Level("lognormal(s)")["m"], 1e-4);
        Close.Relative(logs.PopulationStandardDeviation(), Level("lognormal(s)")["s"], 1e-4);
        Close.Relative(MathNet.Numerics.FindRoots.OfFunction(Score, 0.5, 10), Level("negbin(k)")["k"], 1e-4);
    }

    [Theory, MemberData(nameof(Optimizers))]
    public void TheRelativeLossDividesByTheModel(Optimizer optimizer) =>
        Close.Relative(
            Counts.Sum(y => y * y) / Counts.Sum(),
            Inline("X' = 0; X(0) = m; observe y = X").Fit(Data, loss: Loss.Relative, optimizer: optimizer)["m"],
            1e-4
        );

    [Theory, MemberData(nameof(Optimizers))]
    public void ABoundHoldsOneUnknownAndTheOtherAdjusts(Optimizer optimizer)
    {
        var fit = Inline("param b in [0, 1]; X' = b; X(0) = a; observe y = X").Fit(Data, optimizer: optimizer);

        Assert.Equal(["b"], fit.AtBounds);
        Close.Relative(10 - 3.5, fit["a"], 1e-4);
        fit.Warnings.Says("On a bound: b");
    }

    [Fact]
    public void LondonReachesTheOptimumThatSciPyFinds()
    {
        var fit = Seird.Fit(London);

        Assert.Equal(-355.9577, fit.LogLikelihood, 0.002);
        Assert.All(fit.Estimates.Values.Zip([0.76315, 0.17851, 0.12364, 0.06607, 4.02]), pair =>
            Close.Relative(pair.Second, pair.First, 0.005)
        );
        Assert.Equal(fit.Estimates, Seird.Fit(London, control: new() { Threads = 1 }).Estimates);
    }

    [Fact]
    public void MissingValuesCountForNothing()
    {
        var model = Inline("C' = m; C(0) = 0; observe y = increase(C) ~ poisson");
        Close.Relative(6, model.Fit(Observations.From(Days, "y", [4, double.NaN, 8, 6, double.NaN, 6]))["m"], 1e-5);
        Close.Relative(6, model.Fit(Observations.From([1, 2, 3, 5, 6], "y", [4, 8, 6, 6, 6]))["m"], 1e-5);
    }

    [Fact]
    public void ASearchStepsBackFromABlowUpAndCountsIt()
    {
        var model = Inline("param a = 0.01 in [0, 2]; X' = a*X^2; X(0) = 1; observe y = X");
        var fit = model.Fit(Observations.From(Days, "y", Days.Select(day => 1 / (1 - (0.16 * day)))));

        Close.Relative(0.16, fit["a"]);
        Assert.True(fit.FailedSolves[SolveFailure.BlowUp] > 0);
        Assert.Contains(fit.Searches, start => start.Stop == StopReason.Failed);
    }

    [Fact]
    public void WhatTheDataCannotSayIsNamed()
    {
        var fit = Inline("X' = b; X(0) = a; Z' = c; Z(0) = 0; observe y = X").Fit(Observations.From([1], "y", [2]));

        Assert.Equal(double.NaN, fit["c"]);
        fit.Warnings.Says("Nothing observed depends on c");
        fit.Warnings.Says("2 unknowns but only 1 data point,");
    }

    [Fact]
    public void AHopelessFitSaysWhy()
    {
        Refused(
            () => Inline("X' = -k*X; X(0) = 0; observe y = X ~ poisson").Fit(Data),
            "'y' at t = 1 is 3",
            "model gives 0"
        );
        Refused(
            () => Inline("X' = k; X(0) = 1; observe y = X ~ lognormal(1)").Fit(Observations.From([1, 2], "y", [1, 0])),
            "t = 2",
            "above zero"
        );
        Refused(() => Inline("X' = k").Fit(Data), "observes nothing");
    }
}
