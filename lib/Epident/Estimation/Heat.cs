using System.Collections.Concurrent;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// Runs many searches of one problem in rounds. Between rounds they have all had the same number of turns, so whatever is
/// decided there does not depend on the threads.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="failures">Counts the solves that fail.</param>
/// <param name="job">The threads.</param>
/// <param name="stop">Ends a round early, with no exception.</param>
internal sealed class Heat(FitProblem problem, FailureTally failures, Job job, CancellationToken stop) : IDisposable
{
    private readonly ConcurrentBag<Batch> idle = [];

    public bool IsStopped => stop.IsCancellationRequested;

    /// <summary>Gives each search up to this many more evaluations.</summary>
    public void Round(IReadOnlyList<Runner> runners, int evaluations)
    {
        var waiting = new ConcurrentQueue<Runner>(runners);
        job.Run((runners.Count + Lanes.Count - 1) / Lanes.Count, () =>
        {
            var batch = idle.TryTake(out var used) ? used : new Batch(problem);
            try
            {
                batch.Serve(waiting, evaluations, failures, stop);
            }
            catch (OperationCanceledException) when (IsStopped)
            {
                // The searches keep their best points.
            }
            finally
            {
                idle.Add(batch);
            }
        });
    }

    public void Dispose()
    {
        while (idle.TryTake(out var batch))
            batch.Dispose();
    }

    /// <summary>A search, the number of its start, and an unknown that keeps its starting value if there is one.</summary>
    internal sealed record Runner(Search Search, int Start, int? Held)
    {
        /// <summary>If set, its failed solves are counted here and not with the others.</summary>
        public FailureTally? Failures { get; init; }
    }

    private sealed class Batch : FitBatch
    {
        private readonly (Runner Runner, int LastTurn)[] lanes = new (Runner, int)[Lanes.Count];
        private ConcurrentQueue<Runner> waiting = [];
        private int turns;

        public Batch(FitProblem problem)
            : base(problem.Objective, default, 0) => Evaluator.SetData(problem.Series);

        public void Serve(
            ConcurrentQueue<Runner> runners,
            int evaluations,
            FailureTally failures,
            CancellationToken stop
        )
        {
            waiting = runners;
            turns = evaluations;
            Run(failures, stop);
        }

        protected override long Begin(int lane)
        {
            if (!waiting.TryDequeue(out var runner))
                return -1;
            Searches[lane] = runner.Search;
            lanes[lane] = (runner, runner.Search.AllEvaluations + turns);
            return lane;
        }

        protected override bool Leaves(long fit, Search search) =>
            search.Stop is not null || search.AllEvaluations >= lanes[fit].LastTurn;

        protected override FailureTally? OwnTally(int lane) => lanes[lane].Runner.Failures;

        protected override void Amend(int lane, Search search, Span<double> sums)
        {
            if (lanes[lane].Runner.Held is { } held)
                Objective.Hold(held, search.Trial.Length, sums);
        }

        protected override void End(long fit, Search search) { }
    }
}
