using MathNet.Numerics.LinearAlgebra;
using static Epident.Tests.Examples;

namespace Epident.Tests.Models;

public class ReproductionNumberTests
{
    private const string Values =
        "param b = 0.9; param s = 0.3; param g = 0.2; param m = 0.02; param v = 0.05; param p = 0.6; known N = 1000; ";

    // Each formula is the textbook one for its model.
    [Theory]
    [InlineData("S -> I : b*S*I/N; I -> R : g*I; S(0) = N - I0; I(0) = I0; infected I", "b/g")]
    [InlineData(
        "S -> I : b*S*I; I -> R : g*I; C' = b*S*I; S(0) = 990; I(0) = 4; R(0) = 6; C(0) = 10; infected I",
        "1000*b/g"
    )]
    [InlineData(
        "C' = b*S*I; S' = -b*S*I; E' = b*S*I - s*E; I' = s*E - (g + m)*I; R' = g*I; D' = m*I; S(0) = 990; E(0) = 1; I(0) = 4; R(0) = 5; D(0) = 0; C(0) = 10; infected E, I",
        "1000*b/(g + m)"
    )]
    [InlineData("S -> I : b*S*I/(S + I + R); I -> R : g*I; R -> S : v*R; infected I", "b/g")]
    [InlineData("S -> I : b*S*I; I -> R : g*I; R -> S : v*R; S(0) = 90; I(0) = 1; R(0) = 9; infected I", "100*b/g")]
    [InlineData("I' = b*(N - I)*I/N - g*I; infected I", "b/g")]
    [InlineData("E' = b*I - s*E; I' = s*E - g*I; infected E, I", "b/g")]
    [InlineData(
        "-> S : 7; S -> E : b*S*I; E -> I : s*E; S -> : m*S; E -> : m*E; I -> : (g + m)*I; infected E, I",
        "7/m*b*s/((s + m)*(g + m))"
    )]
    [InlineData(
        "-> S : m*N; S -> V : v*S; S -> I : b*S*I/N; V -> I : p*b*V*I/N; S -> : m*S; V -> : m*V; I -> : (g + m)*I; infected I",
        "b*(m + p*v)/((m + v)*(g + m))"
    )]
    [InlineData(
        "S -> V : v*S; V -> S : m*V; S -> I : b*S*I/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; V(0) = 0; R(0) = 0; infected I",
        "b/g*m/(m + v)"
    )]
    [InlineData(
        "let f = b*(I + v*A)/N; S -> A : p*f*S; S -> I : (1 - p)*f*S; A -> R : s*A; I -> R : g*I; S(0) = N; A(0) = 0; I(0) = 0; infected A, I",
        "b*(p*v/s + (1 - p)/g)"
    )]
    [InlineData(
        "S -> I : S*(b*I + v*W); I -> R : g*I; W' = p*I - m*W; S(0) = 0.9; I(0) = 0.1; W(0) = 5; infected I, W",
        "(b + v*p/m)/g"
    )]
    [InlineData(
        "H' = b*M*(1 - H)*X - g*H; X' = p*Y*H - m*X; Y' = m - m*Y - p*Y*H; known M = 3; infected H, X",
        "sqrt(3*b*p/(g*m))"
    )]
    [InlineData(
        "S -> I : b*S*X; I -> R : g*I; -> Y : m; Y -> X : p*Y*I; Y -> : m*Y; X -> : m*X; S(0) = 1; I(0) = 0; infected I, X",
        "sqrt(b*p/(g*m))"
    )]
    [InlineData("T' = 10 - m*T - b*T*V; I' = b*T*V - g*I; V' = p*I - s*V; infected I, V", "10/m*b*p/(g*s)")]
    [InlineData(
        "S -> I : b*S*I; S -> J : p*S*J; I -> R : g*I; J -> R : v*J; S(0) = 1; I(0) = 0; J(0) = 0; infected I, J",
        "max(b/g, p/v)"
    )]
    [InlineData("S -> I : if(t < 30, b, p)*S*I/N; I -> R : g*I; S(0) = N; I(0) = 0; infected I", "b/g")]
    [InlineData("S -> I : if(t < 30, b*S*I/N, p*S*I/N); I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData(
        "-> S : m*(S + I + R); S -> I : b*S*I/N; I -> R : g*I; S -> : m*S; I -> : m*I; R -> : m*R; S(0) = N - 101; I(0) = 1; R(0) = 100; infected I",
        "b/(g + m)"
    )]
    [InlineData(
        "S -> I : b*exp(-v*D)*S*I/N; I -> R : g*I/(1 + p*I); I -> D : m*I; S(0) = N - 3; I(0) = 1; D(0) = 2; infected I",
        "b/(g + m)"
    )]
    [InlineData(
        "S -> I : (b*I/N + 1e-6)*S; I -> R : g*I; R -> S : v*R; S(0) = N - 1; I(0) = 1; R(0) = 0; infected I",
        "b/g"
    )]
    [InlineData(
        "S -> I : b*S*I/N; I -> R : g*I; R -> I : p*b*R*I/N; S(0) = N - 101; I(0) = 1; R(0) = 100; infected I",
        "b/g*(0.9 + 0.1*p)"
    )]
    [InlineData(
        "S -> I : b*S*I/N; S -> Q : p*S*I/N; Q -> S : v*Q; I -> R : g*I; S(0) = N - 11; Q(0) = 10; I(0) = 1; infected I",
        "b/g"
    )]
    [InlineData(
        "-> S : m*N; S -> U : v*S; S -> I : b*S*(I + J)/N; U -> J : p*U*(I + J)/N; I -> : g*I; J -> : g*J; S -> : m*S; U -> : m*U; infected I, J",
        "(b*m + p*v)/((m + v)*g)"
    )]
    [InlineData(
        "S -> I : b*S*(I + J)/N; U -> J : p*U*(I + J)/N; I -> R : g*I; J -> R : g*J; S(0) = 400; U(0) = 600; I(0) = 0; J(0) = 0; R(0) = 0; infected I, J",
        "(0.4*b + 0.6*p)/g"
    )]
    [InlineData(
        "S -> I : b*S*I/N; I -> L : g*I; L -> I : v*L; L -> : m*L; S(0) = N; I(0) = 0; L(0) = 0; infected I, L",
        "b/g*(v + m)/m"
    )]
    [InlineData(
        "S -> E : b*S*I/N; E -> I : s*E; I -> R : g*I; -> I : 2; S(0) = N; E(0) = 0; I(0) = 0; infected E, I",
        "b/g"
    )]
    public void R0IsTheTextbookFormula(string text, string formula)
    {
        var model = Inline($"{Values}{text}; derive expected = {formula}; derive herd = 1 - 1/R0");
        Close.Relative(model["expected"], model["R0"], 1e-12);
        Close.Relative(1 - (1 / model["expected"]), model["herd"], 1e-12);
        Assert.DoesNotContain(model.Unknowns, unknown => unknown.Name == "R0");
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void GroupsGiveTheLargestEigenvalue(int groups)
    {
        var random = new Random(groups);
        var contacts = Matrix<double>.Build.Dense(groups, groups, (_, _) => random.Next(1, 99) / 100.0);
        var lines = Enumerable
            .Range(0, groups)
            .Select(i =>
                FormattableString.Invariant(
                    $"S{i} -> I{i} : b*S{i}*({string.Join(" + ", contacts.Row(i).Select((contact, j) => FormattableString.Invariant($"{contact}*I{j}")))}); I{i} -> : g*I{i}; S{i}(0) = {i + 1}; I{i}(0) = 0; infected I{i}"
                )
            );
        double radius = contacts
            .MapIndexed((i, _, contact) => (i + 1) * contact)
            .Evd()
            .EigenValues.Max(value => value.Magnitude);
        Close.Relative(4.5 * radius, Inline(Values + string.Join(';', lines))["R0"], 1e-9);
    }

    [Fact]
    public void LondonsR0IsFittedAndProfiledLikeTheWrittenOne()
    {
        var computed = Model.Parse(Seird.Text.Replace("derive R0 = beta/(gamma + mu)", "infected E, I"));
        Assert.Equal("beta/(gamma + mu)", computed.Definition.Derived[0].Value.ToString());
        var fit = computed.Fit(London);
        Assert.Equal(4.02, fit["R0"], 0.005);
        Assert.Equal(fit["R0"], computed.With(fit.Estimates)["R0"], 1e-12);
    }

    [Theory]
    [InlineData("derive R0 = b/g", null)]
    [InlineData("derive R0 = 2*b/g", "it is 2 times")]
    [InlineData("R(0) = R0", "uses the name R0 already")]
    public void TheTextsOwnR0Wins(string line, string warning)
    {
        var warnings = Inline(
            $"{Values}S -> I : b*S*I/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I; {line}"
        ).Warnings;
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, each => Assert.Contains(warning, each));
    }

    [Theory]
    [InlineData("infected I", "nobody is newly infected")]
    [InlineData("infected E", "nobody is newly infected")]
    [InlineData("infected E, I, R", "never leaves")]
    [InlineData("E -> A : p*E; A -> R : g*A; S -> E : v*S*A/(S + I + A); infected E, I", "returns through A,")]
    [InlineData("W' = p*I - m*W; S -> E : v*S*W; infected E, I", "returns through W,")]
    [InlineData("R -> I : v*R; infected E, I", "returns through R,")]
    [InlineData("S -> E : v*S*I^0.9; infected E, I", "no finite value")]
    public void AWrongListIsRefused(string line, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<ModelException>(() => Inline($"S -> E : b*S*I; E -> I : s*E; I -> R : g*I; {line}")).Message
        );
}
