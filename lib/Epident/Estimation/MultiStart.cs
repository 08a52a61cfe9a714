using Epident.Solvers;
using Runner = Epident.Estimation.Heat.Runner;

namespace Epident.Estimation;

/// <summary>Searches one problem from many starting points.</summary>
internal sealed class MultiStart(
    FitProblem problem,
    Optimizer optimizer,
    int starts,
    Func<long, double[]> startingPoint
)
{
    private const double Tolerance = 1e-11;

    // Long enough for a search to show its pace, and for most searches of a small model to end.
    private const int RoundLength = 25;

    // A search that would need this many more rounds at its present pace to come near the best is given up.
    private const double HopelessRounds = 20;

    // Near is five times the rise that ends a 95% interval, or for a sum of squares twice the best.
    private const double NearRise = 10;

    // All the searches of a heat are in memory at once, each with several square matrices.
    private const int FewestInHeat = 32,
        MostInHeat = 1024,
        MostCells = 4_000_000;

    private const int BudgetGrowth = 8,
        MostBudget = 20_000;

    private double bestLoss = double.PositiveInfinity;

    public MultiStart(FitProblem problem, Optimizer optimizer, int starts, int seed)
        : this(problem, optimizer, starts, start => StartingPoints.At(problem.Objective.Unknowns, seed, start))
    {
        AreGuesses = true;
        Settings = new(optimizer, starts, seed);
    }

    public SearchSettings Settings { get; init; } = new(optimizer, starts, null);

    /// <summary>Written if this is one part of a fit, and read if it is their merge.</summary>
    public Logbook? Logbook { get; init; }

    /// <summary>If set, only this part's starts are raced, and only the logbook has a meaning afterwards.</summary>
    public Part? Part { get; init; }

    public double SmallestGain { get; init; }

    /// <summary>Whether only the best end matters. Searches then begin on rough solves, and hopeless ones are given up.</summary>
    public bool AreGuesses { get; init; }

    /// <summary>For each start, an unknown that keeps its starting value.</summary>
    public Func<long, int>? Held { get; init; }

    /// <summary>Ends the searches where they are, with no exception.</summary>
    public CancellationToken Deadline { get; init; }

    /// <summary>How far each start moves the job's progress.</summary>
    public int ProgressOfStart { get; init; } = 1;

    /// <summary>The accuracies and the budget of steps that served this problem.</summary>
    public Scouting Pace { get; private set; } = Scouting.Within(Scouting.UsualSteps, Accuracy.Floored);

    public EstimateTable Table { get; } = new(problem.Objective, starts);

    public List<(double[] Point, double Loss)>[] Paths { get; } = new List<(double[], double)>[starts];

    public FailureTally Failures { get; } = new();

    public bool WasStopped => Table.Stops.Contains(StopReason.Stopped);

    public bool HasResult => Array.Exists(Table.Losses, double.IsFinite);

    private bool Scouts => AreGuesses && optimizer == Optimizer.LevenbergMarquardt;

    public double[] StartingPoint(long start) => startingPoint(start);

    /// <summary>If the job is cancelled, the table still holds where each search had got to.</summary>
    public void Run(Job job)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(job.Cancellation, Deadline);
        using var heat = new Heat(problem, Failures, job, stop.Token);
        if (!RunAll(heat, job) && !heat.IsStopped)
        {
            Pace = Scouting.Within(Pace.Rough.MostSteps, Accuracy.Full);
            bestLoss = double.PositiveInfinity;
            RunAll(heat, job);
        }

        if (Logbook is not null && Part is null && HasResult)
            Logbook.Retrace(heat, NewRunner(Table.Best()));
        job.Cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>False if the loss turns out to feel the states that a floor lets go.</summary>
    private bool RunAll(Heat heat, Job job)
    {
        int size = problem.Objective.Fitted.Length;
        int inHeat = Math.Clamp(MostCells / Math.Max(size * size, 1), FewestInHeat, MostInHeat);
        foreach (int[] numbers in Entrants().Chunk(inHeat))
        {
            if (heat.IsStopped)
            {
                Array.ForEach(numbers, Table.StoreUntried);
                continue;
            }

            List<Runner> runners = [.. numbers.Select(NewRunner)];
            runners.ForEach(Begin);
            if (Scouts)
                SetBudget(heat, runners);
            runners.RemoveAll(runner => !IsRaced(runner.Start));
            if (runners.Count == 0)
                continue;
            Race(heat, runners, job);
            if (!Confirm(heat, runners))
                return false;
            runners.ForEach(runner => Table.Store(runner.Start, runner.Search));
        }

        return true;
    }

    // A part tries the first few starts too, so that it sets the budget that the whole fit would.
    private IEnumerable<int> Entrants() =>
        Enumerable.Range(0, starts).Where(start => start < FewestInHeat || IsRaced(start));

    // Start 0 is often the best, which lets a part give up its hopeless searches about as soon as the whole fit would.
    private bool IsRaced(int start) => Part is null || Part.Has(start) || (start == 0 && Scouts);

    private Runner NewRunner(int start) =>
        new(Search.Create(optimizer, problem.Objective, Tolerance), start, Held?.Invoke(start));

    private void Begin(Runner runner)
    {
        var pace = Pace;
        Begin(runner, pace);
        Logbook?.Begin(runner.Start, pace, again => Begin(again, pace));
    }

    private void Begin(Runner runner, Scouting pace)
    {
        var search = runner.Search;
        search.SmallestGain = SmallestGain;
        search.Path = Paths[runner.Start] = [];
        if (Scouts)
            search.Scout(StartingPoint(runner.Start), pace);
        else
            search.Start(StartingPoint(runner.Start), pace.Fine with { MostSteps = 0 });
    }

    private void Round(Heat heat, List<Runner> runners, int evaluations)
    {
        if (Logbook is null)
            heat.Round(runners, evaluations);
        else
            Logbook.Round(heat, runners, evaluations, Failures);
    }

    // A wild start needs far more steps than the rest, and would hold up its neighbours. If most need more, the model does.
    private void SetBudget(Heat heat, List<Runner> runners)
    {
        while (!heat.IsStopped)
        {
            Round(heat, runners, 1);
            var tooSlow = runners.FindAll(runner => runner.Search.IsOverBudget);
            bool isTooTight =
                tooSlow is [{ Start: 0 }, ..]
                || tooSlow.Count > runners.Count(runner => runner.Search.Stop != StopReason.Failed);
            if (!isTooTight)
                return;
            int steps = Pace.Rough.MostSteps < MostBudget / 2 ? BudgetGrowth * Pace.Rough.MostSteps : 0;
            Pace = Scouting.Within(steps, Pace.Fine);
            runners.ForEach(Begin);
        }
    }

    private void Race(Heat heat, List<Runner> runners, Job job)
    {
        long reported = 0;
        for (
            var running = runners.FindAll(IsRunning);
            running.Count > 0 && !heat.IsStopped;
            running = running.FindAll(IsRunning)
        )
        {
            double[] before = [.. running.Select(runner => runner.Search.BestLoss)];
            Round(heat, running, RoundLength);
            bestLoss = Math.Min(bestLoss, runners.Min(runner => runner.Search.BestLoss));
            foreach (var (runner, earlier) in running.Zip(before))
            {
                if (Scouts && IsRunning(runner) && IsHopeless(runner.Search.BestLoss, earlier))
                    runner.Search.Halt(StopReason.GivenUp);
            }

            long done = (long)(ProgressOfStart * runners.Sum(ShareDone));
            job.Advance(done - reported);
            reported = done;
        }

        foreach (var runner in runners.Where(IsRunning))
            runner.Search.Halt(StopReason.Stopped);
    }

    private static bool IsRunning(Runner runner) => runner.Search.Stop is null;

    private static double ShareDone(Runner runner) =>
        IsRunning(runner) ? runner.Search.AllEvaluations / (runner.Search.AllEvaluations + (2.0 * RoundLength)) : 1;

    private double NearLoss => bestLoss + (problem.Objective.Loss.IsLogDensity ? NearRise : Math.Abs(bestLoss));

    private bool IsHopeless(double loss, double earlier) =>
        double.IsFinite(loss) && loss - NearLoss > HopelessRounds * Math.Max(earlier - loss, 0);

    /// <summary>Lets the best search end without a budget. False if its loss is another at full accuracy.</summary>
    private bool Confirm(Heat heat, List<Runner> runners)
    {
        var best = runners.MinBy(runner => runner.Search.BestLoss)!;
        var search = best.Search;
        if (heat.IsStopped || search.Stop == StopReason.Failed)
            return true;
        if (search.Accuracy.Floor == 0)
            Pace = Scouting.Within(Pace.Rough.MostSteps, Accuracy.Full);
        else if (FeelsFloor(heat, best))
            return false;

        if (Scouts && search.Stop != StopReason.Converged && Part is null)
        {
            Logbook?.Revive(heat, [best]);
            search.Refine(Pace.Fine with { MostSteps = 0 });
            heat.Round([best], int.MaxValue / 2);
            if (search.Stop is null)
                search.Halt(StopReason.Stopped);
        }

        return true;
    }

    private bool FeelsFloor(Heat heat, Runner runner)
    {
        var probe = runner with { Search = Search.Create(optimizer, problem.Objective, Tolerance) };
        probe.Search.Start(runner.Search.Best);
        heat.Round([probe], 1);

        // Where only a floor lets the model be solved at all, there is nothing better to go by.
        double loss = probe.Search.BestLoss;
        return double.IsFinite(loss)
            && !problem.SameLoss(problem.WholeLoss(loss), problem.WholeLoss(runner.Search.BestLoss));
    }
}
