using Epident.Estimation;
using static Epident.Tests.Examples;

namespace Epident.Tests.Estimation;

/// <summary>How the lines of a model are read as events, and which models are refused.</summary>
public class ChainReadingTests
{
    private const string Rates = "param beta = 2; param gamma = 0.5; param p = 0.3; known N = 5000";
    private const string Start = "S(0) = N - 20; I(0) = 20; R(0) = 0";
    private const string Sir = $"{Rates}; {Start}; S -> I : beta*S*I/N; I -> R : gamma*I";

    private const string Forked =
        $"{Rates}; {Start}; D(0) = 0; S -> I : beta*S*I/N; I -> R : (1 - p)*gamma*I; I -> D : p*gamma*I";

    private static readonly IReadOnlyList<double> Days = Times.Range(0, 20);

    [Theory]
    [InlineData(Sir, "I*S*(beta/N)", "N - 20 - S")]
    [InlineData(Sir, "beta*S*I/N - gamma*I", "I - 20")]
    [InlineData(Sir, "2*gamma*I", "2*R")]
    [InlineData(Forked, "gamma*I", "R + D")]
    [InlineData(Forked, "gamma*p*I", "D")]
    [InlineData($"{Sir}; S -> V : S/9; V -> I : p*beta*V*I/N; V(0) = 0", "beta*I/N*(S + p*V)", "N - 20 - S - V")]
    public void ACounterCountsTheVeryEvents(string model, string derivative, string same)
    {
        var outbreak = One($"{model}; C' = {derivative}; C(0) = 0; observe same = {same}");

        Assert.Equal(outbreak["same"], outbreak["C"]);
        Assert.Contains(outbreak["C"], count => count > 500);
    }

    [Fact]
    public void ACounterOfAShareCountsEachEventWithThatChance()
    {
        var outbreak = One($"{Sir}; C' = p*gamma*I; C(0) = 0");

        double recovered = outbreak["R"][^1];
        Assert.InRange((outbreak["C"][^1] - (0.3 * recovered)) / Math.Sqrt(0.21 * recovered), -4, 4);
        Assert.All(Enumerable.Range(1, 20), day =>
            Assert.InRange(outbreak["C"][day] - outbreak["C"][day - 1], 0, outbreak["R"][day] - outbreak["R"][day - 1])
        );
    }

    [Fact]
    public void AnIncreaseCoversItsOwnWindow()
    {
        var outbreak = One($"{Sir}; at 0, 4: -> R : 7; observe daily = increase(R); observe weekly = increase(R, 7)");

        var recovered = outbreak["R"];
        Assert.Equal(7, recovered[0]);
        Assert.Equal(recovered.Select((count, day) => count - recovered[Math.Max(day - 1, 0)]), outbreak["daily"]);
        Assert.Equal(recovered.Select((count, day) => count - recovered[Math.Max(day - 7, 0)]), outbreak["weekly"]);
    }

    [Theory]
    [InlineData(300)]
    [InlineData(1e8)]
    public void AFlowStopsWhenItsSourceIsEmpty(double first)
    {
        var outbreak = One($"S -> V : {first}/7; at 1: S -> V : 10; at 15: S -> V : 10; S(0) = {first}; V(0) = 0");

        Assert.Equal(0, outbreak["S"].Min());
        Assert.Equal(first, outbreak["V"][^1]);
    }

    [Fact]
    public void MovesAtOneTimeAllSeeTheStateBefore()
    {
        var outbreak = One(
            "at 1: A -> B : 0.3*A; at 1: A -> C : 0.7*A; at 1: B -> A : B; A(0) = 100; B(0) = 5; C(0) = 0"
        );

        Assert.Equal(5, outbreak["A"][1]);
        Assert.Equal(100, outbreak["B"][1] + outbreak["C"][1]);
    }

    [Fact]
    public void ASteadyStartIsRoundedAndKeepsItsTotal()
    {
        var sis = Inline("S -> I : 3*S*I/1000; I -> S : I; S(0) = 999; I(0) = 1; steady S, I");

        var all = sis.Simulate([0, 1], Chance.AllOutbreaks, 600);

        Assert.All(all.Outbreaks, outbreak => Assert.Equal(1000, outbreak["S"][0] + outbreak["I"][0]));
        Assert.Equal([333, 334], all.Outbreaks.Select(outbreak => outbreak["S"][0]).Distinct().Order());
        Assert.Equal(1000 / 3.0, all.Outbreaks.Average(outbreak => outbreak["S"][0]), 0.08);
        Assert.Contains("rounds S(0) = 333.3333", all.Warnings[0]);
    }

    [Fact]
    public void GroupsHaveTheirOwnEventsAndAnRt()
    {
        var model = Inline(
            "group g = a, b, c; known m[g, g] = 3, 1, 0.5, 1, 2, 1, 0.2, 1, 4; S[g] -> I[g] : S[g]*sum(h in g, m[g, h]*I[h])/1e9;"
                + "I[g] -> : I[g]; C' = sum(h in g, I[h]); S[g](0) = 1e9; I[g](0) = 1e7; C(0) = 0; infected I"
        );

        var outbreak = model.Simulate([1, 2], Chance.AllOutbreaks).Outbreaks[0];

        var smooth = model.Simulate([1, 2]);
        Assert.All(["I[b]", "C", "Rt"], name => Close.Relative(smooth[name][1], outbreak[name][1], 3e-3));
    }

    [Fact]
    public void RegionsAlikeInFormHaveOutbreaksOfTheirOwn()
    {
        var outbreak = One("group g = a, b; X[g] -> : X[g]; X[g](0) = 1000");

        Assert.NotEqual(outbreak["X[a]"], outbreak["X[b]"]);
    }

    [Theory]
    [InlineData("S -> E : S*(I + A); E -> I : E; E -> A : E; I -> R : I; A -> R : A; R -> S : R", "A E I")]
    [InlineData("-> S : S + I + R; S -> I : S*I/(S + I + R); S -> V : S; V -> I : V*I; I -> R : I", "I")]
    [InlineData("S -> I : S*W/(1 + W); -> W : I; W -> : W; I -> R : I; C' = S*W/(1 + W)", "I W")]
    [InlineData("H -> J : H*V; M -> V : M*J; J -> : J; V -> : V", "J V")]
    [InlineData("A -> B : A; B -> : B", "")]
    public void TheCarriersAreFoundWithoutAnInfectedLine(string flows, string carriers)
    {
        var model = Inline(flows);
        var chain = new OutbreakChain(model, [.. model.Unknowns.Select(_ => 5.0)], 1, default);

        Assert.Equal(carriers, string.Join(' ', chain.Contagion.Carriers.Order()));
    }

    [Theory]
    [InlineData("S -> I : 2*S*I; I -> : I; S(0) = 0.99; I(0) = 0.01", "fractions of a population: S(0) = 0.99")]
    [InlineData("S -> I : 2*S*I; S(0) = 1; I(0) = 0; at 3: -> I : 1e-4", "fractions of a population")]
    [InlineData("S' = -S*I/50; I' = S*I/50 - I; S(0) = 99; I(0) = 1", "derivative of S is no sum")]
    [InlineData($"{Sir}; Days' = I; Days(0) = 0", "derivative of Days is no sum")]
    [InlineData($"{Sir}; Cost' = 2.5*gamma*I; Cost(0) = 0", "change by 2.5 for each event")]
    [InlineData($"{Sir}; A' = p*gamma*I; B' = 0.1*gamma*I; A(0) = 0; B(0) = 0", "A and B each count a share")]
    [InlineData("X -> : X; X(0) = -4", "not from X(0) = -4")]
    [InlineData("X -> : k*X; X(0) = 4", "'k' has no value")]
    [InlineData("input k; X -> : k*X; X(0) = 4", "input 'k' has no values")]
    [InlineData("-> X : X^2; X(0) = 4", "blows up")]
    [InlineData("X -> : sqrt(X - 2.5); X(0) = 4", "not a number")]
    public void AModelWithNoSuchReadingIsToldWhy(string text, string reason) =>
        Assert.Contains(reason, Assert.ThrowsAny<InputException>(() => One(text)).Message);

    [Fact]
    public void AnInflowThatRepeatsAMoveIsToldHowToCountIt() =>
        Assert.Contains("write C' = gamma*I", Assert.Single(One($"{Sir}; -> C : gamma*I; C(0) = 0").Warnings));

    [Fact]
    public void AReplicateDependsOnTheSeedAndItsNumberAlone()
    {
        var model = Inline(Sir).With("I(0)", 1);
        List<double> Run(int replicates, int threads, int seed)
        {
            var all = model.Simulate(Days, Chance.MajorOutbreaks, replicates, seed, new() { Threads = threads });
            return [.. all.Outbreaks.Take(20).SelectMany(outbreak => outbreak["I"])];
        }

        Assert.Equal(Run(20, 1, 1), Run(50, 3, 1));
        Assert.NotEqual(Run(20, 1, 1), Run(20, 1, 2));
    }

    [Fact]
    public void DroppingReplacesOnlyTheOutbreaksThatDiedOut()
    {
        var model = Inline(Sir).With("I(0)", 1);

        var all = model.Simulate([40], Chance.AllOutbreaks, 200);
        var major = model.Simulate([40], Chance.MajorOutbreaks, 200);

        var sizes = all
            .Outbreaks.Zip(major.Outbreaks, (one, other) => (All: one["R"][0], Major: other["R"][0]))
            .ToList();
        Assert.All(sizes, size => Assert.True(size.Major > 4000 && (size.All == size.Major || size.All < 50)));
        Assert.Equal(sizes.Count(size => size.All < 50), all.DiedOut);
        Assert.True(major.DiedOut > all.DiedOut);
        Assert.StartsWith($"{all.DiedOut} of 200 outbreaks died out early. They are kept", Assert.Single(all.Warnings));
        Assert.StartsWith($"{major.DiedOut} of {200 + major.DiedOut} outbreaks", Assert.Single(major.Warnings));
    }

    private static Simulation One(string text) => Inline(text).Simulate(Days, Chance.AllOutbreaks).Outbreaks[0];
}
