namespace Epident.Tests.Structural;

/// <summary>Inputs, regions, and the parts of the language that only the numerical test can follow.</summary>
public class InputTests
{
    private const string Start = "\nparam g = 0.2\nS(0) = 100\nI(0) = 1\nI -> : g*I\nobserve I ~ normal(0.2)";

    [Theory]
    // A constant input could not tell a from b, nor a polynomial one a from its square.
    [InlineData("input u\nx' = a*u + b*u^2 + c\nobserve x", "a, b, c", "", "")]
    [InlineData("input u\nx' = b*u - a*x\nobserve y = k*x", "a, k*b", "", "b, k")]
    [InlineData("input u\nx' = u - a*x\nz' = x - b*z\nobserve z", "a + b, a*b", "a, b", "")]
    [InlineData("input u\ninput v\nx' = a*u + b*v\nobserve x", "a, b", "", "")]
    [InlineData("input u\nx' = v*u/(K + u) - a*x\nobserve x", "v, K, a", "", "")]
    [InlineData("input T\nS -> I : b*exp(a*T)*S*I\nI -> : g*I\nobserve I", "a, b, g", "", "")]
    [InlineData("input u\nx' = if(t < 3, a, b)*u\nobserve x", "a, b", "", "")]
    [InlineData("input tested\nx' = -a*x\nobserve y = tested*x ~ binomial(tested)", "a, x(0)", "", "")]
    public void AnInputVariesFreely(string text, string global, string local, string unidentifiable)
    {
        var result = Model.Parse(text).Structural(300);
        Assert.Null(result.NonRationalTerm);
        Expect.Verdicts(result, global, local, unidentifiable);
    }

    // The three outer pools can be taken in any order.
    [Fact]
    public void BilirubinHasATwinForEachOrderOfItsPools()
    {
        var model = Expect.PaperModel("bilirubin");
        model = model.With(model.Unknowns.Select((unknown, i) => KeyValuePair.Create(unknown.Name, (2 + i) / 10.0)));
        var result = model.Structural(300);
        Expect.Verdicts(result, "k01, k12 + k13 + k14, k21 + k31 + k41", "k12, k21");
        var twins = result.Twins();
        Assert.Equal((6, 5), (result.Solutions, twins.Count));
        Assert.All(twins, twin => Assert.True(twin.Confirmed));
    }

    // The benchmarks of StructuralIdentifiability.jl list b, s, N and a + g as identifiable.
    [Fact]
    public void SliqrAgreesWithItsSource() =>
        Expect.Verdicts(Expect.PaperModel("sliqr").Structural(300, combinations: false), "b, s, N, a + g", "a, g, e");

    [Fact]
    public void AnInputThatHardlyVariesGetsAWarning() =>
        Assert.Contains(
            "vary freely",
            Assert.Single(Model.Parse("input u = 0, 1 at 5, 10\nx' = a*u + b*u^2\nobserve x").Structural().Warnings)
        );

    [Fact]
    public void TwoExperimentsShowWhatNeitherDoes()
    {
        var result = Model
            .Parse("group run = low, high\nknown dose[run] = 1, 2\nx[run]' = -(a + b*dose[run])*x[run]\nobserve x[run]")
            .Structural();
        Expect.Verdicts(result, "a, b");
        Assert.Equal(["low", "high"], result.Experiments.Select(one => one.Name));
        Assert.All(result.Experiments, one =>
            Assert.Equal((false, "a b"), (one.IsEnough, string.Join(' ', one.Lacks)))
        );
    }

    [Fact]
    public void SaysWhichExperimentAloneWouldDo()
    {
        var model = Model.Parse("x' = -a^2*x\nz' = -a*z\nobserve x\nobserve z");
        Assert.Equal(
            [("x", false), ("z", true)],
            model.Structural().Experiments.Select(one => (one.Name, one.IsEnough))
        );
        Assert.Empty(Model.Parse("x' = -a*x\nz' = -b*z\nobserve x\nobserve z").Structural().Experiments);
    }

    // Rescaling a group changes the next-generation matrix, but not its eigenvalues.
    [Fact]
    public void R0OfThreeGroupsSurvivesTheirUnderReporting()
    {
        var model = Model.Parse(
            """
            group age = young, adult, old
            S[age] -> I[age] : sum(b in age, c[age, b]*I[b])*S[age]
            I[age] -> : g*I[age]
            infected I
            observe y[age] = k[age]*I[age]
            """
        );
        Assert.Equal(Verdict.AtLeastLocal, model.Structural(0).Verdicts["R0"]);
    }

    [Theory]
    [InlineData("curve b = 0.003, 0.005, 0.004 at 0, 10, 20 smooth\nS -> I : b*S*I", "b[10]", Verdict.AtLeastLocal)]
    [InlineData("param w = 0.5\nS -> I : 0.005*if(mod(t, 7) < 5, 1, w)*S*I", "w", Verdict.AtLeastLocal)]
    [InlineData(
        "param e = 2\ninput u = 1, 3, 2 at 5, 10, 30\nS -> I : 0.004*S*I\nat 8: -> S : e*u",
        "e",
        Verdict.AtLeastLocal
    )]
    [InlineData("param e = 1\ninput u = 1, 3, 2 at 5, 10, 30\nS -> I : 0.002*e*u*S*I", "e", Verdict.Global)]
    [InlineData("curve b = 0.003, 0.005 at 0, 10\nS -> I : b*S*I\nat 15: S -> : S/5", "b[10]", Verdict.Global)]
    [InlineData(
        "group r = p, q\nparam b[r] = 0.004\nS -> I : b[p]*S*I\nx' = -b[q]*x\nx(0) = 9\nobserve x ~ normal(0.1)",
        "b[q]",
        Verdict.Global
    )]
    public void ACheckTakesEachPartOfTheLanguage(string lines, string name, Verdict verdict)
    {
        var model = Model.Parse(lines + Start);
        var report = model.Check(
            model.Synthesize(Times.Range(1, 30)),
            new CheckOptions { Seconds = 600, FindingsOnly = true }
        );
        Assert.Equal(verdict, report[name].Structural);
        Assert.Equal(verdict == Verdict.Global, report.Structural!.NonRationalTerm is null);
    }

    [Fact]
    public void TheNumericalTestMakesUpAnInputAndReachesALateMove()
    {
        var result = Model
            .Parse("input u\nx' = a*u + b*u^2 + c*abs(x)/x\nat 5000: -> x : n\nobserve y = k*x")
            .Structural();
        Assert.NotNull(result.NonRationalTerm);
        Assert.Equal((5, Verdict.AtLeastLocal), (result.Rank, result["n/a"]));
    }
}
