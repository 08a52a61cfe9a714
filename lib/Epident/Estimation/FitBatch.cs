using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>One thread's searches, a lane each. A lane whose search ends takes up the next fit at once.</summary>
internal abstract class FitBatch : IDisposable
{
    private readonly Search[] searches;
    private readonly long[] fits = new long[Lanes.Count];
    private readonly double[] sums;

    protected FitBatch(Objective objective, Optimizer optimizer, double tolerance)
    {
        Evaluator = new Evaluator(objective, Arena);
        searches = [.. Enumerable.Range(0, Lanes.Count).Select(_ => Search.Create(optimizer, objective, tolerance))];
        sums = new double[objective.SumCount];
    }

    protected Arena Arena { get; } = new();

    protected Evaluator Evaluator { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(FailureTally failures, CancellationToken cancellation)
    {
        Array.Fill(fits, -1);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int busy = 0;
            for (int lane = 0; lane < searches.Length; lane++)
                busy |= Refill(lane) ? 1 << lane : 0;
            if (busy == 0)
                return;

            Evaluator.Solver.Solve(busy, cancellation);
            Evaluator.Sum();
            AfterSolve(busy);
            for (int lane = 0; lane < searches.Length; lane++)
            {
                if (fits[lane] < 0)
                    continue;
                failures.Add(Evaluator.Solver.Failures[lane]);
                Report(Evaluator, lane, searches[lane]);
            }
        }
    }

    public void Dispose() => Arena.Dispose();

    /// <summary>Starts the search on the next fit, with its data in this lane. Returns the fit's number, or −1 if none is left.</summary>
    protected abstract long Begin(int lane, Search search);

    protected abstract void End(long fit, Search search);

    protected virtual void AfterSolve(int lanes) { }

    /// <summary>May change a lane's sums before its search sees them.</summary>
    protected virtual void Amend(int lane, Search search, Span<double> sums) { }

    protected void Report(Evaluator evaluator, int lane, Search search)
    {
        evaluator.Read(lane, sums);
        Amend(lane, search, sums);
        search.Tell(sums);
    }

    private bool Refill(int lane)
    {
        var search = searches[lane];
        while (fits[lane] < 0 || search.Stop is not null)
        {
            if (fits[lane] >= 0)
                End(fits[lane], search);
            if ((fits[lane] = Begin(lane, search)) < 0)
                return false;
        }

        Evaluator.SetPoint(lane, search.Trial);
        return true;
    }
}
