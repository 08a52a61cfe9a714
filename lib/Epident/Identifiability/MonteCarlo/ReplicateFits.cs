using Epident.Estimation;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>Fits many synthetic data sets, each from the true values.</summary>
internal sealed class ReplicateFits(
    Objective objective,
    Optimizer optimizer,
    DataSource source,
    int replicates,
    long firstReplicate
)
{
    // This leaves an estimate within a few thousandths of its standard error of the minimum.
    private const double Tolerance = 1e-8;

    private long taken;

    public EstimateTable Table { get; } = new(objective, replicates);

    public FailureTally Failures { get; } = new();

    public void Run(Job job) => job.Run((replicates + Lanes.Count - 1) / Lanes.Count, () =>
        {
            using var batch = new Batch(this, objective, optimizer, job);
            batch.Run(Failures, job.Cancellation);
        });

    /// <summary>Draws the next data sets that no thread has taken, and returns their rows in the table.</summary>
    private unsafe (long First, int Count) Draw(double* data)
    {
        long first = Interlocked.Add(ref taken, Lanes.Count) - Lanes.Count;
        if (first < replicates)
            source.Fill(data, firstReplicate + first);
        return (first, (int)Math.Clamp(replicates - first, 0, Lanes.Count));
    }

    // Every search begins at the same point, so one solve serves all their first evaluations. Data sets wait beside it,
    // a vector's worth at a time, until a lane is free.
    private sealed unsafe class Batch : FitBatch
    {
        private readonly ReplicateFits owner;
        private readonly Job job;
        private readonly Evaluator atTruth;
        private readonly Rehearsal? rehearsal;
        private readonly double[] truth;
        private (long First, int Count) waiting;
        private int next;

        public Batch(ReplicateFits owner, Objective objective, Optimizer optimizer, Job job)
            : base(objective, optimizer, Tolerance)
        {
            (this.owner, this.job) = (owner, job);
            truth = [.. objective.Fitted.Select(input => objective.Inputs[input])];
            atTruth = new Evaluator(objective, Arena);
            atTruth.Solver.SolveOrThrow(job.Cancellation);
            rehearsal = Rehearsal.For(atTruth, truth, Tolerance, Arena, job.Cancellation);
        }

        protected override long Begin(int lane)
        {
            var search = Reused(lane);
            if (next == waiting.Count)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                job.Advance(waiting.Count);
                (waiting, next) = (owner.Draw(atTruth.Data), 0);
                if (waiting.Count == 0)
                    return -1;
                atTruth.Sum();
                rehearsal?.Run(waiting.Count);
            }

            search.TrustsLastStep = true;
            if (rehearsal?.Result(next) is { } rehearsed)
            {
                ((LevenbergMarquardt)search).Resume(rehearsed);
            }
            else
            {
                search.Start(truth);
                Report(atTruth, next, search);
            }

            if (search.Stop is null)
                Evaluator.CopyData(atTruth, next, lane);
            return waiting.First + next++;
        }

        protected override void End(long fit, Search search) => owner.Table.Store(fit, search);
    }
}
