namespace Epident.Tests.Structural;

/// <summary>The structural claims of the SEIR, EAIHRD and SEIARD papers.</summary>
public class PaperTests
{
    private const string Seir = "S -> E : beta*S*I\nE -> I : gamma*E\nI -> R : alpha*I\nC' = beta*S*I\n";
    private const string SeirStart = "S(0) = 990\nE(0) = 0\nI(0) = 10\nR(0) = 0\nC(0) = 10\n";

    // Table 1 of Saucedo and others, Comparative analysis of practical identifiability methods for an SEIR model.
    [Theory]
    [InlineData("observe I", "beta", "gamma, alpha", 2)]
    [InlineData(SeirStart + "observe I", "beta, gamma, alpha", "", 1)]
    [InlineData("observe C", "", "beta, gamma, alpha", 2)]
    [InlineData(SeirStart + "observe C", "beta, gamma, alpha", "", 1)]
    public void SeirWithAndWithoutInitialValues(string rest, string global, string local, int solutions)
    {
        var result = Model.Parse(Seir + rest).Structural(combinations: false);
        Expect.Verdicts(result, global, local);
        Assert.Equal(solutions, result.Solutions);
        Assert.InRange(result.Probability!.Value, 1 - 1e-6, 1 - 1e-15);
    }

    // Section II B 1 and Table II of Chen and others, Practical identifiability and parameter estimation of compartmental epidemiological models.
    [Fact]
    public void SeirHasATwinWithNegativeRecovered()
    {
        var model = Model.Parse(
            """
            known N = 9039
            param beta = 0.45
            param sigma = 1/3
            param gamma = 0.1
            param S(0) = 8485
            param E(0) = 500
            param I(0) = 50
            S -> E : beta*S*I/N
            E -> I : sigma*E
            I -> R : gamma*I
            R(0) = N - S(0) - E(0) - I(0)
            observe I
            """
        );
        var result = model.Structural();
        Expect.Verdicts(result, "beta, I(0)", "gamma, sigma, S(0), E(0), R(0)");
        Assert.Equal(2, result.Solutions);
        Assert.True(result.CombinationsComplete);
        Assert.Subset(
            result.Combinations.Select(combination => combination.Expression).ToHashSet(),
            new HashSet<string> { "beta", "sigma + gamma", "sigma*gamma" }
        );

        var twin = Assert.Single(result.Twins());
        Expect.Values(twin, 1e-14, ("beta", 0.45), ("sigma", 0.1), ("gamma", 1.0 / 3), ("I(0)", 50));
        Assert.Equal(
            [28283, 1783, -21078],
            new[] { "S", "E", "R" }.Select(state => Math.Round(twin.Simulate([0])[state][0]))
        );
        Assert.Equal(["R(0) is negative"], twin.Problems);
        Expect.SameData(model, twin, 100);
    }

    [Fact]
    public void OfEaihrdsParametersOnlyR1IsIdentifiable()
    {
        var result = Expect.PaperModel("eaihrd").Structural();
        Expect.Verdicts(
            result,
            "r1, r3 + d, a + s + r2 + h",
            "a + s, r2 + h, a*c1/(h*s*d), c2/(h*d)",
            "a, s, r2, r3, h, d, c1, c2"
        );
        Assert.Equal((12, 15, null), (result.Rank, result.Model.Unknowns.Count, result.Solutions));
        Assert.Contains(result.Combinations, combination =>
            combination is { Expression: "a + s", Verdict: Verdict.Local }
        );
    }

    [Fact]
    public void Model4thAHasTheTwinOfTableI()
    {
        var model = Expect.PaperModel("4tha");
        var result = model.Structural(combinations: false);
        Expect.Verdicts(result, "R3, alpha, r1, F + R2, F*R2, (F - r1)/C1, R2 - C2*(F - r1)/C1", "F, R2, C1, C2, A(0)");
        Assert.Equal(2, result.Solutions);

        double f = model["F"],
            r2 = model["R2"],
            r1 = model["r1"],
            c1 = model["C1"];
        var twin = Assert.Single(result.Twins(times: Times.Range(1, 90)));
        Expect.Values(
            twin,
            1e-12,
            ("F", r2),
            ("R2", f),
            ("C1", c1 * (r2 - r1) / (f - r1)),
            ("C2", model["C2"] + c1 * (f - r2) / (f - r1)),
            (
                "A(0)",
                (f - r1) / (r2 - r1) * model["A(0)"]
                    + (f - r2) / (r1 - r2) * (model["D2(0)"] + model["R3"] * model["D1(0)"])
            )
        );
        Expect.SameData(model, twin, 90);
    }

    // Deva and others, Interpretability of epidemiological models, call this model unidentifiable.
    [Fact]
    public void SeiardHasFullRankAndOneTwin()
    {
        var model = Expect.PaperModel("seiard");
        var result = model.Structural(combinations: false);
        Expect.Verdicts(result, "P_fatal, T_fatal, T_recov", "beta, T_inc, T_inf, E0, I0");
        Assert.Equal((8, 2), (result.Rank, result.Solutions));
        var twin = Assert.Single(result.Twins());
        Expect.Values(
            twin,
            2e-6,
            ("beta", 0.323529),
            ("T_inc", 6.6),
            ("T_inf", 5.1),
            ("E0", 1.227273),
            ("I0", 0.772727)
        );
        Assert.Empty(twin.Problems);
        Expect.SameData(model, twin, 400);
    }

    [Fact]
    public void EarlySeiardIsUnidentifiableUntilDurationsAreFixed()
    {
        var early = Model.Parse(Expect.PaperModel("seiard").Text.Replace("beta*I*S/N", "beta*I"));
        var result = early.Structural();
        Expect.Verdicts(
            result,
            "P_fatal, T_fatal, T_recov, 1/T_inc + 1/T_inf, (1/T_inf - beta)/T_inc",
            "",
            "beta, T_inc, T_inf, E0, I0"
        );
        Assert.Contains(result.Combinations, combination => combination.Expression == "(T_inc + T_inf)/(T_inc*T_inf)");
        Assert.Equal(1, early.Fix("T_inc", "T_inf", "T_fatal").Structural().Solutions);
    }
}
