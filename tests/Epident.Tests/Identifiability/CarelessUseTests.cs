using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public class CarelessUseTests
{
    private const string Sir =
        "param beta = 1.7; param gamma = 0.45; S -> I : beta*S*I/763; I -> R : gamma*I; S(0) = 762; I(0) = 1; R(0) = 0; infected I;";
    private const string Level = "param m = 5; X' = m; X(0) = 0;";

    private static readonly CheckOptions Patient = new() { Seconds = 120, Replicates = 40 };

    private static readonly Dictionary<string, Func<Model, Observations, IReadOnlyList<string>>> Methods = new()
    {
        ["fit"] = (model, data) => model.Fit(data, 4).Warnings,
        ["profile"] = (model, data) => model.Fit(data, 4).Profile().Warnings,
        ["bootstrap"] = (model, data) => model.Fit(data, 4).Bootstrap(40).Warnings,
        ["check"] = (model, data) => model.Check(data, Patient).Warnings,
    };

    [Theory]
    [InlineData("observe y = m ~ poisson; known c; derive cost = c*m", new[] { 4.0, 6, 5 }, "'c' has no value")]
    [InlineData("observe y = increase(X) ~ poisson", new[] { 4.0, 6, 5 }, "nothing grows before t = 0")]
    [InlineData("observe y = increase(X)", new[] { 4.0, 6, 5 }, "nothing grows before t = 0")]
    [InlineData(
        "observe y = X ~ poisson",
        new[] { 4.0, 6, 5 },
        "cannot happen where the model gives 0. Check the initial values"
    )]
    [InlineData("observe y = m ~ poisson", new[] { 0.0, 0, 0 }, "Every value in the data is zero")]
    [InlineData(
        "observe y = m ~ poisson; param idle = 1",
        new[] { 4.0, double.NaN, 5 },
        "Nothing observed depends on idle"
    )]
    [InlineData(
        "observe y = m + b ~ poisson; param b = 1 in [0, 9]",
        new[] { 4.0 },
        "2 unknowns but only 1 data point,"
    )]
    public void EveryMethodNamesTheFault(string lines, double[] values, string expected) =>
        Assert.All(Methods, method =>
        {
            IReadOnlyList<string> warnings = [];
            var error = Record.Exception(() =>
                warnings = method.Value(
                    Inline(Level + lines),
                    Observations.From(Times.Range(0, values.Length - 1), "y", values)
                )
            );
            Assert.Contains(
                expected,
                error is null ? string.Join(' ', warnings) : Assert.IsAssignableFrom<InputException>(error).Message
            );
        });

    [Fact]
    public void ABillionStepsAreRefused()
    {
        var fit = Inline(Level + "observe y = X ~ poisson").Fit(Observations.From([1.0, 2], "y", [4, 11]), 1);
        Assert.Throws<InputException>(() => fit.Sample(thin: 1_000_000_000));
        Assert.Throws<InputException>(() => fit.Sample(warmUp: 1_000_000_000));
    }

    [Fact]
    public void NothingIsTrustworthyFromZerosAlone()
    {
        var report = Inline(Sir + "observe I")
            .Check(Observations.From(Times.Range(1, 14), "I", new double[14]), Patient with { Seconds = 1 });
        Assert.DoesNotContain(report.Rows, row => row.Finding == Finding.Trustworthy);
    }

    [Fact]
    public void ZerosAloneAreNeitherResampledNorSampledWithoutEnd()
    {
        var fit = Inline("param k = 1; X' = 0; X(0) = 0; observe y = exp(-k*t)/k ~ poisson")
            .FitFrom(Observations.From([1.0, 2], "y", [0, 0]), [new Dictionary<string, double> { ["k"] = 1e4 }]);
        Assert.Contains("no spread", Assert.Throws<InputException>(() => fit.Bootstrap()).Message);
        Assert.Contains("no posterior", Assert.Throws<InputException>(() => fit.Sample()).Message);
    }

    [Fact]
    public void DataWithoutNoiseStartNoDisagreement()
    {
        var (model, times) = (Inline(Sir + "observe I"), Times.Range(1, 14));
        Assert.Empty(model.Check(Observations.From(times, "I", model.Simulate(times)["I"]), Patient).Disagreements);
    }

    // The data are a constant, so the rate k at which the curve levels out runs off to infinity.
    [Fact]
    public void TheRefitHasANameOfItsOwnAndSurvivesARunaway()
    {
        var model = Inline(
            "param m = 100 in [0, 500]; param k = 1; X' = 0; X(0) = 0; observe y = m*k*t/(1 + k*t) ~ poisson"
        );
        var data = Observations.From(Times.Range(1, 10), "y", [150, 70, 130, 60, 140, 75, 120, 65, 110, 70]);
        var report = model.Check(data, Patient);
        var direct = Model.Parse(model.Text.Replace("poisson", "negbin(size)")).Fit(data).Profile("k")["k"].Interval;

        string advice = Assert.Single(report.Advice, text =>
            text.StartsWith("Write negbin(k_) ", StringComparison.Ordinal)
        );
        Assert.True(direct.Low > 0 && double.IsInfinity(direct.High));
        Assert.Contains($"k in {direct}", advice);
        Assert.Contains("set only its low end", report["k"].Sentence);
    }
}
