using Epident.Solvers;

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

    private long taken = -1;

    public MultiStart(FitProblem problem, Optimizer optimizer, int starts, long seed)
        : this(problem, optimizer, starts, start => StartingPoints.At(problem.Objective.Unknowns, seed, start)) { }

    public double SmallestGain { get; init; }

    /// <summary>For each start, an unknown that keeps its starting value.</summary>
    public Func<long, int>? Held { get; init; }

    public EstimateTable Table { get; } = new(problem.Objective, starts);

    public List<(double[] Point, double Loss)>[] Paths { get; } = new List<(double[], double)>[starts];

    public FailureTally Failures { get; } = new();

    public double[] StartingPoint(long start) => startingPoint(start);

    public void Run(Job job) => job.Run((starts + Lanes.Count - 1) / Lanes.Count, () =>
        {
            using var batch = new Batch(this, problem, optimizer, job);
            batch.Run(Failures, job.Cancellation);
        });

    private sealed class Batch : FitBatch
    {
        private readonly MultiStart owner;
        private readonly Job job;
        private readonly long[] running = new long[Lanes.Count];

        public Batch(MultiStart owner, FitProblem problem, Optimizer optimizer, Job job)
            : base(problem.Objective, optimizer, Tolerance)
        {
            (this.owner, this.job) = (owner, job);
            Evaluator.SetData(problem.Series);
        }

        protected override long Begin(int lane, Search search)
        {
            long start = Interlocked.Increment(ref owner.taken);
            if (start >= owner.Table.Count)
                return -1;
            running[lane] = start;
            search.Start(owner.StartingPoint(start));
            search.SmallestGain = owner.SmallestGain;
            search.Path = owner.Paths[start] = [];
            return start;
        }

        protected override void Amend(int lane, Search search, Span<double> sums)
        {
            if (owner.Held is { } held)
                Objective.Hold(held(running[lane]), search.Trial.Length, sums);
        }

        protected override void End(long fit, Search search)
        {
            owner.Table.Store(fit, search);
            job.Advance(1);
        }
    }
}
