using Epident.Estimation;
using Epident.Models;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

/// <summary>The exact method and the leaps against closed forms. Each limit is one that chance passes about once in 10,000 seeds.</summary>
public class ChainAccuracyTests
{
    private const double Errors = 3.9;

    // The Kolmogorov–Smirnov distance times the root of the sample's size.
    private const double Distance = 2.23;

    private const string Sir = "S -> I : 3*S*I/N; I -> R : I; S(0) = N - I0; I(0) = I0; R(0) = 0";

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AnOutbreakDiesOutWithTheChanceOfABranchingProcess(int first)
    {
        var draws = Draw($"known N = 1e6; known I0 = {first}; {Sir}", "R", [30], 4000, leaps: true);

        AssertShare(Math.Pow(1 / 3.0, first), draws.DiedOut, 4000);
        Assert.Equal(draws.DiedOut, draws.Values[0].Count(size => size < 1000));
    }

    [Fact]
    public void OneCaseDiesOutAsOftenWhileBirthsAndDeathsLeap()
    {
        const string Turnover = "-> S : N/10; S -> : S/10; I -> : I/10";
        var draws = Draw($"known N = 1e8; known I0 = 1; {Sir}; {Turnover}", "I", [1.5], 8000, leaps: true);

        AssertShare(Extinct(3, 1.1, 1.5), draws.Values[0].Count(infected => infected == 0), 8000);
        AssertMean(Math.Exp(1.9 * 1.5), draws.Values[0]);
    }

    [Theory]
    [InlineData(20, 6, false)]
    [InlineData(1e6, 27, true)]
    public void ADecliningInfectionEndsWhenKendallsFormulaSays(double first, double time, bool leaps)
    {
        var draws = Draw($"-> I : I/2; I -> : I; I(0) = {first}", "I", [time], 4000, leaps);

        AssertShare(Math.Pow(Extinct(0.5, 1, time), first), draws.Values[0].Count(infected => infected == 0), 4000);
    }

    [Theory]
    [InlineData(30, 1, false)]
    [InlineData(4000, 2, true)]
    public void FinalSizesFollowTheirExactDistribution(int population, int first, bool leaps)
    {
        var draws = Draw($"known N = {population}; known I0 = {first}; {Sir}", "S", [100], 6000, leaps);

        double[] chances = ChancesOfEscapees(population, first);
        AssertDistribution(left => chances.Take((int)left + 1).Sum(), draws.Values[0]);
    }

    [Theory]
    [InlineData(50, false)]
    [InlineData(1e4, true)]
    [InlineData(1e8, true)]
    public void ALinearDecayIsBinomial(double first, bool leaps)
    {
        double[] times = [0.3, 1, 4];
        var draws = Draw($"X -> : X; X(0) = {first}", "X", times, 20_000, leaps);

        foreach (var (time, values) in times.Zip(draws.Values))
            AssertBinomial(first, Math.Exp(-time), values);
    }

    [Theory]
    [InlineData(200, false)]
    [InlineData(1e8, true)]
    public void AnEmptyStageFillsBinomially(double first, bool leaps)
    {
        var draws = Draw(
            $"A -> B : A; B -> C : B; C -> : C; A(0) = {first}; B(0) = 0; C(0) = 0",
            "C",
            [0.5, 3],
            6000,
            leaps
        );

        AssertBinomial(first, Poisson.PMF(0.5, 2), draws.Values[0]);
        AssertBinomial(first, Poisson.PMF(3, 2), draws.Values[1]);
    }

    [Theory]
    [InlineData("X -> : (1 + sin(5*t))*X/2", 1.0 + ((1 + 0.8390715290764524) / 10))]
    [InlineData("X -> : t^2*X/2", 4 / 3.0)]
    [InlineData("X -> : if(0.7 < t < 0.701, 900*X, X/10)", 0.9 + 0.1999)]
    [InlineData("X -> : if(mod(t, 0.25) < 0.01, 10, 0)*X", 0.8)]
    [InlineData("input k = 0.2, 2, 0 at 1, 1.5, 2; X -> : k*X", 1.2)]
    [InlineData("input k = 0, 1 at 0, 1 linear; X -> : k*X", 1.5)]
    [InlineData("curve k = 1, 0, 0.5 at 0, 1, 2; X -> : k*X", 0.75)]
    [InlineData("X -> : X/4; at 1: X -> : (1 - exp(-0.5))*X", 1.0)]
    public void SurvivalFollowsTheIntegralOfARateThatChanges(string flows, double integral)
    {
        foreach (var (first, leaps) in new[] { (40, false), (1e8, true) })
        {
            var draws = Draw($"{flows}; X(0) = {first}", "X", [2], 1000, leaps);
            AssertBinomial(first, Math.Exp(-integral), draws.Values[0]);
        }
    }

    [Fact]
    public void ANetFlowIsAnExchangeBothWays()
    {
        var draws = Draw("A -> B : 2*(A - B); A(0) = 1e6; B(0) = 0", "A", [5], 4000, leaps: true);

        AssertBinomial(1e6, 0.5, draws.Values[0]);
    }

    [Fact]
    public void AVastOutbreakFollowsItsEquationsThroughASwitch()
    {
        const string Text = "S -> I : if(R > 2e9, 2, 3)*S*I/1e10; I -> R : I; S(0) = 9.9e9; I(0) = 1e8; R(0) = 0";
        double[] times = [1, 3, 5, 10];
        var draws = Draw(Text, "I", times, 200, leaps: true);

        foreach (var (smooth, values) in Inline(Text).Simulate(times)["I"].Zip(draws.Values))
            Close.Relative(smooth, values.Mean(), 5e-5);
    }

    [Fact]
    public void ExponentialDrawsHaveTheirBodyAndTheirTail()
    {
        var dice = new Dice(1);
        double[] draws = [.. Enumerable.Range(0, 400_000).Select(_ => dice.Exponential())];

        AssertDistribution(value => 1 - Math.Exp(-value), draws);
        AssertShare(Math.Exp(-8), draws.Count(value => value > 8), draws.Length);
    }

    [Fact]
    public void NormalDrawsHaveTheirBodyAndTheirTail()
    {
        var dice = new Dice(1);
        double[] draws = [.. Enumerable.Range(0, 400_000).Select(_ => dice.Normal())];

        AssertDistribution(value => Normal.CDF(0, 1, value), draws);
        AssertShare(2 * Normal.CDF(0, 1, -3.7), draws.Count(value => Math.Abs(value) > 3.7), draws.Length);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(9.9)]
    [InlineData(10)]
    [InlineData(99)]
    [InlineData(100)]
    [InlineData(1000)]
    public void PoissonDrawsHaveTheirDistribution(double mean)
    {
        var dice = new Dice(1);
        double[] draws = [.. Enumerable.Range(0, 200_000).Select(_ => dice.Poisson(mean))];

        AssertDistribution(count => Poisson.CDF(mean, count), draws);
    }

    /// <summary>The chance that one case's line has ended by a time, with these rates of birth and death.</summary>
    private static double Extinct(double birth, double death, double time)
    {
        double growth = Math.Exp((birth - death) * time);
        return death * (growth - 1) / ((birth * growth) - death);
    }

    /// <summary>The chance of each number of susceptibles at the end, from the order of events alone.</summary>
    private static double[] ChancesOfEscapees(int population, int first)
    {
        double[] escapees = new double[population + 1];
        double[] byInfected = new double[population + 2];
        byInfected[first] = 1;
        for (int susceptible = population - first; susceptible >= 0; susceptible--)
        {
            double infection = 3.0 * susceptible / ((3.0 * susceptible) + population);
            for (int infected = population - susceptible; infected > 0; infected--)
            {
                double here = byInfected[infected] > 1e-100 ? byInfected[infected] : 0;
                byInfected[infected + 1] = infection * here;
                byInfected[infected - 1] += (1 - infection) * here;
            }

            escapees[susceptible] = byInfected[0];
            byInfected[0] = byInfected[1] = 0;
        }

        return escapees;
    }

    /// <summary>One state by time and replicate, after checking that the method meant was the one used.</summary>
    private static (double[][] Values, int DiedOut) Draw(
        string text,
        string state,
        double[] times,
        int replicates,
        bool leaps
    )
    {
        var model = Inline(text);
        var chain = new OutbreakChain(model, model.Definition.InputValues(), times[^1], default)
        {
            NeverLeaps = !leaps,
        };
        var plan = new OutbreakPlan(chain, Chance.AllOutbreaks, 1, times, [new ExpressionGraph().Symbol(state)]);
        using var runner = new OutbreakRunner(plan);
        double[][] values = [.. times.Select(_ => new double[replicates])];
        int diedOut = 0;
        for (int replicate = 0; replicate < replicates; replicate++)
        {
            diedOut += runner.Run(replicate, default);
            foreach (var (row, value) in runner.Read()[0].Index())
                values[row][replicate] = value;
        }

        Assert.Equal(leaps, runner.Leaps > replicates);
        Assert.DoesNotContain(values.SelectMany(row => row), count => count < 0 || !double.IsInteger(count));
        return (values, diedOut);
    }

    private static void AssertNear(double expected, double actual, double standardError) =>
        Assert.InRange(actual, expected - (Errors * standardError), expected + (Errors * standardError));

    private static void AssertShare(double chance, int count, int trials) =>
        AssertNear(chance, (double)count / trials, Math.Sqrt(chance * (1 - chance) / trials));

    private static void AssertMean(double mean, double[] values) =>
        AssertNear(mean, values.Mean(), Math.Sqrt(values.Variance() / values.Length));

    private static void AssertBinomial(double trials, double chance, double[] values)
    {
        double variance = trials * chance * (1 - chance);
        double kurtosis = (1 - (6 * chance * (1 - chance))) / variance;
        AssertMean(trials * chance, values);
        AssertNear(1, values.Variance() / variance, Math.Sqrt((2 + kurtosis) / values.Length));
    }

    private static void AssertDistribution(Func<double, double> cumulative, double[] values)
    {
        int seen = 0;
        double farthest = 0;
        foreach (var (value, count) in values.CountBy(value => value).OrderBy(entry => entry.Key))
        {
            seen += count;
            farthest = Math.Max(farthest, Math.Abs(((double)seen / values.Length) - cumulative(value)));
        }

        Assert.InRange(farthest * Math.Sqrt(values.Length), 0, Distance);
    }
}
