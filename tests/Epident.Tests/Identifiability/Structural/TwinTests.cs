namespace Epident.Tests.Structural;

public class TwinTests
{
    private const string UnderReported = """
        param beta = 0.0005
        param gamma = 0.2
        param k = 0.25 in [0, 1]
        param S(0) = 1000
        param I(0) = 4
        S -> I : beta*S*I
        I -> : gamma*I
        derive R0 = beta*S(0)/gamma
        observe y = k*I
        """;

    private const string Exchange =
        "param a = 0.3 in [0, 0.5]\nparam b = 0.7\nx' = -(a + b)*x\nz' = -a*b*z\nx(0) = 1\nz(0) = 1\nobserve x\nobserve z";

    [Fact]
    public void MarksATwinThatIsOutOfBounds()
    {
        var twin = Assert.Single(Model.Parse(Exchange).Structural().Twins());
        Assert.Equal((0.7, 0.3), (twin["a"], twin["b"]));
        Assert.Equal(["a is above 0.5"], twin.Problems);
    }

    [Fact]
    public void TakesValuesWithEveryDigit()
    {
        var model = Expect.PaperModel("seiard");
        var values = model.Unknowns.ToDictionary(
            unknown => unknown.Name,
            unknown => unknown.Value!.Value * Math.PI / 3
        );
        var twin = Assert.Single(model.Structural(combinations: false).Twins(values));
        Expect.Values(
            twin,
            1e-14,
            ("T_inc", values["T_inf"]),
            ("beta", values["beta"] * values["T_inf"] / values["T_inc"])
        );
        Expect.SameData(model.With(values), twin, 300);
    }

    [Fact]
    public void FindsIrrationalTwins()
    {
        // a^3 - 7a = -6.1875 has the roots 1.5 and (-1.5 ± sqrt(21.25))/2, by division.
        var twins = Model.Parse("param a = 1.5\nx' = (a^3 - 7*a)*x\nx(0) = 1\nobserve x").Structural().Twins();
        Assert.Equal(2, twins.Count);
        Expect.Values(twins[0], 1e-12, ("a", (-1.5 - Math.Sqrt(21.25)) / 2));
        Expect.Values(twins[1], 1e-12, ("a", (-1.5 + Math.Sqrt(21.25)) / 2));
        Assert.Equal(
            [
                ["a is negative"],
                [],
            ],
            twins.Select(twin => twin.Problems)
        );
    }

    [Fact]
    public void OnlyCountsComplexTwins()
    {
        var twins = Model.Parse("param a = 0.5\nx' = -a^3*x\nx(0) = 1\nobserve x").Structural().Twins();
        Assert.Equal((0, true), (twins.Count, twins.Complete));
        Assert.StartsWith("2 more solutions are complex", Assert.Single(twins.Notes));
    }

    [Fact]
    public void SaysSoWhenTheTwinIsTheOriginal()
    {
        var twins = Model.Parse(Exchange).With("b", 0.3).Structural().Twins();
        Assert.Empty(twins);
        Assert.Contains("special", Assert.Single(twins.Notes));
    }

    [Fact]
    public void SaysSoWhenSpecialValuesHideEverything()
    {
        var twins = Model.Parse("param a = 0.5\nparam x(0) = 0\nx' = -a^2*x\nobserve x").Structural().Twins();
        Assert.False(twins.Complete);
        Assert.Contains("continuum", Assert.Single(twins.Notes));
    }

    [Fact]
    public void ValuesWithOtherDataAreNotConfirmed()
    {
        var model = Model.Parse(Exchange);
        var maker = new StructuralAnalysis.TwinMaker(model, new(model), null, [1, 2], Algebra.Budget.Unlimited());
        var wrong = maker.Make([0.3, 0.701]);
        Assert.False(wrong.Confirmed);
        Assert.Equal(1 - Math.Exp(-0.001), wrong.Mismatch, 1e-6);
    }

    // Without combinations, the family is followed on simulated outputs.
    [Theory]
    [InlineData(true, 1e-10)]
    [InlineData(false, 1e-4)]
    public void AFamilyFollowsTheScaling(bool combinations, double tolerance)
    {
        var model = Model.Parse(UnderReported);
        var family = model.Structural(combinations: combinations).Family("k");
        Assert.Equal((8, true, 0.0625, 1), (family.Count, family.Complete, family[0]["k"], family[^1]["k"]));
        Assert.All(family, twin =>
        {
            double scale = twin["k"] / 0.25;
            Expect.Values(
                twin,
                tolerance,
                ("beta", 0.0005 * scale),
                ("gamma", 0.2),
                ("S(0)", 1000 / scale),
                ("I(0)", 4 / scale),
                ("R0", 2.5)
            );
            Expect.SameData(model, twin, 60);
        });
        Assert.Equal(9, family.ToDataFrame().Rows.Count);
    }

    [Fact]
    public void AFamilyStopsWhereItCannotGoOn()
    {
        var family = Model
            .Parse("param a = 0.6\nparam b = 0.8\nx' = -(a^2 + b^2)*x\nx(0) = 1\nobserve x")
            .Structural()
            .Family("a", [0.28, 0.96, 1.5]);
        Assert.Equal([0.96, 0.28], family.Select(twin => Math.Round(twin["b"], 9)));
        Assert.False(family.Complete);
        Assert.Contains("a = 1.5", Assert.Single(family.Notes));
    }

    [Fact]
    public void TheNumericalTestGivesFamiliesButNoTwins()
    {
        var result = Model
            .Parse("param b = 1\nparam c = 1\nx' = -b*exp(c - t)*abs(x)\nx(0) = 1\nobserve x")
            .Structural();
        Expect.Values(Assert.Single(result.Family("b", [2])), 1e-4, ("c", 1 - Math.Log(2)));
        Assert.False(result.Twins().Complete);
        Assert.False(result.Cures().Complete);
    }

    [Fact]
    public void NamesTheCauseOfBadInput()
    {
        var result = Model.Parse(UnderReported).Structural();
        static void Refuses(string cause, Func<object> question) =>
            Assert.Contains(cause, Assert.ThrowsAny<InputException>(question).Message);
        Refuses("'gamma' is global", () => result.Family("gamma"));
        Refuses("Did you mean 'beta'", () => result.Family("bta"));
        Refuses("finite values", () => result.Family("k", [double.NaN]));
        Refuses("no unknown 'z'", () => result.Twins([new("z", 1)]));
        Refuses("finite number", () => result.Twins([new("k", double.NaN)]));
        Refuses("Times must increase", () => result.Twins(times: [2, 1]));
        Refuses("'a' has no value", () => Model.Parse("x' = -a^2*x\nobserve x").Structural().Twins());
    }
}
