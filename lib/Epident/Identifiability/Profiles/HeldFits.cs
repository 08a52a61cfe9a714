using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>
/// Runs errands side by side, one in each lane. An errand is a sequence of searches, and each search is over before the
/// errand is asked for its next, so it can build on the result.
/// </summary>
internal sealed class HeldFits(FitProblem problem, QuantitySet quantities, Job job)
{
    private const double Tolerance = 1e-10;

    public FailureTally Failures { get; } = new();

    public Solvers.Accuracy Accuracy { get; set; }

    /// <summary>The data to fit, by series and row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Series { get; init; } = problem.Series;

    /// <summary>If set, a search that it knows is not run again, and any other is added to it.</summary>
    public HeldFitMemory? Memory { get; set; }

    public void Run(IReadOnlyList<IEnumerable<HeldFit>> errands)
    {
        int taken = -1;
        IEnumerator<HeldFit>? Next() =>
            Interlocked.Increment(ref taken) is var next && next < errands.Count ? errands[next].GetEnumerator() : null;
        if (errands.Count == 0)
            return;
        job.Run((errands.Count + Solvers.Lanes.Count - 1) / Solvers.Lanes.Count, () =>
        {
            using var batch = new Batch(Series, quantities, job, Next)
            {
                Accuracy = Accuracy,
                Memory = Memory,
                Failures = Failures,
            };
            batch.Run(Failures, job.Cancellation);
        });
    }

    private sealed class Batch : FitBatch
    {
        private readonly QuantitySet quantities;
        private readonly QuantityReader reader;
        private readonly Job job;
        private readonly Func<IEnumerator<HeldFit>?> nextErrand;
        private readonly IEnumerator<HeldFit>?[] errands = new IEnumerator<HeldFit>?[Solvers.Lanes.Count];
        private readonly (double Value, double Loss)[] best = new (double, double)[Solvers.Lanes.Count];
        private readonly FailureTally?[] tallies = new FailureTally?[Solvers.Lanes.Count];

        public Batch(
            IReadOnlyList<IReadOnlyList<double>> series,
            QuantitySet quantities,
            Job job,
            Func<IEnumerator<HeldFit>?> nextErrand
        )
            : base(quantities.Objective, Optimizer.LevenbergMarquardt, Tolerance)
        {
            (this.quantities, this.job, this.nextErrand) = (quantities, job, nextErrand);
            reader = new QuantityReader(quantities, Evaluator, Arena);
            Evaluator.SetData(series);
        }

        public Solvers.Accuracy Accuracy { get; init; }

        public HeldFitMemory? Memory { get; init; }

        public required FailureTally Failures { get; init; }

        protected override long Begin(int lane)
        {
            var search = Reused(lane);
            while (!MoveToNewSearch(errands[lane]))
            {
                job.Advance(errands[lane] is null ? 0 : 1);
                if ((errands[lane] = nextErrand()) is null)
                    return -1;
            }

            var fit = errands[lane]!.Current;
            if (fit.Scouting is { } plan)
                search.Scout(fit.Start, plan);
            else
                search.Start(fit.Start, Accuracy);
            search.Patience = fit.Patience;
            tallies[lane] = Memory is null ? null : new();
            return lane;
        }

        protected override FailureTally? OwnTally(int lane) => tallies[lane];

        protected override void AfterSolve(int lanes)
        {
            for (int source = 0; source < quantities.Sources.Count; source++)
            {
                int wanted = 0;
                for (int lane = 0; lane < errands.Length; lane++)
                    wanted |=
                        errands[lane]?.Current.Pull is { } pull && quantities.Places[pull.Quantity].Source == source
                            ? 1 << lane
                            : 0;
                reader.Compute(source, wanted & lanes, job.Cancellation);
            }
        }

        protected override void Amend(int lane, Search search, Span<double> sums)
        {
            var fit = errands[lane]!.Current;
            (double value, double loss) = (fit.End.Value, sums[0]);
            if (fit.Pull is { } pull)
            {
                var quantity = reader.Read(pull.Quantity, lane);
                value = quantity[0];
                pull.Add(quantity, sums);
            }

            foreach (int held in fit.Held)
                Objective.Hold(held, fit.Start.Length, sums);
            bool finite = true;
            foreach (double sum in sums)
                finite &= double.IsFinite(sum);
            if (finite && sums[0] < search.BestLoss)
                best[lane] = (value, loss);
        }

        protected override void End(long fit, Search search)
        {
            var ended = errands[fit]!.Current;
            if (search.Stop != StopReason.Failed)
                ended.End = EndOf(ended, search, fit);
            if (tallies[fit]?.Counts is not { } failedSolves)
                return;
            Failures.Add(failedSolves);
            Memory!.Add(ended, Accuracy, failedSolves);
        }

        private bool MoveToNewSearch(IEnumerator<HeldFit>? errand)
        {
            while (errand?.MoveNext() == true)
            {
                if (Memory?.Find(errand.Current, Accuracy) is not { } known)
                    return true;
                errand.Current.End = new Spot(known.Value, known.Loss, [.. known.Point])
                {
                    IsSettled = known.IsSettled,
                };
                Failures.Add(known.FailedSolves);
            }

            return false;
        }

        private Spot EndOf(HeldFit ended, Search search, long lane)
        {
            double[] point = [.. search.Best];
            foreach (int held in ended.Held)
                point[held] = ended.Start[held];
            return new Spot(best[lane].Value, best[lane].Loss, point)
            {
                IsSettled = search.Stop == StopReason.Converged,
            };
        }
    }
}
