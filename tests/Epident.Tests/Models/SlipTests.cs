using static Epident.Tests.Examples;

namespace Epident.Tests.Models;

public sealed class SlipTests
{
    [Theory]
    [InlineData("X' = cos(pi*t/2)")]
    [InlineData("X' = cos(π*t/2)")]
    [InlineData("let w = pi/2; X' = cos(w*t)")]
    [InlineData("known w = pi/2; X' = sin(w*t + w)")]
    [InlineData("param phase = 0 in [-pi, pi]; X' = cos(pi*t/2 + phase)")]
    public void PiInAnAngleIsTheConstant(string text)
    {
        var model = Inline($"{text}; X(0) = 0");

        Close.Relative(2 / Math.PI, model.Simulate([1])["X"][0]);
        Assert.Empty(model.Warnings);
    }

    [Fact]
    public void ASeasonalModelIsFittedWithoutPi()
    {
        var fit = Case.Model("pi-is-fitted").Fit(Case.Data("pi-is-fitted"));

        Assert.Equal(["beta", "a", "phi"], fit.Model.Unknowns.Select(unknown => unknown.Name));
        Close.Relative(0.297621, fit["beta"], 1e-5);
        Close.Relative(0.18707, fit["a"], 1e-4);
        Close.Relative(3.0695, fit["phi"], 1e-3);
    }

    [Theory]
    [InlineData("-> S : pi; S -> : S", false)]
    [InlineData("let births = pi*S; -> S : births", false)]
    [InlineData("-> S : pi*(1 + cos(2*pi*t))", true)]
    [InlineData("-> S : exp(-t^2/2)/sqrt(2*pi)", true)]
    public void PiAnywhereElseIsAnUnknown(string text, bool isDoubted)
    {
        var model = Inline($"{text}; S(0) = 1");

        Assert.Equal("pi", Assert.Single(model.Unknowns).Name);
        Assert.Equal(isDoubted, model.Warnings.Any(warning => warning.Contains("known pi = 3.14159")));
    }

    [Fact]
    public void PiCanStillBeGivenAValue() =>
        Close.Relative(Math.Sin(3) / 3, Inline("X' = cos(pi*t); X(0) = 0").With("pi", 3).Simulate([1])["X"][0]);

    [Theory]
    [InlineData("param gamma = 1; S -> I : gama*S", "Did you mean 'gamma'?")]
    [InlineData("param gamma = 1; S -> I : gamma*S; I -> : gamna*I", "Did you mean 'gamma'?")]
    [InlineData("known N = 9; S -> I : S*I/n", "Did you mean 'N'?")]
    [InlineData("S -> I : S; observe y = i", "Did you mean 'I'?")]
    [InlineData("S -> I : b*s*I", "Did you mean 'S'?")]
    [InlineData("S' = -b*s*I; I' = S", "Did you mean 'S'?")]
    [InlineData("X' = cos(2*Pi*t)", "Did you mean 'pi'?")]
    [InlineData("X' = e^(-k*t)", "write exp(x)")]
    [InlineData("X' = cos(2*pi*T/365)", "Did you mean 't'")]
    [InlineData("X' = if(T < 30, 1, 0)", "Did you mean 't'")]
    [InlineData("X' = exp(-k*time)", "Did you mean 't'")]
    [InlineData("S -> I : S*I; S(0) = 100 - I0", "I(0) = I0")]
    [InlineData("param I0 = 3; S -> I : S*I", "I(0) = I0")]
    public void ALikelySlipGetsAHint(string text, string hint) =>
        Assert.Contains(hint, Assert.Single(Inline(text).Warnings));

    [Theory]
    [InlineData("X' = cos(2*pi*t/T) + if(t < T, 1, 0) + exp(-m*T)")]
    [InlineData("S -> E : (1 - e)*S; E -> I : s*E; I -> R : r*I")]
    [InlineData("param zeta = 1; S -> I : beta*S*I")]
    [InlineData("param R0 = 2; S -> I : R0*g*S*I; I -> R : g*I")]
    [InlineData("S -> I : Pi*S")]
    public void NamesThatAreMeantGetNone(string text) => Assert.Empty(Inline(text).Warnings);

    [Fact]
    public void AMistypedNameIsPointedOutWhereItsValueIsMissed() =>
        Assert.Contains(
            "Did you mean 'gamma'?",
            Assert.Throws<ModelException>(() => Inline("param gamma = 1; X' = -gama*X; X(0) = 1").Simulate([1])).Message
        );

    [Fact]
    public void AParameterNamedLikeAStateCanBeObserved() =>
        Assert.Equal(["y1", "y2"], Case.Model("observed-parameter").Observables);
}
