using Epident.Solvers;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Solvers;

/// <summary>Inputs, curves, instant moves and floors.</summary>
public class ChangingRateTests
{
    private const string Everything = """
        group age = child, adult, old
        known N[age] = 2e5, 6e5, 2e5
        known contact[age, age] = 8, 3, 1,  3, 9, 2,  1, 2, 4
        param gamma = 0.2
        param share = 0.6 in [0, 1]
        param day = 45
        input mobility = 1, 0.8, 0.9, 1.2 at 10, 20, 40, 70 linear
        curve beta = 0.04, 0.03, 0.015 in [0, 1] at 0, 30, 50 smooth
        let force[age] = beta*mobility*if(mod(t, 7) < 2, 1.2, 1)*sum(b in age, contact[age, b]*I[b]/N[b])
        S[age] -> I[age] : force[age]*S[age]
        I[age] -> : gamma*I[age]
        C[age]' = force[age]*S[age]
        at day: S[old] -> V : share*S[old]
        S[age](0) = N[age] - 10
        I[age](0) = 10
        C[age](0) = 0
        V(0) = 0
        observe cases[age] = increase(C[age], 1)
        infected I
        """;

    // From SciPy's DOP853 at a tolerance of 1e-12, restarted each day, with its CubicHermiteSpline and NumPy's eigenvalues.
    [Fact]
    public void EverythingAtOnceAgreesWithSciPy()
    {
        var model = Model.Parse(Everything);
        var solution = model.Simulate([45, 80]);
        (string Name, double[] Values)[] expected =
        [
            ("S[old]", [72685.62951, 69062.88171]),
            ("I[adult]", [30268.38355, 4822.02263]),
            ("cases[old]", [691.3297166, 36.6784304]),
            ("Rt", [0.7383748267, 0.7104913896]),
            ("beta", [0.0169653632, 0.015]),
        ];
        foreach (var (name, values) in expected)
            Close.Curve([0, 1], row => values[(int)row], solution[name]);
        Close.Relative(2.9100567685284857, model["R0"], 1e-10);
        solution.Warnings.Says("Beyond t = 70 there are no values for the input, so it keeps its last: mobility = 1.2");
    }

    [Theory]
    [InlineData(Everything, 44.5)]
    [InlineData(
        "param k = 0.1\nparam size = 3\nX -> : k*X\nat day, 2*day: -> X : size*X^0.5*t\nX(0) = 2\nobserve y = increase(X^2, 30)",
        10.3
    )]
    [InlineData(
        "param k = 0.1\nX -> Y : if(X > 3, 2*k, k)*X*if(t < day, 1, 0.5)\nat day: -> X : 5\nX(0) = 2\nY(0) = 0\nobserve y = increase(Y, 30)",
        10.3
    )]
    [InlineData("param k = 0.1\nX' = floor((t - day)/7)*tanh(k) + log10(1 + k*mod(t, day))\nX(0) = 1", 10.3)]
    [InlineData("param k = 0.1\nX' = 1 + k*floor(X/day)\nX(0) = 1", 10.3)]
    [InlineData(
        "param k = 1e5\nX -> Y : k*X\nY -> : 0.05*Y*u\n-> X : 1\ninput u = 1, 2 at 15, 30\nat day: -> X : 50\nX(0) = 0\nY(0) = 1\nobserve Y",
        10.3
    )]
    public void SensitivitiesAgreeWithFiniteDifferences(string text, double day)
    {
        var model = Model
            .Parse(text.Contains("param day", StringComparison.Ordinal) ? text : $"{text}\nparam day")
            .With("day", day);
        double[] times = [25, 60];
        var slopes = model.Sensitivities(times);
        foreach (var unknown in model.Unknowns)
        {
            double step = 1e-4 * unknown.Value.Value;
            var above = model.With(unknown.Name, unknown.Value.Value + step).Simulate(times);
            var below = model.With(unknown.Name, unknown.Value.Value - step).Simulate(times);
            foreach (
                var (name, row) in model
                    .States.Union(model.Observables)
                    .SelectMany(name => new[] { (name, 0), (name, 1) })
            )
            {
                double difference = (above[name][row] - below[name][row]) / (2 * step);
                double slack = 2e-4 * (Math.Abs(difference) + Math.Abs(above[name][row] / unknown.Value.Value));
                double slope = slopes[name, unknown.Name][row];
                Assert.True(
                    Math.Abs(slope - difference) <= slack,
                    $"d {name}({times[row]}) / d {unknown.Name} is {slope}, not {difference}"
                );
            }
        }
    }

    [Theory]
    [InlineData("", 2, 2, 5, 5, 2 + 2 + 5 + 10)]
    [InlineData("linear", 2, 2, 3.5, 5, 2 + 2 + 3.5 + 10)]
    public void AnInputHoldsOverTheIntervalThatEndsAtItsRow(
        string shape,
        double early,
        double atRow,
        double between,
        double late,
        double total
    )
    {
        var model = Model
            .Parse($"input u {shape}\nX' = u\nX(0) = 0\nobserve seen = u")
            .WithInputs(Observations.From([2.0, 3], "u", [2.0, 5]));
        var solution = Model.Parse(model.Text).Simulate([1, 2, 2.5, 5]);
        Assert.Equal([early, atRow, between, late], solution["seen"]);
        Close.Relative(total, solution["X"][^1], 1e-12);
    }

    [Fact]
    public void AnInputWithoutValuesIsRefused() =>
        Refused(() => Model.Parse("input u\nX' = u\nX(0) = 0").Simulate([1]), "'u' has no values", "--inputs");

    [Theory]
    [InlineData("step", 1, 3, 3, 2, 10 + 10 + 30 + 20)]
    [InlineData("linear", 2, 3, 2.5, 2, 10 + 20 + 25 + 20)]
    [InlineData("smooth", 2, 3, 2.5, 2, 10 + 20 + 25 + 20)]
    public void ACurvePassesThroughItsKnotsAndIsLevelOutsideThem(
        string shape,
        double at15,
        double at20,
        double at25,
        double at40,
        double area
    )
    {
        var model = Model.Parse($"curve b = 1, 3, 2 at 10, 20, 30 {shape}\nX' = b\nX(0) = 0");
        Assert.Equal(["b[10]", "b[20]", "b[30]"], model.Unknowns.Select(unknown => unknown.Name));
        var solution = model.Simulate([0, 15, 20, 25, 40]);
        Close.Curve([0, 1, 2, 3, 4], row => new[] { 1, at15, at20, at25, at40 }[(int)row], solution["b"], 1e-12);
        Close.Relative(area, solution["X"][^1]);
    }

    [Fact]
    public void ASmoothCurveStaysBetweenNeighbouringKnots()
    {
        var random = new Random(1);
        int[] knots = [0, 1, 20, 22, 50, 51];
        var model = Model.Parse($"curve b = 0.5 in [0, 1] at {string.Join(", ", knots)} smooth\nX' = 0\nX(0) = 0");
        var times = Times.Range(0, 50.95, 0.05);
        for (int trial = 0; trial < 30; trial++)
        {
            double[] values = [.. knots.Select(_ => Math.Clamp((1.4 * random.NextDouble()) - 0.2, 0, 1))];
            foreach (var (time, value) in times.Zip(model.With("b", values).Simulate(times)["b"]))
            {
                int knot = Array.FindLastIndex(knots, knot => knot <= time);
                Assert.InRange(value, values[knot..(knot + 2)].Min() - 1e-15, values[knot..(knot + 2)].Max() + 1e-15);
            }
        }
    }

    [Fact]
    public void WhatIsObservedAtAMoveIsTheStateAfterIt()
    {
        var model = Model.Parse(
            "X -> : 0.1*X\nat 0, 2, 4: -> X : 5\nat 2: -> C : 7\nC' = 1\nX(0) = 0\nC(0) = 0\nobserve y = increase(C)"
        );
        double[] times = [0, 1, 2, 3, 4];
        var solution = model.Simulate(times);
        Close.Curve(
            times,
            t => new[] { 0, 2, 4 }.Where(dose => dose <= t).Sum(dose => 5 * Math.Exp(-0.1 * (t - dose))),
            solution["X"]
        );
        Close.Curve(
            times,
            t =>
                t == 0 ? 0
                : t == 2 ? 8
                : 1,
            solution["y"]
        );
    }

    [Fact]
    public void MovesAtOneTimeAllStartFromTheStateBefore()
    {
        var ageing = Model
            .Parse(
                "group age = 1..3\nknown year = 5\nat 5: X[1] -> X[2] : X[1]\nat year: X[2] -> X[3] : X[2]\nX[age](0) = 10^age"
            )
            .Simulate([6]);
        Assert.Equal([0, 10, 1100], ageing.States.Select(state => Math.Round(ageing[state][0], 9)));
    }

    [Fact]
    public void AMoveThatTakesTooMuchIsNamed() =>
        Model
            .Parse("S -> : 0.1*S\nat 3: S -> V : 90\nS(0) = 100\nV(0) = 0")
            .Simulate([10])
            .Warnings.Says("S goes below zero at t = 3, and falls to -15.92. Line 2");

    [Theory]
    [InlineData("floor(t)", 10.5, 45 + 5)]
    [InlineData("floor(-t)", 3, -6)]
    [InlineData("mod(t + 100.1, 1)", 400, 200)]
    [InlineData("if(mod(t, 7) < 5, 1, 0)", 72, 52)]
    [InlineData("floor(2*sin(pi*t))", 20, -10)]
    public void FloorsAreIntegratedExactly(string rate, double time, double area) =>
        Close.Relative(area, Model.Parse($"X' = {rate}\nX(0) = 0").Simulate([time])["X"][0], 1e-9);

    [Fact]
    public void RegionsAreSolvedApartWithTheirOwnSensitivitiesAndOneKernel()
    {
        var model = Model.Parse(
            """
            group region = 1..30
            param beta[region] = 0.5
            param gamma = 0.2
            S[region] -> I[region] : beta[region]*S[region]*I[region]
            I[region] -> : gamma*I[region]
            S[region](0) = 1
            I[region](0) = 0.01
            observe y[region] = rho*I[region]
            """
        );
        var system = new OdeSystem(
            model.Definition,
            [.. model.Definition.Observables.Select(observable => observable.Mean)],
            [.. Enumerable.Range(0, 32)]
        );
        Assert.Equal(30, system.Parts.Count);
        Assert.All(system.Parts, part => Assert.Equal(2 * 3, part.Size));

        // Other tests may empty the cache of kernels meanwhile.
        Assert.InRange(system.Parts.DistinctBy(part => part.Rates).Count(), 1, 2);
    }
}
