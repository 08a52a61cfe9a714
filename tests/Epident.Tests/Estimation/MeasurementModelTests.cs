using Epident.Tests.Import;
using MathNet.Numerics.Distributions;

namespace Epident.Tests.Estimation;

/// <summary>Laplace noise, replicates, error bars, and priors in a model's text.</summary>
public class MeasurementModelTests
{
    private const string Level = "param m = 2 in [0.1, 20]; X' = 0; X(0) = m";

    private static readonly double[] Values = [1.2, 9.5, 2.4, 3.1, 2.9];
    private static readonly Observations Data = Observations.From([1.0, 2, 3, 4, 5], "y", Values);

    [Theory]
    [InlineData("laplace")]
    [InlineData("loglaplace")]
    public void LaplaceNoiseHasItsDensityAndIsFittedByTheMedian(string noise)
    {
        var model = Inline($"{Level}; param b = 0.7; observe y = X ~ {noise}(b)");
        double Scaled(double y) => noise == "laplace" ? y : Math.Log(y);
        double stretch = noise == "laplace" ? 0 : Values.Sum(Math.Log);
        var fit = model.Fit(Data, starts: 4);

        Assert.Equal(
            Values.Sum(y => Laplace.PDFLn(Scaled(2), 0.7, Scaled(y))) - stretch,
            model.LogLikelihood(Data),
            1e-8
        );
        Close.Relative(2.9, fit.Estimates["m"], 1e-3);
        Close.Relative(Values.Average(y => Math.Abs(Scaled(y) - Scaled(2.9))), fit.Estimates["b"], 1e-3);
    }

    [Theory]
    [InlineData("laplace")]
    [InlineData("loglaplace")]
    public void LaplaceDrawsFollowTheirDistribution(string noise)
    {
        const int Count = 4000;
        var draws = Inline($"{Level}; observe y = X ~ {noise}(0.5)").Synthesize(Times.Range(1, Count))["y"];
        var errors = draws.Select(y => noise == "laplace" ? y - 2 : Math.Log(y / 2)).Order();
        double distance = errors
            .Select((error, rank) => Math.Abs(Laplace.CDF(0, 0.5, error) - ((rank + 0.5) / Count)))
            .Max();

        // Kolmogorov's bound at the 0.1% level.
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(Count));
    }

    [Fact]
    public void LaplaceNoiseHasItsFisherInformation()
    {
        var errors = Inline($"{Level}; param b = 0.7; observe y = X ~ laplace(b)")
            .Fisher(Times.Range(1, 25))
            .StandardErrors;

        Close.Relative(0.7 / 5, errors["m"]);
        Close.Relative(0.7 / 5, errors["b"]);
    }

    [Fact]
    public void RowsOfOneTimeAreReplicatesWithTheirOwnErrorBars()
    {
        var model = Inline(
            $"{Level}; group replicate = 1..3; input sd[replicate]; observe y[replicate] = X ~ normal(sd[replicate])"
        );
        using var folder = new ProblemFolder();
        var data = model.ReadData(folder.Write("data.csv", "t,y,sd\n1,2,1\n1,3,0.5\n1,7,2\n2,4,1\n3,1,1\n3,5,0.25\n"));

        // The mean, weighted by precision.
        Close.Relative((2 + 12 + 1.75 + 4 + 1 + 80) / 23.25, model.Fit(data, starts: 2).Estimates["m"], 1e-5);
        string crowded = folder.Write("more.csv", "t,y,sd\n1,2,1\n1,3,1\n1,7,2\n1,4,1\n");
        Assert.Contains("replicate 4", Assert.Throws<InputException>(() => model.ReadData(crowded)).Message);
    }

    [Fact]
    public void AModelsPriorGivesTheConjugateModeAndStaysOutOfTheLikelihood()
    {
        var plain = Inline($"{Level}; observe y = X ~ normal(1)");
        var model = Model.Parse($"{plain.Text}\nprior m ~ normal(1, 1/2)");
        var fit = model.Fit(Data, starts: 2);

        Close.Relative((Values.Sum() + 4) / (5 + 4), fit.Estimates["m"], 1e-5);
        Assert.Contains(fit.Warnings, warning => warning.Contains("prior on m"));
        Assert.Equal(plain.LogLikelihood(Data), model.LogLikelihood(Data));
        Assert.Equal(plain.With(fit.Estimates).LogLikelihood(Data), fit.LogLikelihood, 1e-8);
        Assert.Equal(plain.LogLikelihood(Data), model.Fix("m").LogLikelihood(Data));

        var replaced = model.Fit(Data, starts: 2, loss: Loss.Likelihood.WithPrior("m", Prior.Normal(6, 1)));
        Close.Relative((Values.Sum() + 6) / (5 + 1), replaced.Estimates["m"], 1e-5);
    }

    [Fact]
    public void ANarrowPriorDoesNotPassForIdentifiability()
    {
        var model = Inline(
            "param a = 2; param b = 1; X' = 0; X(0) = a*b; observe y = X ~ normal(1); prior a ~ normal(2, 0.01); prior b ~ normal(1, 0.01)"
        );
        var report = model.Check(Data, new CheckOptions { Replicates = 40, Starts = 2 });

        Assert.NotEqual(Finding.Trustworthy, report["a"].Finding);
        Assert.Contains(report.Warnings, warning => warning.Contains("leaves out the model's priors"));
        Assert.Empty(model.Structural().Reparametrise().Model.Definition.Priors);
    }

    [Theory]
    [InlineData("loguniform(1, 9)")]
    [InlineData("laplace(3, 2)")]
    [InlineData("loglaplace(3, 0.4)")]
    [InlineData("cauchy(3, 2)")]
    [InlineData("rayleigh(3)")]
    public void APriorsSlopeIsThatOfItsDensityWhichIntegratesToOne(string prior)
    {
        var model = Inline($"{Level}; prior m ~ {prior}");
        var density = Prior.From(model.Definition.Priors["m"]).For(model.Unknowns[0]);
        Close.Relative((density.At(4.0001).Value - density.At(3.9999).Value) / 2e-4, density.At(4).Slope, 1e-6);

        // The midpoint rule in the angle whose tangent is the value.
        const int Pieces = 200_000;
        double first = Math.Atan(density.Lower);
        double width = (Math.Atan(density.Upper) - first) / Pieces;
        var points = Enumerable.Range(0, Pieces).Select(piece => Math.Tan(first + ((piece + 0.5) * width)));
        Close.Relative(1, points.Sum(x => Math.Exp(-density.At(x).Value) * (1 + (x * x)) * width), 1e-5);
    }

    [Theory]
    [InlineData("prior n ~ normal(0, 1)", "'n' cannot have a prior")]
    [InlineData("prior m ~ normall(0, 1)", "Did you mean 'normal'?")]
    [InlineData("prior m ~ normal(0)", "normal(mean, sd)")]
    [InlineData("prior m ~ normal(m, 1)", "not a known constant")]
    [InlineData("prior m ~ normal(0, 1); prior m ~ normal(0, 2)", "already has a prior")]
    public void AMistakenPriorIsNamed(string line, string expected) =>
        Assert.Contains(expected, Assert.Throws<ModelException>(() => Inline($"{Level}; {line}")).Message);

    private static Model Inline(string text) => Model.Parse(text.Replace("; ", "\n"));
}
