using Epident.Models;
using Epident.Solvers;
using MathNet.Numerics;
using static Epident.Tests.Examples;

namespace Epident.Tests.Solvers;

public class AccuracyTests
{
    [Theory]
    [InlineData(1e-14)]
    [InlineData(1)]
    [InlineData(1e8)]
    public void LogisticGrowthIsRightAtAnyScale(double size)
    {
        var model = Inline(
                "known N = 1; param r = 0.4; S -> I : r*S*I/N; S(0) = N*(1 - 1e-6); I(0) = N*1e-6; observe new = increase(I)"
            )
            .With("N", size);
        var times = Times.Range(1, 150);
        double Left(double t) => size / (1 + (Math.Exp(0.4 * t) / (1e6 - 1)));
        double Sick(double t) => size / (1 + (Math.Exp(-0.4 * t) * (1e6 - 1)));

        var solution = model.Simulate(times);

        Close.Curve(times, Left, solution["S"]);
        Close.Curve(times, Sick, solution["I"]);
        Close.Curve(times, t => Left(t - 1) - Left(t), solution["new"]);
    }

    [Fact]
    public void ATinyIncreaseOfALargeTotalKeepsItsDigits()
    {
        var times = Times.Range(1, 80);
        var solution = Inline("S -> C : 0.5*S; S(0) = 1000; C(0) = 0; observe new = increase(C)").Simulate(times);

        Assert.True(solution["new"][^1] < 1e-14);
        Close.Curve(times, t => 1000 * Math.Exp(-0.5 * t) * (Math.Exp(0.5) - 1), solution["new"]);
    }

    [Fact]
    public void AnIncreaseIsRightWhenItsRateCancels()
    {
        // Falls to 3e-7 beside a total of 1000, with the rate written as a difference.
        var times = Times.Range(1, 43);
        var solution = Inline("C' = 0.5*(1000 - C); C(0) = 0; observe new = increase(C)").Simulate(times);

        Close.Curve(times, t => 1000 * Math.Exp(-0.5 * t) * (Math.Exp(0.5) - 1), solution["new"]);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    [InlineData(300)]
    public void TheEndOfALongEmptyChainIsRight(int stages)
    {
        var lines = Enumerable.Range(0, stages).Select(i => $"X{i} -> X{i + 1} : X{i}; X{i + 1}(0) = 0");
        var times = Times.Range(stages / 4.0, 2 * stages, stages / 4.0);

        var solution = Inline($"X0(0) = 1; {string.Join(';', lines)}").Simulate(times);

        Close.Curve(
            times,
            t => Math.Exp(((stages - 1) * Math.Log(t)) - t - SpecialFunctions.GammaLn(stages)),
            solution[$"X{stages - 1}"]
        );
    }

    [Fact]
    public void SeasonalForcingFollowsItsIntegral()
    {
        var times = Times.Range(0, 200, 0.7);
        var model = Inline("known w; X' = X*(cos(t) - 0.5*sin(w*t)); X(0) = 2");

        // Any one frequency may pass by the luck of where its steps fall.
        foreach (double w in Times.Range(2, 5, 0.02))
            Close.Curve(
                times,
                t => 2 * Math.Exp(Math.Sin(t) + ((Math.Cos(w * t) - 1) / (2 * w))),
                model.With("w", w).Simulate(times)["X"]
            );
    }

    [Fact]
    public void AForcedDecayIsSolvedAtEverySpeed()
    {
        var times = Times.Range(0.5, 9, 0.5);
        var model = Inline("param k = 10; X' = -k*(X - exp(-t)); X(0) = 1");
        foreach (double k in Times.Range(1, 8, 0.25).Select(power => Math.Pow(10, power)))
            Close.Curve(
                times,
                t => ((k * Math.Exp(-t)) - Math.Exp(-k * t)) / (k - 1),
                model.With("k", k).Simulate(times)["X"]
            );
    }

    [Fact]
    public void RobertsonsProblemMatchesThePublishedSolution()
    {
        // The value at 1e11 is from the Test Set for IVP Solvers (Mazzia and Magherini); that at 40 from SciPy's Radau at rtol 1e-12.
        var solution = Robertson.Simulate([40, 1e11]);

        Close.Relative(0.7158270687194, solution["X"][0]);
        Close.Relative(9.185534764558e-6, solution["Y"][0]);
        Close.Relative(0.2083340149701255e-7, solution["X"][1]);
        Close.Relative(0.8333360770334713e-13, solution["Y"][1]);
        Close.Relative(0.9999999791665050, solution["Z"][1]);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1e3, true)]
    [InlineData(1e9, true)]
    public void TheStiffMethodTakesOverOnlyWhenNeeded(double rate, bool stiff)
    {
        var model = Inline(
                "param k = 1; X' = -k*(X - 2 - sin(t)) + cos(t); X(0) = 2; Y' = X; Y(0) = 0; observe gain = increase(Y)"
            )
            .With("k", rate);
        var times = Times.Range(1, 30);
        var system = new OdeSystem(model.Definition, [model.Definition.Observables[0].Mean], []);
        using var arena = new Arena();
        var solver = BatchSolver.Create(system, new Schedule(times, system, [rate]), [rate], arena);

        solver.SolveOrThrow(default);
        var solution = model.Simulate(times);

        Assert.Equal(stiff, solver.Steps.Stiff > 0);
        Assert.InRange(solver.Steps.Explicit, 1, 300);
        Close.Curve(times, t => 2 + Math.Sin(t), solution["X"]);
        Close.Curve(times, t => 2 + Math.Cos(t - 1) - Math.Cos(t), solution["gain"]);
    }

    [Theory]
    [InlineData(1e-4, 365, "I")]
    [InlineData(1e-4, 365, "y = increase(C)")]
    [InlineData(1e-3, 50, "y = increase(C)")]
    [InlineData(1e-3, 365, "y = increase(C)")]
    [InlineData(1e-2, 20, "y = increase(C)")]
    [InlineData(1e-3, 50, "C")]
    public void SeirMatchesTinyFixedSteps(double beta, int days, string observable)
    {
        var model = Seir.With("beta", beta).Observe(observable);
        var computed = model.Simulate(Times.Range(1, days))[model.Observables[0]];

        double[] Rates(double[] x) =>
            [
                -beta * x[0] * x[2],
                (beta * x[0] * x[2]) - (0.2 * x[1]),
                (0.2 * x[1]) - (0.03 * x[2]),
                beta * x[0] * x[2],
            ];
        double[] state = [990, 0, 10, 0];
        for (int day = 0; day < days; day++)
        {
            state[3] = 0;
            for (int step = 0; step < 1000; step++)
                state = RungeKutta(Rates, state, 0.001);
            Close.Relative(
                observable switch
                {
                    "I" => state[2],
                    "C" => 1000 - state[0],
                    _ => state[3],
                },
                computed[day],
                what: $"day {day + 1}:"
            );
        }
    }

    [Theory]
    [InlineData("X' = X^2; X(0) = 1", SolveFailure.BlowUp, 1)]
    [InlineData("X' = X^1.5; X(0) = 1", SolveFailure.BlowUp, 2)]
    [InlineData("X' = exp(X); X(0) = 0", SolveFailure.BlowUp, 1)]
    [InlineData("X' = 100*X; X(0) = 1", SolveFailure.BlowUp, 5.72)]
    [InlineData("X' = -1; Y' = sqrt(X); X(0) = 3; Y(0) = 0", SolveFailure.NotANumber, 3)]
    [InlineData("X' = log(X); X(0) = -1", SolveFailure.NotANumber, 0)]
    [InlineData("X' = if(X > 0, -1, 1); X(0) = 2", SolveFailure.Chattering, 2)]
    [InlineData("X' = 1e6*Y; Y' = -1e6*X; X(0) = 1; Y(0) = 0", SolveFailure.StepLimit, 0.05)]
    public void AFailureIsNamedWithItsTime(string text, SolveFailure failure, double time)
    {
        var error = Assert.Throws<SolveException>(() => Inline(text).Simulate([10]));

        Assert.Equal(failure, error.Failure);
        Assert.Equal(time, error.Time, 0.05);
    }

    [Fact]
    public unsafe void ALanesNumbersDoNotDependOnItsNeighbours()
    {
        var model = Inline(
            "param a = 0; param k = 1; param T = 3; X' = a*X^2 - k*(X - exp(-t)) + if(t < T, 1, 0) + if(X > 1.1, 0.2, 0); X(0) = 1; observe y = increase(X)"
        );
        var system = new OdeSystem(model.Definition, [model.Definition.Observables[0].Mean], [0, 1, 2]);
        var schedule = new Schedule(Times.Range(0.05, 9, 0.05), system, [0, 1, 3]);
        double[][] points =
        [
            [0, 1, 3],
            [50, 1, 3],
            [0, 1e7, 2.5],
            [0.1, 2, 0.3],
            [double.NaN, 1, 1],
            [0, 800, 7],
            [0, 0.1, 4],
            [1e300, 1, 1],
        ];
        using var arena = new Arena();
        double[] Rows(BatchSolver solver, int lane)
        {
            double[] rows = new double[180 * new RowLayout(system).Size];
            Lanes.Gather(solver.Rows, lane, rows);
            return solver.Failures[lane] == SolveFailure.None ? rows : [(double)solver.Failures[lane]];
        }

        var together = BatchSolver.Create(system, schedule, points[0], arena);
        foreach (double[][] group in points.Chunk(Lanes.Count))
        {
            foreach (var (lane, point) in group.Index())
                (together.Input(0, lane), together.Input(1, lane), together.Input(2, lane)) = (
                    point[0],
                    point[1],
                    point[2]
                );
            together.Solve((1 << group.Length) - 1, default);
            foreach (var (lane, point) in group.Index())
            {
                var alone = BatchSolver.Create(system, schedule, point, arena);
                alone.Solve(1, default);
                Assert.Equal(Rows(alone, 0), Rows(together, lane));
                Assert.Equal(!(point[0] < 1), together.Failures[lane] != SolveFailure.None);
            }
        }
    }

    [Fact]
    public void TooManyEquationsAreRefused()
    {
        var model = Inline(
            string.Join(
                ';',
                Enumerable
                    .Range(0, 150)
                    .Select(i => $"param k{i} = 1; X{i}' = X{(i + 1) % 150} - k{i}*X{i}; X{i}(0) = 1")
            )
        );

        Assert.Contains(
            $"limit is {ModelLimits.Equations}",
            Assert.Throws<InputException>(() => model.Sensitivities([1])).Message
        );
    }

    private static double[] RungeKutta(Func<double[], double[]> rates, double[] x, double h)
    {
        double[] Along(double[] slope, double by) => [.. x.Zip(slope, (value, rate) => value + (by * rate))];
        double[] a = rates(x),
            b = rates(Along(a, h / 2)),
            c = rates(Along(b, h / 2)),
            d = rates(Along(c, h));
        return Along([.. x.Select((_, i) => a[i] + (2 * b[i]) + (2 * c[i]) + d[i])], h / 6);
    }
}
