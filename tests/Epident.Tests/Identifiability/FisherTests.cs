using MathNet.Numerics.Distributions;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public sealed class FisherTests
{
    [Fact]
    public void ALineHasTheErrorsOfLinearRegression()
    {
        var information = Inline("param a = 3; param b = 2; param s = 0.5; X' = b; X(0) = a; observe X ~ normal(s)")
            .Fisher([1, 2, 3, 4, 5]);

        Close.Relative(0.5 / Math.Sqrt(10), information.StandardErrors["b"]);
        Close.Relative(0.5 * Math.Sqrt(55 / 50.0), information.StandardErrors["a"]);
        Close.Relative(0.5 / Math.Sqrt(10), information.StandardErrors["s"]);
        Close.Relative(-15 / Math.Sqrt(5 * 55), information.Correlation("a", "b"));
    }

    [Fact]
    public void TheDispersionsInformationIsTheVarianceOfItsScore()
    {
        static double Log(double k, int y) => NegativeBinomial.PMFLn(k, k / (k + 12), y);
        double expected = Enumerable
            .Range(0, 2000)
            .Sum(y => Math.Exp(Log(3, y)) * Math.Pow((Log(3.0001, y) - Log(2.9999, y)) / 2e-4, 2));
        var information = Inline("param m = 12; param k = 3; X' = 0; X(0) = m; observe X ~ negbin(k)").Fisher([1]);

        Close.Relative(expected, information["k", "k"], 1e-4);
        Close.Relative(1 / (12 + (144 / 3.0)), information["m", "m"]);
    }

    // Computed independently, with weights 1/g².
    [Theory]
    [InlineData("I", 1e-4, 365, 1, -0.9767, -0.6621, 0.5409)]
    [InlineData("y = increase(C)", 1e-3, 50, 1, -0.9959, 0.9960, -0.9853)]
    [InlineData("y = increase(C)", 1e-4, 100, 7, -0.9017, 0.7376, -0.3862)]
    [InlineData("C", 1e-3, 50, 7, -0.6787, -0.5886, 0.9931)]
    public void SeirCorrelationsMatchAnotherProgram(
        string observable,
        double beta,
        int span,
        int spacing,
        double betaGamma,
        double betaAlpha,
        double gammaAlpha
    )
    {
        var information = Seir.With("beta", beta)
            .Observe(observable)
            .Fisher(Times.Range(spacing, span, spacing), 0.001);

        Assert.Equal(betaGamma, information.Correlation("beta", "gamma"), 1e-4);
        Assert.Equal(betaAlpha, information.Correlation("beta", "alpha"), 1e-4);
        Assert.Equal(gammaAlpha, information.Correlation("gamma", "alpha"), 1e-4);
    }

    [Fact]
    public void AProductIsSingularAndLeavesTheRestAlone()
    {
        var information = Inline("param a = 2; param b = 0.1; param c = 50; X' = -a*b*X; X(0) = c; observe X ~ poisson")
            .Fisher(Times.Range(1, 10));
        var reduced = Inline("param a = 0.2; param c = 50; X' = -a*X; X(0) = c; observe X ~ poisson")
            .Fisher(Times.Range(1, 10));

        Assert.Equal(double.PositiveInfinity, information.StandardErrors["a"]);
        Close.Relative(reduced.StandardErrors["c"], information.StandardErrors["c"], 1e-5);
        information.Warnings.Says("cannot determine a, b");
    }
}
