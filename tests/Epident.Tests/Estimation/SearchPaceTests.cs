using Epident.Estimation;
using Epident.Solvers;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Estimation;

/// <summary>Rough solves, floors, giving up and stopping must save time and change no answer.</summary>
public class SearchPaceTests
{
    private static readonly Model Sir = Model.Parse(
        """
        param beta = 4e-7
        param gamma = 0.2
        param I0 = 10
        S -> I : beta*S*I
        I -> : gamma*I
        S(0) = 1e6
        I(0) = I0
        observe I ~ poisson
        """
    );

    private static readonly Observations Outbreak = Sir.Synthesize(Times.Range(2, 120, 2));

    [Fact]
    public void DataThatFeelAVanishedStateAreFittedWithoutAFloor()
    {
        // The last value is 1e-52 of the first, and counts as much. The estimate is a regression through the origin.
        double[] times = [1, 10, 30, 60];
        double[] logs = [-2.1, -19.8, -60.3, -119.9];
        var model = Model.Parse("param k = 1\nX' = -k*X\nX(0) = 1\nobserve X ~ lognormal(0.2)");
        var fit = model.Fit(Observations.From(times, "X", logs.Select(Math.Exp)), starts: 8);

        double squares = times.Sum(time => time * time);
        Close.Relative(-times.Zip(logs, (time, log) => time * log).Sum() / squares, fit["k"], 1e-7);
        Close.Relative(2 * 1.959964 * 0.2 / Math.Sqrt(squares), fit.Profile("k")["k"].Interval.Width, 1e-3);
        Assert.Equal(0, fit.Pace.Fine.Floor);
    }

    [Fact]
    public void AFloorSavesStepsAndKeepsATinyStart()
    {
        var model = Model.Parse("X' = -5*X\nY' = 0.2*Y + 1e-30*X\nX(0) = 1\nY(0) = 1e-20\nobserve Y");
        var objective = new Objective(model, model.Definition.Observables, [100], Loss.LeastSquares, Curvature.None);
        (double Value, int Steps) Solve(Accuracy accuracy)
        {
            using var arena = new Arena();
            var solver = BatchSolver.Create(objective.System, objective.Schedule, objective.Inputs, arena);
            Array.Fill(solver.Accuracies, accuracy);
            solver.SolveOrThrow(default);
            unsafe
            {
                return (solver.Rows[0], solver.Steps.Explicit + solver.Steps.Stiff);
            }
        }

        var floored = Solve(Accuracy.Floored);
        Close.Relative(1e-20 * Math.Exp(20), floored.Value);
        Assert.InRange(floored.Steps, 1, Solve(Accuracy.Full).Steps / 3);
    }

    [Fact]
    public void HopelessStartsAreGivenUpAlikeOnAnyThreads()
    {
        var blind = Sir.WithoutValues();
        Assert.All(blind.Unknowns, unknown => Assert.Null(unknown.Value));
        var one = blind.Fit(Outbreak, starts: 64, control: new() { Threads = 1 });
        var several = blind.Fit(Outbreak, starts: 64, control: new() { Threads = 3 });

        Assert.Contains(one.Searches, end => end.Stop == StopReason.GivenUp);
        Assert.Equal(
            one.Searches.Select(end => (end.Stop, end.Loss)),
            several.Searches.Select(end => (end.Stop, end.Loss))
        );
        Assert.True(one.Problem.SameLoss(-one.Model.LogLikelihood(Outbreak), one.LossValue));
        Close.Relative(
            Sir.FitFrom(Outbreak, [new Dictionary<string, double>()]).LogLikelihood,
            one.LogLikelihood,
            1e-8
        );
    }

    [Fact]
    public void AModelThatNeedsManyStepsGetsThem()
    {
        var model = Model.Parse("param a = 1.5 in [1, 3]\nX' = a*(1 + cos(2*pi*t))\nX(0) = 0\nobserve X");
        var fit = model.Fit(Observations.From([1000.0, 3000], "X", [2000.0, 6000]), starts: 4);
        Close.Relative(2, fit["a"]);
        Assert.True(fit.Pace.Rough.MostSteps is 0 or > Scouting.UsualSteps);
    }

    [Fact]
    public void AStoppedFitKeepsTheBestSoFar()
    {
        using var cancel = new CancellationTokenSource();
        var problem = new FitProblem(Sir, Outbreak, Loss.Likelihood, Curvature.ForSearch);

        // The second heat of starts is where time runs out.
        double[] Start(long number)
        {
            if (number == 1024)
                cancel.Cancel();
            return [4e-7, 0.2, 10];
        }

        using var job = new Job("", 1, null);
        var search = new MultiStart(problem, Optimizer.LevenbergMarquardt, 1030, Start) { Deadline = cancel.Token };
        var fit = Fitting.Finish(problem, search, job);

        Assert.True(fit.WasStopped);
        fit.Warnings.Says("This is the best fit so far: 6 of the 1030 searches were stopped");
        Close.Relative(Sir.Fit(Outbreak, starts: 1).LogLikelihood, fit.LogLikelihood, 1e-8);
    }

    [Fact]
    public void ACancelledFitHandsOverWhatItHad()
    {
        using var cancel = new CancellationTokenSource();
        var control = new RunControl { Cancellation = cancel.Token, Progress = new AtOnce(cancel.Cancel) };
        var stop = Assert.Throws<FitStoppedException>(() => Sir.Fit(Outbreak, starts: 100_000, control: control));
        Assert.True(stop.BestSoFar.WasStopped);
        var fit = stop.BestSoFar;
        Assert.True(fit.Problem.SameLoss(-fit.Model.LogLikelihood(Outbreak), fit.LossValue));
    }

    [Fact]
    public void StartsThatShareTheBestLossAreAllCounted()
    {
        var model = Model.Parse("param a = 1\nparam b = 1\nX' = -a*b*X\nX(0) = 1\nobserve X ~ normal(0.1)");
        var fit = model.Fit(Observations.From([1.0, 2], "X", [0.5, 0.3]), starts: 3);
        Assert.Contains("3 of 3 starts reached this loss, some at other values", fit.Summary, StringComparison.Ordinal);
    }

    [Fact]
    public void ManyRegionsFittedTogetherAgreeWithEachAlone()
    {
        var model = Model.Parse(
            """
            group region = 1..45
            param k[region] = 0.1
            param size = 1000
            X[region] -> : k[region]*X[region]
            X[region](0) = size
            observe y[region] = X[region] ~ lognormal(0.1)
            """
        );
        double[] times = [0, 5, 10];
        var data = model.With("k", Enumerable.Range(1, 45).Select(region => 0.01 * region)).Synthesize(times);
        var fit = model.Fit(data, starts: 2);

        // Given the shared size, each rate is a regression on the logarithms.
        foreach (string region in model.Groups["region"])
        {
            double slope = times.Zip(data[$"y[{region}]"], (time, y) => time * Math.Log(fit["size"] / y)).Sum() / 125;
            Assert.Equal(Math.Max(slope, 0), fit[$"k[{region}]"], 1e-6);
        }
    }

    [Fact]
    public void ASecondFitWithOtherValuesAndDataCompilesNothing()
    {
        var model = Model.Parse(
            "known N = 900\ninput u\nparam b = 0.5\nS -> I : b*u*S*I/N\nI -> : 0.2*I\nS(0) = N\nI(0) = 1\nobserve I ~ poisson\nderive x = b*N"
        );
        int Compiled(int size)
        {
            double[] times = [.. Times.Range(1, size)];
            var other = model
                .With("N", 100 * size)
                .WithInputs(Observations.From(times, "u", times.Select(time => 1 + (1 / (time + size)))));
            var data = other.Synthesize(times);
            int before = Kernel.CompiledOnThread;
            other.Fit(data, starts: 1, control: new() { Threads = 1 });
            return Kernel.CompiledOnThread - before;
        }

        // Other tests may empty the cache of kernels between two fits, but not every time.
        Assert.NotEqual(0, Compiled(20));
        Assert.Equal(0, Enumerable.Range(21, 5).Min(Compiled));
    }

    private sealed class AtOnce(Action action) : IProgress<double>
    {
        public void Report(double value) => action();
    }
}
