namespace Epident.Tests.Structural;

public class CureTests
{
    private const string Seir = "S -> E : beta*S*I\nE -> I : sigma*E\nI -> : gamma*I\nobserve I";

    [Theory]
    [InlineData(
        "S -> I : beta*S*I\nI -> : gamma*I\nobserve y = k*I",
        "fix beta; fix k; fix S(0); fix I(0); observe S; observe I"
    )]
    [InlineData(Seir, "fix sigma; fix gamma; fix S(0); fix E(0); observe S; observe E")]
    [InlineData("x' = -a*b*c*x\nobserve x", "fix a, b; fix a, c; fix b, c")]
    [InlineData("x -> z : a*x\nz -> : b*z\nobserve x", "fix b; observe z")]
    [InlineData("x' = -a*x\nobserve x", "")]
    public void FindsEverySmallestCure(string text, string expected)
    {
        var cures = Model.Parse(text).Structural(combinations: false).Cures();
        Assert.Equal(expected, string.Join("; ", cures));
        Assert.True(cures.Complete);
    }

    [Theory]
    [InlineData("S -> E : beta*S*I\nE -> I : sigma*E\nI -> : gamma*I\nobserve y = k*I")]
    [InlineData("T' = lambda - rho*T - beta*T*V\nU' = beta*T*V - delta*U\nV' = N*delta*U - c*V\nobserve V")]
    public void EachCureDoesWhatItSaysWhenWrittenIntoTheModel(string text)
    {
        var model = Model.Parse(text);
        var cures = model.Structural(combinations: false).Cures();
        Assert.Equal([Verdict.Local, Verdict.Global], cures.Select(cure => cure.Verdict).Distinct().Order());
        Assert.All(cures, cure =>
        {
            var cured = Model.Parse(
                model.Fix([.. cure.Fix]).Text + string.Concat(cure.Observe.Select(state => $"\nobserve {state}"))
            );
            Assert.Equal(cure.Verdict, cured.Structural(combinations: false).Verdicts.Values.Min());
        });
    }

    [Fact]
    public void CuresOneQuantity()
    {
        var result = Model.Parse("x' = -a*b*x\nz' = -c*d*z\nobserve x\nobserve z").Structural();
        Assert.Equal(["fix b"], result.Cures("a").Select(cure => cure.ToString()));
        Assert.Equal(4, result.Cures().Count);
        Assert.Contains("nothing to cure", Assert.Single(result.Cures("a*b").Notes));
    }

    [Fact]
    public void SaysWhenTheListIsCutShort()
    {
        var cures = Model
            .Parse($"x' = -{string.Join('*', Enumerable.Range(1, 22).Select(i => $"a{i}"))}*x\nobserve x")
            .Structural(combinations: false)
            .Cures();
        Assert.Equal((20, false), (cures.Count, cures.Complete));
    }
}
