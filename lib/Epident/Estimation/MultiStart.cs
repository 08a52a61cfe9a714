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
            search.Start(owner.StartingPoint(start));
            search.SmallestGain = owner.SmallestGain;
            search.Path = owner.Paths[start] = [];
            return start;
        }

        protected override void End(long fit, Search search)
        {
            owner.Table.Store(fit, search);
            job.Advance(1);
        }
    }
}
