using Epident.Algebra;
using Epident.StructuralAnalysis;

namespace Epident.Tests.Structural;

/// <summary>Models whose input-output equations are too many or too long to find, and the means that decide them.</summary>
public class HardModelTests
{
    private static string ObservedChain =>
        "x1' = -vm*x1/(km + x1) - p1*x1\nobserve x1\n"
        + string.Concat(Enumerable.Range(2, 19).Select(i => $"x{i}' = p{i - 1}*x{i - 1} - p{i}*x{i}\nobserve x{i}\n"));

    [Fact]
    public void AChainThatIsObservedThroughoutIsGlobal()
    {
        var result = Model.Parse(ObservedChain).Structural();
        Assert.Equal(42, result.Verdicts.Values.Count(verdict => verdict == Verdict.Global));
        Assert.Equal((1, true), (result.Solutions, result.CombinationsComplete));
    }

    [Fact]
    public void RunningOutCostsOnlyTheHardUnknowns()
    {
        var model = Expect.PaperModel("pharm").Add("z' = -easy*z", "observe z");
        var analysis = Analyse(model);
        var budget = Budget.Unlimited();
        budget.Attempt(30_000_000, () => analysis.FindSolutions(budget));
        Verdict On(string name) => analysis.Judge(analysis.Expressions.Symbol(name));
        Assert.Null(analysis.Points);
        Assert.Equal((Verdict.Global, Verdict.Global, Verdict.AtLeastLocal), (On("easy"), On("x0(0)"), On("kc")));
    }

    // The benchmarks of StructuralIdentifiability.jl find every unknown global. The equation has thousands of terms.
    [Fact]
    public void ThePharmacokineticModelHasOneSolution() =>
        Assert.Equal(1, Expect.PaperModel("pharm").Structural(300, combinations: false).Solutions);

    [Theory]
    [InlineData("x' = a*x - b*x*z\nz' = c*x*z - d*z\nobserve x", true)]
    [InlineData("S -> I : b*S*I\nI -> : g*I\n-> S : m\nobserve I", true)]
    // One experiment cannot tell a from z, though two could.
    [InlineData("x' = (a + x)*(z + x)\nz' = 0\nobserve x", false)]
    // x^2 + z^2 is conserved, as are x*z^7 and the total.
    [InlineData("x' = a*z\nz' = -a*x\nobserve x", false)]
    [InlineData("x' = 7*a*x\nz' = -a*z\nobserve y = x + z", false)]
    [InlineData("S -> I : b*S*I\nI -> S : g*I\nobserve I", false)]
    [InlineData("x' = a*x - b*x*z\nz' = c*x*z - d*z\nz(0) = 1\nobserve x", false)]
    public void OneExperimentStandsForManyOnlyIfNothingIsConserved(string text, bool proven)
    {
        var analysis = Analyse(Model.Parse(text));
        var (system, point, budget) = (analysis.System, analysis.Rank.Point, Budget.Unlimited());
        var signals = new RelationSearch(system, point, new Random(1), budget).Independent;
        Assert.Equal(proven, DenseOrbit.IsProven(system, signals, point, new Random(1), budget));
    }

    // By hand, y*y'' - y'^2 + b*y^2*y' + b*g*y^3 = 0.
    [Theory]
    [InlineData(new[] { 0, 0, 0 }, true)]
    [InlineData(new[] { 0, 0, 1 }, true)]
    [InlineData(new[] { 1, 1 }, true)]
    [InlineData(new[] { 0, 2 }, true)]
    [InlineData(new[] { 0, 0, 0, 0 }, false)]
    [InlineData(new[] { 2, 2 }, false)]
    [InlineData(new[] { 1, 2 }, false)]
    public void DegreeBoundsHoldAnEquationTightly(int[] orders, bool possible)
    {
        var analysis = Analyse(Model.Parse("S -> I : b*S*I\nI -> : g*I\nobserve I"));
        var (system, point, budget) = (analysis.System, analysis.Rank.Point, Budget.Unlimited());
        var circuit = new SignalDependence(system, point, new Random(1), budget).Circuits(system.Outputs).Single();
        Assert.Equal([0, 1, 2], circuit.Signals.Select(signal => signal.Order));
        Assert.Equal(possible, new DegreeBounds(system, point, circuit, new Random(1), budget).Find()(orders));
    }

    [Fact]
    public void GoodwinsOscillatorGetsAShortGrowthRate()
    {
        var goodwin = Model.Parse(
            """
            x1' = -b*x1 + 1/(c + x4)
            x2' = alpha*x1 - beta*x2
            x3' = gamma*x2 - delta*x3
            x4' = sigma*x4*(gamma*x2 - delta*x3)/x3
            observe x1
            """
        );
        var result = goodwin.Structural(300);
        Assert.True(result.CombinationsComplete);
        Assert.Contains("(beta*x3(0) + gamma*x2(0))/x3(0)", result.Combinations.Select(one => one.Expression));
        Assert.All(result.Combinations, one => Assert.InRange(one.Expression.Length, 1, 32));
    }

    [Fact]
    public void AModelTooLargeToBoundHasNoProbability()
    {
        string chain = string.Concat(
            Enumerable.Range(1, 40).Select(i => $"x{i}' = -p{i}*x{i}*x{i - 1}\nobserve x{i}\n")
        );
        var result = Model.Parse($"x0' = -x0\nx0(0) = 1\n{chain}").Structural(combinations: false);
        Assert.Equal((1, null, null), (result.Solutions, result.Probability, result.NonRationalTerm));
    }

    private static ExactAnalysis Analyse(Model model)
    {
        var expressions = new ExactExpressions(model);
        return new(expressions, expressions.Outputs, 1, Budget.Unlimited());
    }
}
