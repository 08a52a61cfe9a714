namespace Epident.Tests.Structural;

public class RepairTests
{
    private const string Sir = """
        known N = 1e6
        param beta = 0.5 in [0.1, 2]
        param gamma = 0.2
        param k = 0.1 in [0.01, 1]
        param S(0) = 9e5
        param I(0) = 100
        S -> I : beta*S*I/N
        I -> R : gamma*I   # recovery
        derive ratio = beta/gamma
        derive Re = ratio*S(0)/N
        observe y = k*I
        """;

    private const string Seir = """
        known N = 1e6
        param beta = 0.5
        param sigma = 0.3
        param gamma = 0.2
        param rho = 0.1 in [0, 1]
        param S0 = 9e5 in [0, 1e6]
        param E0 = 50
        param I0 = 20
        S -> E : beta*S*I/N
        E -> I : sigma*E
        I -> R : gamma*I
        C' = sigma*E
        S(0) = S0
        E(0) = E0
        I(0) = I0
        C(0) = 0
        R(0) = 0
        observe cases = rho*increase(C) ~ poisson
        """;

    // Eq. 4 of D'Silva and Eisenberg. They scale every state by delta1*delta2 more, which is itself identifiable.
    [Fact]
    public void FindsTheRescalingOfTheEbolaPaper()
    {
        var repaired = Expect.PaperModel("ebola").Structural(0).Reparametrise();
        Assert.Equal((RepairMethod.Scaling, true), (repaired.Method, repaired.Confirmed));
        Assert.Equal(
            ["beta1*N", "beta2*delta1*N", "betaF*N", "delta1*delta2", "k*N"],
            repaired.Definitions.Values.Where(text => !text.Contains("(0)"))
        );
        Assert.Contains("I2 = I2/(delta1*N)", repaired.Model.Text);
        Assert.Contains("\nI1 -> I2 : gamma1*I1\nI2 -> F : delta1_delta2*gamma2*I2\n", repaired.Model.Text);
        Assert.Equal(14, repaired.Model.Unknowns.Count);
    }

    [Fact]
    public void CarriesValuesBoundsAndComments()
    {
        var repaired = SameData(Model.Parse(Sir.Replace("param I(0)", "param R(0) = 7\nparam I(0)")), 100);
        var beta = repaired.Model.Unknowns.Single(unknown => unknown.Name == "beta_per_k");
        Assert.Equal((5, 0.1, 200), (beta.Value, beta.Lower, beta.Upper));
        Assert.Contains("param S(0) = 90000  # k*S(0)", repaired.Model.Text);
        Assert.Contains("I -> R : gamma*I   # recovery", repaired.Model.Text);
        Assert.Contains("R(0) = 7  # cannot affect the data", repaired.Model.Text);
        Assert.Equal(1, repaired.Model.Structural().Solutions);
    }

    [Fact]
    public void KeepsOnlyTheDerivedQuantitiesThatTheDataDetermine()
    {
        var model = Model.Parse(Sir);
        var repaired = model.Structural().Reparametrise();
        Assert.Equal(["Re"], repaired.Model.Derived);
        Assert.Equal(model["Re"], repaired.Model["Re"], 1e-12);
        Assert.Contains("ratio", Assert.Single(repaired.Warnings));
    }

    [Fact]
    public void DropsAComputedR0ThatTheDataDoNotDetermine()
    {
        var model = Model.Parse("x -> : a*x\n-> x : b*x\ninfected x\nderive twice = 2*R0\nobserve x");
        var repaired = model.Structural().Reparametrise();
        Assert.True(repaired.Confirmed);
        Assert.Empty(Model.Parse(repaired.Model.Text).Derived);
    }

    [Fact]
    public void UnderReportedSeirCanBeFittedAtOnce()
    {
        var model = Model.Parse(Seir);
        var repaired = SameData(model, 150);
        Assert.Equal(["beta/rho", "rho*S0", "rho*E0", "rho*I0"], repaired.Definitions.Values);
        var fit = repaired.Model.Fit(model.Synthesize(Times.Range(1, 150)), starts: 1);
        var truth = repaired.Model;
        Assert.Equal(truth["rho_S0"], fit.Estimates["rho_S0"], 0.2 * truth["rho_S0"]);
    }

    [Fact]
    public void RepairsEarlySeiard()
    {
        var early = Model.Parse(Expect.PaperModel("seiard").Text.Replace("beta*I*S/N", "beta*I"));
        var repaired = SameData(early, 28);
        Assert.Equal((RepairMethod.Combinations, 7), (repaired.Method, repaired.Model.Unknowns.Count));
    }

    [Fact]
    public void RepairsEaihrdAtThePapersValues()
    {
        var model = Expect
            .PaperModel("eaihrd")
            .With(
                ("N", 1),
                ("a", 0.25),
                ("s", 0.22),
                ("h", 0.05),
                ("d", 0.04),
                ("r1", 0.145),
                ("r2", 0.13),
                ("r3", 0.064)
            )
            .With(("c1", 0.08), ("c2", 0.35), ("E(0)", 2.5e-5), ("A(0)", 1e-4), ("I(0)", 1e-5), ("H(0)", 3.5e-7))
            .With(("R(0)", 0), ("D(0)", 4e-8));
        var repaired = SameData(model, 90);

        // As many as the paper's model 4thA has, with its F, R2 and R3.
        Assert.Equal((RepairMethod.Combinations, 12), (repaired.Method, repaired.Model.Unknowns.Count));
        Assert.Superset(
            new HashSet<string> { "a + s", "h + r2", "d + r3" },
            repaired.Definitions.Values.Select(Sorted).ToHashSet()
        );
        static string Sorted(string sum) => string.Join(" + ", sum.Split(" + ").Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("x' = -(a + b)*x\nobserve x", RepairMethod.Combinations, "a + b")]
    [InlineData("x' = -a^2*b^3*x\nobserve x", RepairMethod.Scaling, "a^(2/3)*b")]
    [InlineData("param p = 0.8\nC' = r*C^p\nobserve y = k*C", RepairMethod.Scaling, "r*k^(1 - p)")]
    [InlineData("S -> I : if(t < 5, b1, b2)*S*I\nI -> : g*I\nobserve y = k*I", RepairMethod.Scaling, "b2/k")]
    [InlineData("S -> I : b*exp(-m*I)*S*I\nI -> : g*I\nobserve y = k*I", RepairMethod.Scaling, "m/k")]
    [InlineData("x' = -(a + b)*(2 + cos(t + c))*x\nobserve x", RepairMethod.Combinations, "a + b")]
    // Only the numerical test can judge this one.
    [InlineData("param p = 1.5\nx' = r*t^p\nobserve y = k*x", RepairMethod.Scaling, "r*k")]
    [InlineData("x0 -> : a*x0\nx0 -> x1 : b*x0\nx1 -> x0 : c*x1\nobserve x0", RepairMethod.Combinations, "a*c")]
    public void NeedsNoValues(string text, RepairMethod method, string definition)
    {
        var repaired = Model.Parse(text).Structural().Reparametrise();
        Assert.Equal((method, true), (repaired.Method, repaired.Confirmed));
        Assert.Contains(definition, repaired.Definitions.Values);
        Assert.Empty(Model.Parse(repaired.Model.Text).Warnings);
    }

    [Fact]
    public void HoldsTheReportingRateWherePriorImmunityHidesTheScaling()
    {
        const string Start = "param I0 = 20\nparam immune = 1e5\nS(0) = N - I0 - immune\nI(0) = I0\nR(0) = immune";
        var model = Model.Parse(Sir.Replace("param S(0) = 9e5", Start).Replace("param I(0) = 100", ""));
        Assert.Contains("beta/k", SameData(model, 100).Definitions.Values);
    }

    [Fact]
    public void MembersAndKnotsKeepTheirNames()
    {
        var model = Model.Parse(
            """
            group region = north, south
            param k[region] = 0.5, 0.25 in [0, 1]
            curve b[region] = 0.003 at 0, 30
            param S[region](0) = 100
            param I[region](0) = 1
            S[region] -> I[region] : b[region]*S[region]*I[region]
            I[region] -> : I[region]/5
            at 10: S[region] -> : S[region]/10
            observe y[region] = k[region]*I[region]
            """
        );
        var repaired = SameData(model, 60);
        Assert.Equal("b[south,30]/k[south]", repaired.Definitions["b[south,30]"]);
        Assert.Equal(0.012, repaired.Model["b[south,30]"], 1e-15);
    }

    [Fact]
    public void SaysWhenItCanOnlyFix()
    {
        var repaired = SameData(
            Model.Parse("param a = 0.3\nparam b = 0.4\nx' = -(a^2 + b^2)*x\nx(0) = 1\nobserve x"),
            10
        );
        Assert.Equal(RepairMethod.Fixing, repaired.Method);
        Assert.Equal(["a"], repaired.Fixed);
        Assert.Contains("fixed instead", Assert.Single(repaired.Warnings));
    }

    [Fact]
    public void ACheckOffersIt()
    {
        var model = Model.Parse(Sir.Replace("k*I", "k*I ~ poisson") + "\nR(0) = 0");
        var report = model.Check(
            model.Synthesize(Times.Range(2, 100, 2)),
            new CheckOptions { Seconds = 600, Replicates = 40 }
        );
        Assert.Contains(report.Advice, advice => advice.Contains("beta/k") && advice.Contains("--reparametrise"));
    }

    [Fact]
    public void LeavesAnIdentifiableModelAsItIs()
    {
        var model = Model.Parse("x' = -a*x\nobserve x");
        var repaired = model.Structural().Reparametrise();
        Assert.Equal((RepairMethod.None, model.Text), (repaired.Method, repaired.Model.Text));
    }

    /// <summary>Reads the new text afresh and simulates it, apart from the result's own check.</summary>
    private static Reparametrisation SameData(Model model, double until)
    {
        var repaired = model.Structural(300, combinations: false).Reparametrise();
        Assert.True(repaired.Confirmed);
        var again = Model.Parse(repaired.Model.Text);
        Assert.DoesNotContain(Verdict.Unidentifiable, again.Structural(0).Verdicts.Values);
        var times = Times.Range(until / 20, until, until / 20);
        Simulation own = model.Simulate(times),
            other = again.Simulate(times);
        foreach (string name in model.Observables)
            Assert.All(own[name].Zip(other[name]), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-5 * own[name].Max())
            );
        return repaired;
    }
}
