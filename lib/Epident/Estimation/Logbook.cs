using Runner = Epident.Estimation.Heat.Runner;

namespace Epident.Estimation;

/// <summary>
/// Lets the starts of one fit run on different machines. Which searches are given up depends on all of them, but the
/// course of each depends on its own start and pace alone. So each part logs where its searches stood after every round,
/// and the merge holds the whole race from the logs. A search that is wanted beyond its log is run again.
/// </summary>
internal sealed class Logbook
{
    private readonly Dictionary<(int Start, Scouting Pace), List<Stage>> logs = [];
    private readonly Dictionary<int, Course> courses = [];
    private readonly bool isWriting;

    /// <summary>An empty book, for a part to fill.</summary>
    public Logbook() => isWriting = true;

    public Logbook(IEnumerable<Log> written)
    {
        // Several parts may have run a start. They agree as far as they go.
        foreach (var log in written.OrderBy(log => log.Stages.Count))
            logs[(log.Start, log.Pace)] = [.. log.Stages];
    }

    public IEnumerable<Log> Logs => logs.Select(log => new Log(log.Key.Start, log.Key.Pace, log.Value));

    /// <summary>How many searches had to be run again.</summary>
    public int Reruns { get; private set; }

    /// <param name="start">The number of the start.</param>
    /// <param name="pace">The accuracies that its search has just begun with.</param>
    /// <param name="begin">Begins a search from there in the same way.</param>
    public void Begin(int start, Scouting pace, Action<Runner> begin)
    {
        if (isWriting)
            logs[(start, pace)] = [];
        courses[start] = new Course(logs.GetValueOrDefault((start, pace)) ?? [], begin) { IsLive = isWriting };
    }

    /// <summary>As <see cref="Heat.Round"/>, from the logs as far as they go.</summary>
    public void Round(Heat heat, IReadOnlyList<Runner> runners, int evaluations, FailureTally failures)
    {
        Revive(heat, [.. runners.Where(runner => courses[runner.Start].IsPastLog)]);
        List<Runner> live = [];
        foreach (var runner in runners)
        {
            var course = courses[runner.Start];
            if (course.IsLive)
            {
                live.Add(isWriting ? runner with { Failures = new() } : runner);
                continue;
            }

            var stage = course.Stages[course.Rounds++];
            runner.Search.Standing = stage.Standing;
            failures.Add(stage.FailedSolves);
        }

        heat.Round(live, evaluations);
        foreach (var runner in isWriting ? live : [])
            courses[runner.Start].Stages.Add(new(runner.Search.Standing, runner.Failures!.Counts));
    }

    /// <summary>Runs searches for real up to where the logs have brought them, so that they have a path and can go on.</summary>
    public void Revive(Heat heat, IReadOnlyList<Runner> runners)
    {
        var logged = runners.Where(runner => !courses[runner.Start].IsLive);
        foreach (var alike in logged.GroupBy(runner => runner.Search.AllEvaluations))
        {
            // Their failures have been counted already.
            List<Runner> again = [.. alike.Select(runner => runner with { Failures = new() })];
            var standings = again.ConvertAll(runner => runner.Search.Standing);
            again.ForEach(runner => courses[runner.Start].Begin(runner));
            heat.Round(again, alike.Key);
            foreach (var (runner, standing) in again.Zip(standings))
            {
                if (standing.Stop == StopReason.GivenUp)
                    runner.Search.Halt(StopReason.GivenUp);
                courses[runner.Start].IsLive = true;
            }

            Reruns += again.Count;
        }
    }

    /// <summary>The same for a search whose heat is over. The runner is a new one.</summary>
    public void Retrace(Heat heat, Runner runner)
    {
        var course = courses[runner.Start];
        if (course.IsLive)
            return;
        runner.Search.Standing = course.Stages[course.Rounds - 1].Standing;
        Revive(heat, [runner]);
    }

    /// <summary>One search at one pace, with a stage for each round.</summary>
    internal sealed record Log(int Start, Scouting Pace, IReadOnlyList<Stage> Stages);

    /// <summary>Where a search stood after a round, and the solves that failed in that round.</summary>
    internal sealed record Stage(Standing Standing, IReadOnlyDictionary<SolveFailure, long> FailedSolves);

    private sealed record Course(List<Stage> Stages, Action<Runner> Begin)
    {
        public int Rounds { get; set; }

        public bool IsLive { get; set; }

        public bool IsPastLog => Rounds == Stages.Count;
    }
}
