namespace Epident.Tests.Structural;

/// <summary>Exact answers for exponentials, logarithms, waves and powers. Each expected verdict is worked out by hand.</summary>
public class TermTests
{
    private const string Recovery = "\nI -> : g*I\nobserve I";

    [Theory]
    // A state for the exponential, with a free initial value, would make b unidentifiable.
    [InlineData("S -> I : b*exp(-k*t)*S*I" + Recovery, "b, k, g, S(0)", "", "")]
    [InlineData("S -> I : b*exp(c - k*t)*S*I" + Recovery, "k, g, b*exp(c)", "", "b, c")]
    // The sum of two exponentials does not say which rate is which.
    [InlineData("x' = exp(-k*t) - a*x\nobserve x", "a, k", "", "")]
    [InlineData("x' = b*exp(-k*t) - a*x\nobserve x", "a + k, a*k", "a, k, b", "")]
    // The growth curves of Gompertz and Richards, and generalised growth.
    [InlineData("C' = r*C*log(K/C)\nobserve C", "r, K", "", "")]
    [InlineData("C' = r*C*(1 - (C/K)^a)\nobserve C", "r, K, a", "", "")]
    [InlineData("C' = r*C^p\nobserve C", "r, p", "", "")]
    [InlineData("C' = r*C^p\nobserve y = k*C", "p, k*C(0)", "", "r, k")]
    [InlineData("C' = r*sqrt(C)\nC(0) = 5\nobserve C", "r", "", "")]
    [InlineData("S -> I : b*S^0.8*I" + Recovery, "b, g, S(0)", "", "")]
    [InlineData("S -> I : b*S^p*I^q\nS(0) = 990\nI(0) = 10" + Recovery, "b, g, p, q", "", "")]
    [InlineData("S -> I : b*exp(-m*I)*S*I\nI -> : g*I\nobserve y = log(k*I)", "g, b/k, m/k", "", "b, k, m")]
    [InlineData("x' = -(a + b*tanh(t - 5))*x\nobserve x", "a, b", "", "")]
    // A logistic curve is its own mirror image, with the same midpoint.
    [InlineData("x' = -(b1 + (b0 - b1)/(1 + exp(k*(t - t0))))*x\nobserve x", "t0, k^2, b0 + b1", "k, b0, b1", "")]
    // A frequency has two signs, and a phase repeats. Half a turn changes the amplitude's sign.
    [InlineData("x' = a*cos(w*t) - g*x\nobserve x", "a, g, w^2", "w", "")]
    [InlineData("x' = sin(w*t) - g*x\nobserve x", "g, w", "", "")]
    [InlineData("x' = cos(t + c)\nobserve x", "cos(c), sin(c), cos(2*c)", "c", "")]
    [InlineData("x' = -a*(1 + b*cos(t + c))*x\nobserve x", "a, b^2, b*cos(c)", "b, c, cos(c)", "")]
    [InlineData("x' = cos(t + c) + c*t\nobserve x", "c", "", "")]
    [InlineData("S -> I : b*(1 + e*cos(2*pi*(t - 30)/365))*S*I" + Recovery, "b, e, g", "", "")]
    [InlineData("x' = v\nv' = -a*sin(x)\nobserve v", "a^2", "a, x(0)", "")]
    // Terms that depend on one another.
    [InlineData("x' = a*sin(t + c)^2 + b*cos(t + c)^2 + d\nobserve x", "a + b + 2*d", "c", "a, b, d")]
    [InlineData("x' = a*sin(2*t + 2*c) + b*sin(t + c)*cos(t + c)\nobserve x", "(2*a + b)^2", "2*a + b", "a, b")]
    [InlineData("x' = a*cos(t + pi/2) + b*sin(t)\nobserve x", "b - a", "", "a, b")]
    [InlineData("x' = a*exp(c - k*t)^2 + b*exp(2*c - 2*k*t)\nobserve x", "k, (a + b)*exp(2*c)", "", "a, b, c")]
    [InlineData("x' = (exp(0.7 - t) - exp(0.3 - t)*exp(0.4))*a + b\nobserve x", "b", "", "a")]
    [InlineData("x' = -(exp(2*a) + b*exp(a)^2)*x\nz' = -exp(3*a)*z\nobserve x\nobserve z", "a, b", "", "")]
    [InlineData("x' = a*log(x*z) + b*log(x) + c*log(z)\nz' = -g*z\nobserve x\nobserve z", "a + b, a + c", "", "a")]
    [InlineData("x' = a*2^(-t/h) + b*exp(-log(2)*t/h)\nobserve x", "h, a + b", "", "a, b")]
    [InlineData("x' = a*sqrt(x)*sqrt(x) + b*x\nx(0) = 4\nobserve x", "a + b", "", "a, b")]
    [InlineData("x' = a*x^p*x^(1 - p) + b*x\nobserve x", "a + b", "", "a, b, p")]
    public void JudgesExactly(string text, string global, string local, string unidentifiable)
    {
        var result = Model.Parse(text).Structural(300, combinations: false);
        Assert.Null(result.NonRationalTerm);
        Expect.Verdicts(result, global, local, unidentifiable);
    }

    // a*exp(-a) takes most of its values twice, which no algebra can see.
    [Fact]
    public void ATieThatHidesASecondSolutionIsLeftUndecided()
    {
        var result = Model.Parse("x' = -a*exp(-a)*x\nobserve x").Structural();
        Assert.Equal((Verdict.AtLeastLocal, Verdict.Global), (result["a"], result["a*exp(-a)"]));
        Assert.Equal((null, null), (result.Solutions, result.NonRationalTerm));
        Assert.Contains("not whether", result.Warnings[0]);
    }

    [Fact]
    public void APhaseHasATwinHalfATurnOn()
    {
        var model = Model.Parse(
            "param b = 0.3 in [-1, 1]\nparam c = 1 in [0, 6.3]\nx' = -0.1*(1 + b*cos(t + c))*x\nx(0) = 1\nobserve x"
        );
        var result = model.Structural();
        Assert.Null(result.Solutions);
        Assert.Contains(result.Warnings, warning => warning.Contains("whole turn"));
        Assert.Equal(["b^2", "b*cos(c)", "b*sin(c)"], result.Combinations.Select(one => one.Expression));
        var twin = Assert.Single(result.Twins());
        Expect.Values(twin, 1e-9, ("b", -0.3), ("c", 1 + Math.PI));
        Expect.SameData(model, twin, 20);
        Assert.Equal("fix c", Assert.Single(result.Cures()).ToString());
    }

    [Fact]
    public void ATwinsDelayComesBackThroughTheLogarithm()
    {
        var model = Model.Parse(
            "param k = 0.3\nparam d = 2\nparam a = 0.1\nx' = exp(-k*(t - d)) - a*x\nx(0) = 30\nobserve x"
        );
        var twin = Assert.Single(model.Structural().Twins());

        // The slope at t = 0 must stay exp(k*d) - 30*a.
        Expect.Values(twin, 1e-9, ("k", 0.1), ("a", 0.3), ("d", Math.Log(Math.Exp(0.6) + 6) / 0.1));
        Expect.SameData(model, twin, 20);
    }
}
