using Epident.Solvers;
using static Epident.Tests.Examples;

namespace Epident.Tests.Solvers;

public class EmptyingTests
{
    private const string Campaign =
        "known N = 1e6; param b = 0.25; param g = 0.15; param nu = 8000; S -> I : b*S*I/N; I -> R : g*I; S(0) = N - 50; I(0) = 50; R(0) = 0; V(0) = 0; observe doses = increase(V); ";

    [Fact]
    public void VaccinationStopsWhenNobodyIsLeft()
    {
        var solution = Case.Model("vaccination-empties-s").Simulate(Times.Range(0, 300));

        Assert.Equal(0, solution["S"][^1], 1e-100);
        Assert.Equal(995_040.3, solution["V"][^1], 0.1);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void AFractionalPowerEmptiesItsState()
    {
        var solution = Case.Model("fractional-power").Simulate(Times.Range(0, 1000, 100));

        Assert.Equal(0, solution["S"][^1]);
        Assert.Equal(122.476, solution["I"][3], 1e-3);
        Assert.Equal(30.2022, solution["I"][^1], 1e-4);
    }

    // However the stop is smoothed, a narrow one is the switch that the solver finds by other means.
    [Theory]
    [InlineData("nu*S/(S + 1e-4)")]
    [InlineData("nu*S/(S + 1e-9)")]
    [InlineData("nu*S/(S + 1e-20)")]
    [InlineData("nu*S/(abs(S) + 1e-6)")]
    [InlineData("nu*S*(S + 1e-5)^-1")]
    [InlineData("nu*S^2/(S^2 + 1e-8)")]
    [InlineData("nu*S/sqrt(S^2 + 1e-8)")]
    [InlineData("nu*(1 - exp(-S/1e-4))")]
    [InlineData("nu*S/max(S, 1e-9)")]
    [InlineData("min(nu, 1e15*S)")]
    [InlineData("if(S > 0, nu/S, 0)*S")]
    public void ANarrowStopIsNotLeapt(string rate)
    {
        var times = Times.Range(20, 300, 20);
        var sharp = Inline($"{Campaign}S -> V : if(S > 0, nu, 0)");
        var smooth = Inline($"{Campaign}S -> V : {rate}");

        var expected = sharp.Sensitivities(times);
        var slopes = smooth.Sensitivities(times);

        Close.Curve(times, t => sharp.Simulate([t])["V"][0], smooth.Simulate(times)["V"]);
        foreach (string unknown in new[] { "b", "g", "nu" })
        {
            Close.Relative(expected["V", unknown][^1], slopes["V", unknown][^1], 1e-3, unknown);
            Close.Relative(expected["doses", unknown][6], slopes["doses", unknown][6], 1e-3, unknown);
        }
    }

    [Theory]
    [InlineData(1e-3)]
    [InlineData(1e-6)]
    [InlineData(1e-12)]
    public void AnEmptiedStatePassesOnWhatStillArrives(double width)
    {
        // A empties at t = 5, and from then on B gets the inflow alone.
        var model = Inline("known w; param a = 1; param nu = 3; -> A : a; A -> B : nu*A/(A + w); A(0) = 10; B(0) = 0")
            .With("w", width);
        double resting = width / 2;

        var solution = model.Simulate([50]);
        var slopes = model.Sensitivities([50]);

        Close.Relative(resting, solution["A"][0]);
        Close.Relative(60 - resting, solution["B"][0]);
        Close.Relative(50 - (0.75 * width), slopes["B", "a"][0], 1e-5);
        Close.Relative(-width / 4, slopes["A", "nu"][0], 1e-4);
    }

    [Theory]
    [InlineData(0.1, "X", 1)]
    [InlineData(0.5, "X", 1)]
    [InlineData(0.5, "max(X, 0)", 1)]
    [InlineData(0.9, "abs(X)", 1)]
    [InlineData(0.99, "X", 1)]
    [InlineData(0.5, "X", 1e7)]
    public void ARootEmptiesItsStateOnTime(double power, string state, double fastRate)
    {
        var model = Inline(
                $"known f; param p; param k = 2; X -> Y : k*{state}^p; Y -> Z : f*Y; param X(0) = 9; Y(0) = 0; Z(0) = 0; observe gone = Y + Z"
            )
            .With("p", power)
            .With("f", fastRate);
        double lifetime = Math.Pow(9, 1 - power) / (2 * (1 - power));
        double[] times = [lifetime / 2, 1.001 * lifetime, 20 * lifetime];

        var solution = model.Simulate(times);
        var slopes = model.Sensitivities(times);

        Close.Relative(9 * Math.Pow(0.5, 1 / (1 - power)), solution["X"][0]);
        Assert.Equal([0, 0], solution["X"].Skip(1));
        Close.Relative(9, solution["gone"][2]);
        Close.Relative(1, slopes["gone", "X(0)"][2], 1e-5);
        Assert.Equal(0, slopes["gone", "k"][2], 1e-5);
        Assert.Equal(0, slopes["gone", "p"][2], 1e-5);
    }

    [Fact]
    public void DosesSharedBetweenGroupsStopWhenBothAreEmpty()
    {
        var model = Inline(
            "param nu = 3; let share = if(A + B > 0, nu/(A + B), 0); A -> V : share*A; B -> W : share*B; param A(0) = 10; B(0) = 5; V(0) = 0; W(0) = 0"
        );

        Close.Relative(10, model.Simulate([20])["V"][0]);
        Close.Relative(1, model.Sensitivities([20])["V", "A(0)"][0], 1e-5);
    }

    [Theory]
    [InlineData("X' = 1e-9/(t - 5.3); X(0) = 1", 5.3)]
    [InlineData("X' = 1e-12/(t - 5.3)^2; X(0) = 1", 5.3)]
    [InlineData("Y' = -1; X' = 1 + 1e-8/Y; Y(0) = 4; X(0) = 0", 4)]
    [InlineData("X' = 1/(5 - X); X(0) = 1", 8)]
    [InlineData("X' = -1/X; X(0) = 4", 8)]
    public void APoleInThePathIsAFailure(string text, double time) =>
        Assert.Equal(time, Assert.Throws<SolveException>(() => Inline(text).Simulate([100])).Time, 1e-6);

    [Fact]
    public void ACeilingIsNotLeapt() =>
        Close.Relative(1e6, Inline("V' = 8000*(1e6 - V)/(1e6 - V + 1e-3); V(0) = 0").Simulate([300])["V"][0]);

    [Fact]
    public void ARootOfADifferenceReachesItsCeilingAndStays()
    {
        var solution = Inline("C' = sqrt(1 - C/0.3); C(0) = 0").Simulate([0.3, 50]);

        Close.Relative(0.225, solution["C"][0]);
        Close.Relative(0.3, solution["C"][1]);
    }

    [Theory]
    [InlineData("sin(t - 5)/(t - 5)", 3.099862489889348)] // Twice Si(5).
    [InlineData("if(t < 6, 0, 1/(t - 5))", 1.6094379124341003)]
    public void ADivisorThatMakesNoPoleIsPassed(string rate, double total) =>
        Close.Relative(total, Inline($"X' = {rate}; X(0) = 0").Simulate([10])["X"][0]);

    [Theory]
    [InlineData("vaccination-empties-s", 300, 5)]
    [InlineData("fractional-power", 1000, 20)]
    public void SuchModelsCanBeFitted(string name, double end, double step)
    {
        var truth = Case.Model(name);
        truth = truth.Observe(name == "fractional-power" ? "y = I" : "y = increase(C)");
        var times = Times.Range(step, end, step);
        var data = Observations.From(times, "y", truth.Simulate(times)["y"]);

        var fit = truth
            .With(truth.Unknowns.Select(unknown => KeyValuePair.Create(unknown.Name, 0.93 * unknown.Value.Value)))
            .Fit(data);

        Assert.All(truth.Unknowns, unknown =>
            Close.Relative(unknown.Value.Value, fit[unknown.Name], 1e-3, unknown.Name)
        );
    }

    [Fact]
    public unsafe void ALaneThatEmptiesLeavesItsNeighboursAlone()
    {
        var model = Inline(
            "param k; param w; X -> Y : k*X/(X + w) + sqrt(X)/9; X(0) = 9; Y(0) = 0; observe Y"
        ).Definition;
        var system = new OdeSystem(model, [model.Observables[0].Mean], [0, 1]);
        var schedule = new Schedule(Times.Range(1, 20), system, [1, 1]);
        using var arena = new Arena();
        double[] Point(int lane) => [0.01 + lane, Math.Pow(100, -lane)];
        double[] Rows(BatchSolver solver, int lane)
        {
            Assert.Equal(SolveFailure.None, solver.Failures[lane]);
            double[] rows = new double[20 * new RowLayout(system).Size];
            Lanes.Gather(solver.Rows, lane, rows);
            return rows;
        }

        var together = BatchSolver.Create(system, schedule, [1, 1], arena);
        for (int lane = 0; lane < Lanes.Count; lane++)
            (together.Input(0, lane), together.Input(1, lane)) = (Point(lane)[0], Point(lane)[1]);
        together.Solve((1 << Lanes.Count) - 1, default);

        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            var alone = BatchSolver.Create(system, schedule, Point(lane), arena);
            alone.Solve(1, default);
            Assert.Equal(Rows(alone, 0), Rows(together, lane));
        }
    }
}
