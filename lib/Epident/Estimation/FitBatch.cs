using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>One thread's searches, a lane each. A lane whose search ends takes up the next fit at once.</summary>
internal abstract class FitBatch : IDisposable
{
    private readonly Func<Search> newSearch;
    private readonly long[] fits = new long[Lanes.Count];
    private readonly double[] sums;

    protected FitBatch(Objective objective, Optimizer optimizer, double tolerance)
    {
        Evaluator = new Evaluator(objective, Arena);
        newSearch = () => Search.Create(optimizer, objective, tolerance);
        sums = new double[objective.SumCount];
    }

    protected Arena Arena { get; } = new();

    protected Evaluator Evaluator { get; }

    /// <summary>The search in each lane.</summary>
    protected Search?[] Searches { get; } = new Search?[Lanes.Count];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(FailureTally failures, CancellationToken cancellation)
    {
        Array.Fill(fits, -1);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            int busy = 0;
            for (int lane = 0; lane < fits.Length; lane++)
                busy |= Refill(lane) ? 1 << lane : 0;
            if (busy == 0)
                return;

            Evaluator.Solver.Solve(busy, cancellation);
            Evaluator.Sum();
            AfterSolve(busy);
            for (int lane = 0; lane < fits.Length; lane++)
            {
                if (fits[lane] < 0)
                    continue;
                if (Evaluator.IsFailureFinal(lane))
                    (OwnTally(lane) ?? failures).Add(Evaluator.Solver.Failures[lane]);
                Report(Evaluator, lane, Searches[lane]!);
            }
        }
    }

    public void Dispose() => Arena.Dispose();

    /// <summary>Puts the next fit's search and data in this lane. Returns the fit's number, or −1 if none is left.</summary>
    protected abstract long Begin(int lane);

    protected abstract void End(long fit, Search search);

    /// <summary>A lane's own search, which it uses for one fit after another.</summary>
    protected Search Reused(int lane) => Searches[lane] ??= newSearch();

    /// <summary>Whether a search gives up its lane.</summary>
    protected virtual bool Leaves(long fit, Search search) => search.Stop is not null;

    /// <summary>Where a lane's failed solves are counted, if not with all the others.</summary>
    protected virtual FailureTally? OwnTally(int lane) => null;

    protected virtual void AfterSolve(int lanes) { }

    /// <summary>May change a lane's sums before its search sees them.</summary>
    protected virtual void Amend(int lane, Search search, Span<double> sums) { }

    protected void Report(Evaluator evaluator, int lane, Search search)
    {
        evaluator.Read(lane, sums);
        Amend(lane, search, sums);
        search.Tell(sums, evaluator.Solver.Failures[lane]);
    }

    private bool Refill(int lane)
    {
        while (fits[lane] < 0 || Leaves(fits[lane], Searches[lane]!))
        {
            if (fits[lane] >= 0)
                End(fits[lane], Searches[lane]!);
            if ((fits[lane] = Begin(lane)) < 0)
                return false;
        }

        Evaluator.SetPoint(lane, Searches[lane]!.Trial);
        Evaluator.Solver.Accuracies[lane] = Searches[lane]!.Accuracy;
        return true;
    }
}
