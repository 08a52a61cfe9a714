using MathNet.Numerics.LinearAlgebra;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Models;

public class ReproductionNumberTests
{
    private const string Values =
        "param b = 0.9; param s = 0.3; param g = 0.2; param m = 0.02; param v = 0.05; param p = 0.6; known N = 1000; ";

    private static Observations BoardingSchool => Observations.Read(DataFile("boarding-school-1978.csv"));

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
    // Forces of infection that saturate, switch or have powers.
    [InlineData("S -> I : b*S*I/(1 + p*I); I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b*N/g")]
    [InlineData("S -> I : S*(1 - (1 - v)^I); I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "-N*log(1 - v)/g")]
    [InlineData(
        "S -> I : b*I*(1 - exp(-v*S/N)); I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I",
        "b*(1 - exp(-v))/g"
    )]
    [InlineData("S -> I : b*I*(S/N)^p; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData("known q = 1; S -> I : b*S*I^q/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData("S -> I : b*S*I/(N + I^h); param h = 0.5; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData(
        "S -> I : b*S*I/N + S*I^h; param h = 2 in [1.5, 3]; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I",
        "b/g"
    )]
    [InlineData("S -> I : min(b*S*I/N, S); I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData("S -> I : S*min(b*I, p*I)/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "p/g")]
    [InlineData("S -> I : if(I > 0, b, p)*S*I/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData("S -> I : if(I < 5, b, p)*S*I/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData("S -> I : if(t > 0, b, p)*S*I/N; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/g")]
    [InlineData(
        "S -> I : b*S*abs(I)/N; I -> R : min(s*I, 4); I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I",
        "b/(g + s)"
    )]
    [InlineData("S -> I : b*S*I/N - s*I; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I", "b/(g + s)")]
    [InlineData(
        "S -> I : b*max(0, T - 10)*S*I/N; param T = 28; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I",
        "18*b/g"
    )]
    [InlineData("S' = -S + S*exp(-v*I); I' = S - S*exp(-v*I) - g*I; S(0) = N; I(0) = 0; infected I", "v*N/g")]
    // Derivatives, however their terms are grouped.
    [InlineData("S' = -b*S*I; I' = I*(b*S - g); S(0) = N - 9; I(0) = 9; infected I", "b*N/g")]
    [InlineData(
        "S' = -b*S*I; I' = b*S*I - (g + m)*I; R' = g*I; S(0) = N - 9; I(0) = 1; R(0) = 8; infected I",
        "b*N/(g + m)"
    )]
    [InlineData(
        "S' = -b*S*I + p*b*S*I; I' = b*S*I - p*b*S*I - g*I; S(0) = N - 1; I(0) = 1; infected I",
        "(1 - p)*b*N/g"
    )]
    [InlineData(
        "I' = b*(N - I - R - V)*I/N - g*I; R' = g*I; V' = v*(N - I - R - V) - m*V; R(0) = 50; infected I",
        "b*m/(m + v)/g"
    )]
    [InlineData("I' = b*N*I - b*I*I - g*I; infected I", "b*N/g")]
    [InlineData(
        "let f = b*(I + v*A)/N; S' = m*N - (f + m)*S; E' = f*S - (s + m)*E; I' = p*s*E - g*I; A' = (1 - p)*s*E - b*A; infected E, I, A",
        "b*s/(s + m)*(p/g + (1 - p)*v/b)"
    )]
    [InlineData(
        "T' = 10 - m*T - b*T*V; I' = b*T*V - g*I; V' = p*I - s*V - b*T*V; infected I, V",
        "10/m*b*p/(g*(s + 10/m*b))"
    )]
    // Cholera from a reservoir; tuberculosis with failed treatment; malaria with latent mosquitoes.
    [InlineData(
        "-> S : m*N; S -> : m*S; S -> I : b*S*W/(1e6 + W); I -> : g*I; W' = 10*I - s*W; infected I, W",
        "b*N*10/(1e6*g*s)"
    )]
    [InlineData(
        "let n = S + E + I + T; S' = m*N - m*S - b*S*I/n; E' = (b*S + s*T)*I/n - (m + v + s)*E + p*g*I; I' = v*E - (m + g)*I; T' = s*E + (1 - p)*g*I - m*T - s*T*I/n; infected E, I",
        "b*v/((m + v + s)*(m + g) - v*p*g)"
    )]
    [InlineData(
        "S -> I : b*S*Z/N; I -> S : g*I; -> X : 50; X -> Y : p*X*I/N; Y -> Z : v*Y; X -> : s*X; Y -> : s*Y; Z -> : s*Z; S(0) = N - 5; I(0) = 5; infected I, Y, Z",
        "sqrt(b*p*50/s/N*v/(v + s)/s/g)"
    )]
    // Births: infected, vaccinated, protected at first, logistic, and from larvae.
    [InlineData(
        "-> S : m*N; S -> : m*S; -> I : p*m*I; S -> I : b*S*I/N; I -> : (g + m)*I; infected I",
        "b/(g + m - p*m)"
    )]
    [InlineData(
        "-> S : (1 - p)*m*N; -> R : p*m*N; S -> : m*S; R -> : m*R; S -> I : b*S*I/(S + I + R); I -> R : g*I; I -> : m*I; infected I",
        "b*(1 - p)/(g + m)"
    )]
    [InlineData(
        "-> M : m*N; M -> S : s*M; M -> : m*M; S -> : m*S; S -> I : b*S*I/N; I -> : g*I; infected I",
        "b*s/(s + m)/g"
    )]
    [InlineData("S' = s*S*(1 - (S + I)/N) - b*S*I; I' = b*S*I - g*I; S(0) = 10; infected I", "b*N/g")]
    [InlineData(
        "let n = S + I + R; S' = s*n - (m + v*n)*S - b*S*I; I' = -(m + v*n)*I + b*S*I - g*I; R' = g*I - (m + v*n)*R; infected I",
        "b*(s - m)/v/(g + s)"
    )]
    [InlineData(
        "A' = 4*(1 - A/N)*(S + I) - (s + v)*A; S' = s*A - m*S - b*S*I; I' = b*S*I - g*I; infected I",
        "b/g*s/m*N*(1 - m*(s + v)/(4*s))"
    )]
    [InlineData("S' = 6 - S - S^2 - b*S*I; I' = b*S*I - g*I; infected I", "2*b/g")]
    [InlineData(
        "known d = 0; -> S : d*N; S -> : d*S; S -> I : b*S*I/N; I -> R : g*I; S(0) = 499; I(0) = 1; infected I",
        "b/g/2"
    )]
    [InlineData(
        "known q = 1/3; known r = 1 - q; -> S : q*m*(S + V); -> V : r*m*(S + V); S -> : m*S; V -> : m*V; S -> I : b*S*I/N; V(0) = 0; I -> R : g*I; S(0) = N - 1; I(0) = 1; infected I",
        "b/g/3"
    )]
    // Strains with cross-immunity, patches with travel, and groups whose cases start in each.
    [InlineData(
        "S -> I : b*S*(I + K)/N; S -> J : p*S*(J + L)/N; I -> A : g*I; J -> B : v*J; A -> L : s*A*(J + L)/N; B -> K : s*B*(I + K)/N; K -> R : g*K; L -> R : v*L; S(0) = N - 5; I(0) = 1; J(0) = 1; K(0) = 3; L(0) = 0; A(0) = 0; B(0) = 0; infected I, J, K, L",
        "p/v"
    )]
    [InlineData(
        "S -> I : b*S*I; S -> J : 1.0001*b*S*J; S -> K : p*S*K; I -> : g*I; J -> : g*J; K -> : g*K; S(0) = 1; I(0) = 0; J(0) = 0; K(0) = 0; infected I, J, K",
        "1.0001*b/g"
    )]
    [InlineData(
        "S -> I : b*S*I/(S + I); U -> J : b*U*J/(U + J); I -> J : v*(I - J); I -> S : g*I; J -> U : g*J; infected I, J",
        "b/g"
    )]
    [InlineData(
        "S -> I : b*S*(I + J)/N; U -> J : p*U*(I + J)/N; I -> R : g*I; J -> R : g*J; S(0) = 390; U(0) = 580; I(0) = 10; J(0) = 20; R(0) = 0; infected I, J",
        "(0.4*b + 0.6*p)/g"
    )]
    [InlineData(
        "S -> I : 1e12*b*S*K; U -> J : 1e-12*p*U*I; X -> K : s*X*J; I -> : I; J -> : J; K -> : K; S(0) = 1; U(0) = 1; X(0) = 1; I(0) = 0; J(0) = 0; K(0) = 0; infected I, J, K",
        "(b*p*s)^(1/3)"
    )]
    public void R0IsTheTextbookFormula(string text, string formula)
    {
        var model = Inline($"{Values}{text}; derive expected = {formula}; derive herd = 1 - 1/R0");
        Close.Relative(model["expected"], model["R0"], 1e-12);
        Close.Relative(1 - (1 / model["expected"]), model["herd"], 1e-12);
        Assert.DoesNotContain(model.Unknowns, unknown => unknown.Name == "R0");
    }

    [Fact]
    public void AThresholdOnAConstantIsReadAtItsValue()
    {
        var model = Case.Model("r0-threshold");

        Close.Relative(2, model["R0"], 1e-12);
        Close.Relative(0.05 / 0.45, model.With("T", 5)["R0"], 1e-12);
        Close.Relative(3, model.With("T", 5).With("T", 37)["R0"], 1e-12);
        Assert.Equal(4.119, model.Fit(BoardingSchool)["R0"], 1e-3);
    }

    [Fact]
    public void ASaturatingForceOfInfectionCounts()
    {
        var fit = Case.Model("r0-saturating").Fit(BoardingSchool);

        Close.Relative(fit["textbook"], fit["R0"], 1e-12);
        Assert.Equal(12.2, fit["R0"], 0.05);
    }

    [Fact]
    public void NamesUnitsAndNotationChangeNoR0()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            var epidemic = new GeneratedEpidemic(seed);
            double expected = epidemic.R0();
            string[] texts =
            [
                epidemic.Text(),
                epidemic.Text(renamed: true),
                epidemic.Text(asNumbers: true),
                epidemic.Text(asDerivatives: true),
                epidemic.Text(asNumbers: true, asDerivatives: true),
                epidemic.Text(timeUnit: 365.25, peopleUnit: 1e-9),
                epidemic.Text(asNumbers: true, timeUnit: 1 / 86400.0, peopleUnit: 7e9),
            ];
            Assert.All(texts, text =>
                Close.Relative(expected, Model.Parse(text)["R0"], 1e-7, $"Seed {seed}:\n{text}\n")
            );
        }
    }

    [Theory]
    [InlineData("b", 0, 0)]
    [InlineData("g", 0, double.PositiveInfinity)]
    [InlineData("q", 2, 0)]
    public void AConstantCanStopInfectionOrRecovery(string name, double value, double expected)
    {
        var model = Inline(
            "known b = 2; known g = 1; known q = 1; S -> I : b*S*I^q; I -> : g*I; S(0) = 1; I(0) = 0; infected I"
        );

        Assert.Equal(expected, Model.Parse(model.With(name, value).Text)["R0"]);
    }

    [Fact]
    public void InfectionThatMultipliesWithoutHostsHasAnInfiniteR0()
    {
        var model = Inline(
            "param r = 0.5; S -> I : S*W; I -> : I; W' = I + r*W - W; S(0) = 0.1; I(0) = 0; infected I, W"
        );

        Close.Relative(0.2, model["R0"], 1e-12);
        Assert.Equal(double.PositiveInfinity, model.With("r", 2)["R0"]);
        model.With("r", 2).Warnings.Says("R0 is infinite");
    }

    [Fact]
    public void AnR0ThatContradictsTheGrowthRateIsRefused()
    {
        var model = Inline("param g = 0.5 in [-1, 1]; S -> I : S*I; I -> R : g*I; S(0) = 1; I(0) = 0; infected I");

        var negative = model.With("g", -0.5);

        Assert.Equal(double.NaN, negative["R0"]);
        negative.Warnings.Says("gives -2, yet a few infected would grow");
        Assert.Contains("would grow", Assert.Throws<ModelException>(() => Model.Parse(negative.Text)).Message);
    }

    [Theory]
    [InlineData("S -> V : 0.1*S", "initial population of S")]
    [InlineData("-> S : 3", "initial population of S")]
    [InlineData("-> S : S*(1 - S/9)*(S - 0.5)", "initial population of S")]
    [InlineData("-> S : 1 - S; S -> V : 3", "where S = -2")]
    [InlineData("S -> I : B*S*I; B' = 1 - B; B(0) = 3", "with B at the equilibrium")]
    [InlineData("S -> V : S; V -> I : V*I/2; V(0) = 0", "with S at the equilibrium")]
    [InlineData("param e = 4; S -> I : (1 - e)*S*I", "R0 is negative")]
    [InlineData("param e = 4; S -> I : sqrt(1 - e)*S*I", "R0 is not a number")]
    public void ADoubtIsNamed(string line, string warning) =>
        Inline($"S -> I : S*I; I -> R : I; S(0) = 1; I(0) = 0; infected I; {line}").Warnings.Says(warning);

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
    [InlineData("I -> A : p*I; A -> B : p*A; B -> I : v*B; infected E, I", "returns through B,")]
    [InlineData("I -> A : p*I; W' = I - W; S -> E : S*(1 - exp(-A - W)); infected E, I", "returns through A and W,")]
    [InlineData("R -> I : v*R; R -> E : p*R*I; infected E, I", "returns through R,")]
    [InlineData("S -> E : v*S*I^q; infected E, I", "no finite value")]
    [InlineData("S -> E : v*S*min(E, I); infected E, I", "not proportional")]
    [InlineData("S -> E : v*S*E*I/(E + I); infected E, I", "not proportional")]
    [InlineData("derive h = 1 - 1/R0; S -> R : h*S; infected E, I", "only derive lines")]
    [InlineData("I -> R : if(I > 0, v, 0); infected E, I", "no finite value")]
    public void AWrongListIsRefused(string line, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<ModelException>(() => Inline($"S -> E : b*S*I; E -> I : s*E; I -> R : g*I; {line}")).Message
        );
}
