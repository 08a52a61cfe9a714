namespace Epident.Tests.Solvers;

public class SteadyStartTests
{
    private const string Endemic =
        "param beta = 1.5; param gamma = 0.2; param mu = 4e-5; -> S : mu; S -> I : beta*S*I; S -> : mu*S; I -> : (gamma + mu)*I; "
        + "S(0) = 0.99; I(0) = 0.01; steady S, I";

    // At the lower rate, the infected fall far below the smallest number between the first two epidemics.
    [Theory]
    [InlineData(1.5)]
    [InlineData(0.25)]
    public void AnEndemicStartAndItsSensitivitiesHaveTheirClosedForms(double beta)
    {
        const double Gamma = 0.2,
            Mu = 4e-5;
        var model = Inline(Endemic).With("beta", beta);
        double[] times = [0, 100];
        var path = model.Simulate(times);
        var slopes = model.Sensitivities(times);

        Close.Curve(times, _ => (Gamma + Mu) / beta, path["S"]);
        Close.Curve(times, _ => (Mu / (Gamma + Mu)) - (Mu / beta), path["I"]);
        Close.Curve(times, _ => 1 / beta, slopes["S", "gamma"], 1e-5);
        Close.Curve(times, _ => Mu / (beta * beta), slopes["I", "beta"], 1e-5);
    }

    [Fact]
    public void ADiseaseThatDiesOutIsGoneForGood()
    {
        var model = Inline(Endemic.Replace("beta*S*I", "if(t < 0, 0.1, beta)*S*I"));
        var path = model.Simulate([0, 365]);

        Assert.Equal([0, 0], path["I"]);
        Close.Relative(1, path["S"][1]);
    }

    [Fact]
    public void ATotalIsKeptAndMovesAndChangesComeAfterwards()
    {
        var model = Inline(
            "param k = 3; param total = 8; A -> B : if(t < 0, k, 1)*A; B -> A : B; C' = A; A(0) = total; B(0) = 0; C(0) = 0; steady A, B; at 0: -> A : 2"
        );
        var times = Times.Range(0, 3, 0.5);

        // At rest A is total/(1 + k). With 2 more, it relaxes to half of the new total.
        Close.Curve(times, t => 5 - Math.Exp(-2 * t), model.Simulate(times)["A"]);
        Close.Curve(times, t => -0.5 * Math.Exp(-2 * t), model.Sensitivities(times)["A", "k"], 1e-5);
        Close.Curve(times, t => 0.5 - (0.25 * Math.Exp(-2 * t)), model.Sensitivities(times)["A", "total"], 1e-5);
        Assert.Equal(0, model.Simulate(times)["C"][0]);
    }

    [Theory]
    [InlineData("X' = 1e6*(Y - X); Y' = 1e-6*(3 - Y); X(0) = 0; Y(0) = 1; steady X, Y", 3)]
    [InlineData("X' = -X^2; X(0) = 1; steady X", 0)]
    [InlineData("input u = 2, 5 at 1, 2; X' = u*(1 + sin(t)) - X; X(0) = 0; steady X", 2)]
    [InlineData("X' = X*(1 - X); X(0) = 1e-15; steady X", 1)]
    [InlineData("X' = if(X < 5, 1, 0); X(0) = 1; steady X", 5)]
    [InlineData("X' = V - X; V(0) = 4; X(0) = 0; at 0.5: -> V : 1; steady X", 4)]
    public void RestIsFoundWhateverThePace(string text, double expected) =>
        Assert.Equal(expected, Inline(text).Simulate([0, 1])["X"][0], 1e-6 * expected);

    [Theory]
    [InlineData("X' = 1; X(0) = 0; steady X")]
    [InlineData("X' = Y; Y' = -X; X(0) = 1; Y(0) = 0; steady X, Y")]
    public void WhatNeverRestsIsAnError(string text) =>
        Assert.Equal(
            SolveFailure.NoSteadyState,
            Assert.Throws<SolveException>(() => Inline(text).Simulate([0, 1])).Failure
        );

    [Fact]
    public void OneMemberMayStartSteady()
    {
        var path = Inline("group g = a, b; X[g]' = 2 - X[g]; X[g](0) = 1; steady X[b]").Simulate([0, 1]);

        Assert.Equal(1, path["X[a]"][0]);
        Close.Relative(2, path["X[b]"][0]);
    }

    [Fact]
    public void MembersShareTheirRunToRestOnlyWhereItIsTheSame()
    {
        var model = Inline(
            "group g = a, b, c; param s[g] = 2, 2, 6; param k = 4; X[g]' = s[g] - k*X[g]; X[g](0) = 1; steady X"
        );
        var path = model.Simulate([0]);
        var slopes = model.Sensitivities([0]);

        Close.Relative(0.5, path["X[b]"][0]);
        Close.Relative(1.5, path["X[c]"][0]);
        Close.Relative(0.25, slopes["X[b]", "s[b]"][0]);
        Close.Relative(-0.125, slopes["X[b]", "k"][0]);
        Assert.Equal(0, slopes["X[b]", "s[a]"][0]);
    }

    [Fact]
    public void ASurveyAtRestGivesTheEstimateAndIntervalOfItsClosedForm()
    {
        // The prevalence at rest is 1 - 1/beta, and is measured as 0.6 ± 0.02.
        var model = Inline(
            "param beta = 2 in [1.1, 10]; I' = beta*I*(1 - I) - I; I(0) = 0.01; steady I; observe y = I ~ normal(0.02)"
        );
        var fit = model.Fit(Observations.From([0.0], "y", [0.6]), starts: 4);
        var profiles = fit.Profile("beta", "I(0)");

        Close.Relative(2.5, fit.Estimates["beta"], 1e-4);
        Close.Relative(1 / (0.4 - (1.959964 * 0.02)), profiles["beta"].Interval.High, 1e-3);
        Close.Relative(0.6 - (1.959964 * 0.02), profiles["I(0)"].Interval.Low, 1e-3);
        Assert.Contains("steady start", Assert.Throws<InputException>(() => model.Structural()).Message);
    }

    [Fact]
    public void MisuseIsNamed()
    {
        Assert.Contains(
            "while 'I' changes",
            Assert.Throws<ModelException>(() => Inline(Endemic.Replace("steady S, I", "steady S"))).Message
        );
        Assert.Contains("not a state", Assert.Throws<ModelException>(() => Inline(Endemic + ", beta")).Message);
        Assert.Contains("not its steady value", Assert.Single(Inline(Endemic + "; derive share = I(0)").Warnings));
        Assert.Equal(["steady", "prior"], Inline("steady -> prior : k*steady").States);
    }

    private static Model Inline(string text) => Model.Parse(text.Replace("; ", "\n"));
}
