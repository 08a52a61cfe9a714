using Epident.Estimation;
using Epident.Models;

namespace Epident;

/// <summary>Estimates a model's unknowns from data.</summary>
public static class Fitting
{
    internal const int MostStarts = 100_000;

    /// <summary>Searches from several starting points, and keeps the best.</summary>
    /// <param name="model">The model. The first search starts from its values, and the others at random within its bounds.</param>
    /// <param name="data">A series for at least one observable.</param>
    /// <param name="starts">How many searches to run.</param>
    /// <param name="seed">Chooses the random starts.</param>
    /// <param name="loss">By default the likelihood, or least squares if the model has no noise.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static FitResult Fit(
        this Model model,
        Observations data,
        int starts = 32,
        int seed = 1,
        Loss? loss = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        RunControl? control = null
    ) => model.FitWithin(double.PositiveInfinity, data, starts, seed, loss, optimizer, control);

    /// <summary>As <see cref="Fit"/>, but if time runs out it gives the best fit so far, whose <see cref="FitResult.WasStopped"/> says so.</summary>
    /// <param name="model">The model.</param>
    /// <param name="seconds">The time allowed for the searches.</param>
    /// <param name="data">A series for at least one observable.</param>
    /// <param name="starts">How many searches to run.</param>
    /// <param name="seed">Chooses the random starts.</param>
    /// <param name="loss">By default the likelihood, or least squares if the model has no noise.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    /// <exception cref="FitStoppedException">The fit was cancelled. The exception holds the best fit so far.</exception>
    public static FitResult FitWithin(
        this Model model,
        double seconds,
        Observations data,
        int starts = 32,
        int seed = 1,
        Loss? loss = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        RunControl? control = null
    )
    {
        const int ProgressOfStart = 100;
        ArgumentNullException.ThrowIfNull(data);
        CheckStarts(starts, 1);
        if (!(seconds > 0))
            throw new InputException(
                $"The time allowed must be above zero, not {ExpressionText.Number(seconds)} seconds."
            );

        using var deadline = new CancellationTokenSource();
        if (1000 * seconds < int.MaxValue)
            deadline.CancelAfter(TimeSpan.FromSeconds(seconds));
        using var job = new Job("Fitting", ProgressOfStart * starts, control);
        var problem = new FitProblem(model, data, loss ?? Loss.Likelihood, Search.Needs(optimizer));
        var search = new MultiStart(problem, optimizer, starts, seed)
        {
            Deadline = deadline.Token,
            ProgressOfStart = ProgressOfStart,
        };
        try
        {
            return Finish(problem, search, job, SecondOpinion.SeedFor(starts, seed));
        }
        catch (OperationCanceledException stop) when (search.WasStopped && search.HasResult)
        {
            throw LastStopped = new FitStoppedException(() => Unfinished(problem, search), stop);
        }
    }

    /// <summary>The last fit that was cancelled. A notebook's stop button leaves no way to catch it.</summary>
    internal static FitStoppedException? LastStopped { get; private set; }

    /// <summary>Searches from starting points of your own, and keeps the best.</summary>
    /// <param name="model">The model.</param>
    /// <param name="data">A series for at least one observable.</param>
    /// <param name="starts">Values of the unknowns, for each search. An unknown that is left out starts from the model's value.</param>
    /// <param name="loss">By default the likelihood, or least squares if the model has no noise.</param>
    /// <param name="optimizer">How to search.</param>
    /// <param name="smallestGain">Ends a search once it expects to gain less than this in the loss, as a program with a loose tolerance would.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public static FitResult FitFrom(
        this Model model,
        Observations data,
        IEnumerable<IReadOnlyDictionary<string, double>> starts,
        Loss? loss = null,
        Optimizer optimizer = Optimizer.LevenbergMarquardt,
        double smallestGain = 0,
        RunControl? control = null
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        if (!(smallestGain >= 0 && double.IsFinite(smallestGain)))
            throw new InputException(
                $"The smallest gain must be zero or more, not {ExpressionText.Number(smallestGain)}."
            );
        var problem = new FitProblem(model, data, loss ?? Loss.Likelihood, Search.Needs(optimizer));
        return From(problem, starts, optimizer, smallestGain, control);
    }

    internal static FitResult From(
        FitProblem problem,
        IEnumerable<IReadOnlyDictionary<string, double>> starts,
        Optimizer optimizer,
        double smallestGain,
        RunControl? control
    )
    {
        var points = starts
            .Take(MostStarts + 1)
            .Select(start => StartingPoints.Given(problem.Model, problem.Objective.Unknowns, start))
            .ToList();
        CheckStarts(points.Count, 1);
        using var job = new Job("Fitting", points.Count, control);
        return Finish(
            problem,
            new MultiStart(problem, optimizer, points.Count, start => points[(int)start])
            {
                SmallestGain = smallestGain,
            },
            job
        );
    }

    internal static void CheckStarts(int starts, int fewest)
    {
        if (starts < fewest || starts > MostStarts)
            throw new InputException($"The number of starts must be between {fewest} and {MostStarts}, not {starts}.");
    }

    internal static FitResult Finish(FitProblem problem, MultiStart search, Job job, long? secondOpinionSeed = null)
    {
        search.Run(job);
        bool hasNothing = !search.HasResult;
        if (hasNothing && search.Deadline.IsCancellationRequested)
            throw new InputException("Time ran out before any start could be tried. Allow more seconds.");
        if (hasNothing)
            throw new InputException(
                $"The fit failed at every start. At the first: {problem.Diagnose(search.StartingPoint(0), job.Cancellation)}"
            );
        return new FitResult(problem, search, secondOpinionSeed, job);
    }

    // The host's cancellation has been spent on the searches, and must not stop the few solves that describe their result.
    private static FitResult Unfinished(FitProblem problem, MultiStart search)
    {
        FitResult? result = null;
        Job.Enclose(
            () => new RunControl(),
            () =>
            {
                using var job = new Job("Fitting", 1, null);
                result = new FitResult(problem, search, null, job);
            }
        );
        return result!;
    }
}
