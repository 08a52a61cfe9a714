namespace Epident.Tests.Structural;

/// <summary>Exact answers for models that switch in time. Each expected verdict is worked out by hand.</summary>
public class PieceTests
{
    private const string Recovery = "\nI -> : g*I\nobserve I";
    private const string Seir = "S -> E : if(t < 5, b1, b2)*S*I\nE -> I : s*E" + Recovery;

    [Theory]
    [InlineData("S -> I : if(t < 5, b1, b2)*S*I" + Recovery, "b1, b2, g, S(0)", "", "")]
    [InlineData("S -> I : if(t < 5, b1, b2)*S*I\nI -> : g*I\nobserve y = k*I", "g, b1/b2, b1/k", "", "b1, b2, k")]
    [InlineData("S -> I : if(t < 5, b1, if(t < 20, b2, if(t < 40, b3, b4)))*S*I" + Recovery, "b1, b2, b3, b4", "", "")]
    [InlineData("S -> I : (b0 + (b1 - b0)*min(max((t - 10)/20, 0), 1))*S*I" + Recovery, "b0, b1, g", "", "")]
    [InlineData("x' = -a*abs(t - 3)*x\nobserve x", "a", "", "")]
    // Only the state's being the same on both sides shows k.
    [InlineData("x' = -a*x\nobserve y = if(t < 5, 1, k)*x", "a, k, x(0)", "", "")]
    [InlineData("x' = if(t < 5, a^2, b)*x\nobserve x", "a^2, b", "a", "")]
    // The second piece breaks the first one's tie.
    [InlineData("x' = if(t < 5, a^2, a)*x\nobserve x", "a", "", "")]
    [InlineData("x' = if(t < 5, a*b, a + b)*x\nobserve x", "a*b, a + b", "a, b", "")]
    [InlineData(Seir, "b1, b2, s + g", "s, g", "")]
    // A kink shows when it happens.
    [InlineData("S -> I : if(t < T, b1, b2)*S*I" + Recovery, "T, b1, b2", "", "")]
    [InlineData("S -> I : if(T < t < T + 14, b2, b1)*S*I" + Recovery, "T, b1, b2", "", "")]
    [InlineData("x' = if(t < T + d, a, b)*x\nobserve x", "T + d, a, b", "", "T, d")]
    [InlineData("S -> I : if(t < T, b0, b1 + (b0 - b1)*exp(-q*(t - T)))*S*I" + Recovery, "T, b0, b1, q", "", "")]
    [InlineData("curve b at 0, 30, 60 linear\nS -> I : b*S*I" + Recovery, "b[0], b[30], b[60], g", "", "")]
    [InlineData("curve b at 0, 30 step\nS -> I : b*S*I\nI -> : g*I\nobserve y = k*I", "b[0]/b[30]", "", "b[0], k")]
    [InlineData("S -> I : b*S*I\nat 45: S -> V : f*S" + Recovery, "b, f, g", "", "V(0)")]
    [InlineData("x' = -a*x\nat 2, 4: -> x : n\nobserve y = k*x", "a, k*n, n/x(0)", "", "k, n")]
    [InlineData("x' = -a*x\nat 0: -> x : n\nobserve x", "a, n + x(0)", "", "n")]
    // A known number of first cases shows the reporting rate.
    [InlineData("S -> I : b*S*I\nI -> : g*I\nI(0) = 0\nat T: -> I : 1\nobserve y = k*I", "T, k, b, g, S(0)", "", "")]
    // An increase includes a move, which no derivative shows.
    [InlineData("x' = -a*x\nC' = a*x\nat 5: -> C : n\nobserve y = increase(C)", "a, n", "", "C(0)")]
    // A switch before the start is none.
    [InlineData("x' = if(t < -1, a, b)*x\nobserve x", "b", "", "a")]
    public void JudgesExactly(string text, string global, string local, string unidentifiable)
    {
        var result = Model.Parse(text).Structural(300, combinations: false);
        Assert.Null(result.NonRationalTerm);
        Expect.Verdicts(result, global, local, unidentifiable);
    }

    [Fact]
    public void TheTwinOfSeirOutlastsASwitch()
    {
        var model = Model
            .Parse(Seir)
            .With(("b1", 0.01), ("b2", 0.002), ("s", 0.3), ("g", 0.2), ("S(0)", 100), ("E(0)", 3), ("I(0)", 1));
        var result = model.Structural();
        Assert.Equal(2, result.Solutions);
        var twin = Assert.Single(result.Twins());
        Expect.Values(twin, 1e-9, ("s", 0.2), ("g", 0.3), ("S(0)", 150));
        Expect.SameData(model, twin, 40);
    }

    [Theory]
    // With -a for a, another x(0) hands on the same x, although it would not if the first piece took no time.
    [InlineData("x' = if(t < 5, a*x, 0)\nz' = a^2*z\nobserve z\nobserve y = if(t < 5, 0, x)", "x(0)")]
    // x is used up exactly at the switch.
    [InlineData("x' = if(t < 5, -1/5, 0)\nx(0) = 1\nobserve y = if(t < 5, 0, a*x)", "a")]
    // The delay is positive, so the switch lies before the start.
    [InlineData("x' = if(t + d < 0, a, b)*x\nobserve x", "a")]
    // The switch changes nothing, so its time does not show.
    [InlineData("x' = if(t < T, a*(b + 1), a*b + a)*x\nobserve x", "T")]
    public void NothingIsGlobalByAFalseShortCut(string text, string name) =>
        Assert.NotEqual(Verdict.Global, Model.Parse(text).Structural()[name]);
}
