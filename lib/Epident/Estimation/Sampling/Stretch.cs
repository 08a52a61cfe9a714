using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Runs every chain for some steps, a chain in each lane, and keeps evenly spaced draws.</summary>
internal sealed class Stretch(FitProblem problem, IReadOnlyList<Chain> chains, int draws, int thin)
{
    private long accepted,
        reported;
    private int taken;

    /// <summary>A row for each draw, chain after chain.</summary>
    public EstimateTable Table { get; } = new(problem.Objective, chains.Count * draws);

    /// <summary>The variance of a sum of squares' errors at each draw, if the loss has one.</summary>
    public double[]? Variances { get; } =
        problem.Objective.Loss.Variance is null ? null : new double[chains.Count * draws];

    public int Chains => chains.Count;

    public int Draws => draws;

    public int Thin => thin;

    public FailureTally Failures { get; } = new();

    public double Acceptance => accepted / ((double)Table.Count * thin);

    /// <summary>The smallest effective sample size of any unknown, and the largest R-hat.</summary>
    public (double Ess, double RHat) Mixing()
    {
        var all = Array.ConvertAll(Table.Values, column => new Convergence(column, chains.Count));
        return all.Any(one => double.IsNaN(one.RHat + one.TailEss))
            ? (0, double.PositiveInfinity)
            : (all.Min(one => Math.Min(one.BulkEss, one.TailEss)), all.Max(one => one.RHat));
    }

    /// <summary>Takes this much of the job's progress.</summary>
    public void Run(Job job, long progress) => job.Run((chains.Count + Lanes.Count - 1) / Lanes.Count, () =>
        {
            using var arena = new Arena();
            var evaluator = new Evaluator(problem.Objective, arena);
            evaluator.SetData(problem.Series);
            for (int first; (first = Interlocked.Add(ref taken, Lanes.Count) - Lanes.Count) < chains.Count; )
            {
                var walks = chains
                    .Index()
                    .Skip(first)
                    .Take(Lanes.Count)
                    .Select(chain => new Walk(this, chain.Item, chain.Index * draws, job, progress))
                    .ToArray();
                Run(walks, evaluator, Failures, job.Cancellation);
                Interlocked.Add(ref accepted, walks.Sum(walk => walk.Accepted));
            }
        });

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(Walk[] walks, Evaluator evaluator, FailureTally failures, CancellationToken cancellation)
    {
        Span<double> loss = stackalloc double[1];
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int busy = 0;
            for (int lane = 0; lane < walks.Length; lane++)
            {
                if (!walks[lane].Propose(cancellation))
                    continue;
                evaluator.SetPoint(lane, walks[lane].Trial);
                busy |= 1 << lane;
            }

            if (busy == 0)
                return;
            evaluator.Solver.Solve(busy, cancellation);
            evaluator.Sum();
            for (int lane = 0; lane < walks.Length; lane++)
            {
                if ((busy & (1 << lane)) == 0)
                    continue;
                failures.Add(evaluator.Solver.Failures[lane]);
                evaluator.Read(lane, loss);
                walks[lane].Judge(new Score(loss[0], evaluator.SquaresOf(lane)));
            }
        }
    }

    private void Keep(Chain chain, int row, Job job, long progress)
    {
        for (int i = 0; i < chain.Point.Length; i++)
            Table.Values[i][row] = chain.Point[i];
        Table.Losses[row] = chain.Score.Loss;
        if (problem.Objective.Loss.Variance is { } prior)
            Variances![row] =
                prior.ScaleGiven(chain.Score.Squares) / chain.Random.NextGamma(prior.ShapeGiven(chain.Score.Squares));
        long done = Interlocked.Increment(ref reported),
            gained = (progress * done / Table.Count) - (progress * (done - 1) / Table.Count);
        if (gained > 0)
            job.Advance(gained);
    }

    private sealed class Walk(Stretch owner, Chain chain, int firstRow, Job job, long progress)
    {
        private int kept,
            sinceKept;

        public long Accepted { get; private set; }

        public double[] Trial => chain.Trial;

        /// <summary>Steps on to the next trial that needs a solve. False when the stretch is over.</summary>
        public bool Propose(CancellationToken cancellation)
        {
            while (kept < owner.Draws && !chain.Propose())
            {
                cancellation.ThrowIfCancellationRequested();
                Judge(Score.Impossible);
            }

            return kept < owner.Draws;
        }

        public void Judge(Score trial)
        {
            Accepted += chain.Judge(trial) ? 1 : 0;
            if (++sinceKept < owner.Thin)
                return;
            owner.Keep(chain, firstRow + kept++, job, progress);
            sinceKept = 0;
        }
    }
}
