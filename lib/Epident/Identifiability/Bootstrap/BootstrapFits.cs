using Epident.Estimation;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>Fits each of a bootstrap's data sets from several starts, and keeps the best end of each.</summary>
internal sealed class BootstrapFits(
    Objective objective,
    Optimizer optimizer,
    BootstrapData data,
    int replicates,
    int starts,
    long seed
)
{
    private const double Tolerance = 1e-8,
        SameLoss = 1e-6,
        OtherAnswer = 0.1;

    // Keeps the starts apart from the noise that the same seed makes.
    private const long Purpose = -3;

    private readonly Axis[] axes = [.. objective.Unknowns.Select(unknown => new Axis(unknown))];
    private long taken;
    private int ambiguous;

    public EstimateTable Table { get; } = new(objective, replicates);

    public FailureTally Failures { get; } = new();

    /// <summary>The replicates in which clearly different values fitted equally well.</summary>
    public int Ambiguous => ambiguous;

    /// <summary>The number of the replicate in the table's first row.</summary>
    public long FirstReplicate { get; init; }

    public void Run(Job job) => job.Run((replicates + Lanes.Count - 1) / Lanes.Count, () =>
        {
            using var batch = new Batch(this, objective, optimizer, starts, job);
            batch.Run(Failures, job.Cancellation);
        });

    private unsafe (long First, int Count) Draw(double* into)
    {
        long first = Interlocked.Add(ref taken, Lanes.Count) - Lanes.Count;
        if (first < replicates)
            data.Fill(into, FirstReplicate + first);
        return (first, (int)Math.Clamp(replicates - first, 0, Lanes.Count));
    }

    private double[] StartingPoint(long replicate, int start) =>
        start == 0
            ? data.Estimates
            : StartingPoints.At(
                objective.Unknowns,
                (long)RandomKeys.Child(RandomKeys.Child((ulong)seed, Purpose), FirstReplicate + replicate),
                start
            );

    // Among equally good ends the earliest start wins, which keeps the replicates with the twin that the fit found.
    private void Choose(long replicate, Ending[] ends)
    {
        double lowest = ends.Min(end => end.Loss),
            slack = SameLoss * Math.Max(Math.Abs(lowest), objective.Loss.IsLogDensity ? 1 : 0);
        var equal = Array.FindAll(ends, end => end.Loss <= lowest + slack);
        var best = equal[0];
        bool failed = best.Stop == StopReason.Failed;
        for (int i = 0; i < axes.Length; i++)
            Table.Values[i][replicate] = failed ? double.NaN : best.Point[i];
        (Table.Losses[replicate], Table.Stops[replicate], Table.Evaluations[replicate]) = (
            failed ? double.NaN : best.Loss,
            best.Stop,
            ends.Sum(end => end.Evaluations)
        );
        if (
            !failed
            && equal.Any(end =>
                axes.Where(
                        (axis, i) =>
                            Math.Abs(axis.Coordinate(end.Point[i]) - axis.Coordinate(best.Point[i])) > OtherAnswer
                    )
                    .Any()
            )
        )
            Interlocked.Increment(ref ambiguous);
    }

    private sealed record Ending(double[] Point, double Loss, StopReason Stop, int Evaluations);

    // A thread takes a vector's worth of data sets at a time, and runs all their starts itself.
    private sealed unsafe class Batch : FitBatch
    {
        private readonly BootstrapFits owner;
        private readonly int starts;
        private readonly Job job;
        private readonly Evaluator store;
        private readonly Dictionary<long, (Ending[] Ends, int Done)> open = [];
        private (long First, int Count) waiting;
        private int next;

        public Batch(BootstrapFits owner, Objective objective, Optimizer optimizer, int starts, Job job)
            : base(objective, optimizer, Tolerance) =>
            (this.owner, this.starts, this.job, store) = (owner, starts, job, new Evaluator(objective, Arena));

        protected override long Begin(int lane)
        {
            var search = Reused(lane);
            if (next == waiting.Count * starts)
                (waiting, next) = (owner.Draw(store.Data), 0);
            if (waiting.Count == 0)
                return -1;
            var (place, start) = Math.DivRem(next, starts);
            Evaluator.CopyData(store, place, lane);
            search.Start(owner.StartingPoint(waiting.First + place, start));
            return (waiting.First * starts) + next++;
        }

        protected override void End(long fit, Search search)
        {
            var (replicate, start) = Math.DivRem(fit, starts);
            var (ends, done) = open.Remove(replicate, out var earlier) ? earlier : (new Ending[starts], 0);
            ends[start] = new([.. search.Best], search.BestLoss, search.Stop!.Value, search.Evaluations);
            if (done + 1 < starts)
            {
                open[replicate] = (ends, done + 1);
                return;
            }

            owner.Choose(replicate, ends);
            job.Advance(1);
        }
    }
}
