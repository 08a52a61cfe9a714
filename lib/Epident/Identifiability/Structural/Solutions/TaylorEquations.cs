using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Requires the outputs on a slice to have the Taylor coefficients that they have at its point, one order after
/// another, until finitely many candidates are left. Those are then checked against the rest of the series.
/// </summary>
internal sealed class TaylorEquations
{
    // An equation is easy if its degree is low or its terms are few.
    private const int EasyDegree = 3,
        EasyTerms = 8;

    // Values that agree under one generic input agree under all. More inputs give more equations of a low order.
    private const int MostInputs = 6;

    private readonly RationalSystem system;
    private readonly Slice slice;
    private readonly int depth;
    private readonly int tellingOrders;
    private readonly Random random;
    private readonly Budget budget;
    private readonly List<Run> runs;
    private List<Polynomial> waiting = [];
    private int order;

    /// <param name="system">The model.</param>
    /// <param name="slice">The unknowns that may move, and what is known of them so far.</param>
    /// <param name="depth">How many orders stand for a whole output.</param>
    /// <param name="rankOrder">The order at which the local test reached its rank.</param>
    /// <param name="random">Chooses the inputs.</param>
    /// <param name="budget">What solving may spend.</param>
    public TaylorEquations(RationalSystem system, Slice slice, int depth, int rankOrder, Random random, Budget budget)
    {
        (this.system, this.slice, this.depth, this.random, this.budget) = (system, slice, depth, random, budget);
        tellingOrders = rankOrder + 2;

        // Each new first value of an input that divides would cost a variable.
        var others = Enumerable
            .Range(1, system.HasInputs ? MostInputs - 1 : 0)
            .Select(_ => system.WithOtherInputs(random, keepStart: system.DividesByInput));
        var start = Array.ConvertAll(slice.Coordinates, Ring.Reduce);
        runs =
        [
            .. others
                .Prepend(system)
                .Select(driven => new Run(
                    new(driven, Ring, start, budget),
                    new(driven, PrimeField.Instance, slice.Point, budget)
                )),
        ];
    }

    private QuotientRing Ring => slice.Ring;

    /// <summary>Whether the equations so far are more than enough to leave finitely many solutions.</summary>
    private bool HasEnough => order >= tellingOrders;

    /// <summary>
    /// The solutions, or null if they are not finitely many. What has one value is added to <paramref name="settled"/>
    /// on the way.
    /// </summary>
    public PointSet? Solve(HashSet<int>? settled)
    {
        if (Ring.Dimension() == 0 || !IsDefined())
            return PointSet.Empty;
        Ring.Impose([]);
        while (Ring.Dimension() != 0)
        {
            if (Ring.Dimension() is not null && Ring.Solve(slice.Coordinates, random) is { } candidates)
                return Matching(candidates.WithoutRepeats(), 0);
            Gather();
            if (waiting.Count == 0 && Ring.IsComplete)
                return null;
            ImposeEasiest();
            settled?.UnionWith(slice.Settled);
        }

        return PointSet.Empty;
    }

    /// <summary>
    /// Starts the series, which requires every denominator not to vanish. False if one vanishes on the whole slice.
    /// </summary>
    private bool IsDefined()
    {
        try
        {
            runs.ForEach(run => run.Unknown.Coefficient(0, 0));
            return true;
        }
        catch (DivideByZeroException)
        {
            return false;
        }
    }

    private bool IsEasy(Polynomial equation) => Ring.Degree(equation) <= EasyDegree || equation.Length <= EasyTerms;

    /// <summary>
    /// Goes on to higher orders until there is an easy equation. Hard ones are solved faster when they are too many.
    /// </summary>
    private void Gather()
    {
        runs.ForEach(run => run.Unknown.Restart(Ring.Reduce));
        waiting = Ring.Echelon(waiting);
        bool NeedsMore() => HasEnough ? waiting.Count == 0 && Ring.IsComplete : !waiting.Exists(IsEasy);
        for (; order <= depth && NeedsMore(); order++)
        {
            foreach (var (unknown, truth) in runs)
            {
                var equations = LocalRank
                    .JetsOf(system, order)
                    .Select(jet => Ring.Subtract(unknown[jet], Ring.Scalar(truth[jet])));
                int before = waiting.Count;
                waiting = Ring.Echelon([.. waiting, .. equations]);
                if (waiting.Count == before)
                    break;
            }
        }
    }

    /// <summary>
    /// Easy equations go in first and shrink the others. While more are to come, only their nearest consequences are
    /// drawn.
    /// </summary>
    private void ImposeEasiest()
    {
        var now = waiting.Exists(IsEasy) ? waiting.FindAll(IsEasy) : waiting;
        waiting = [.. waiting.Except(now)];
        Ring.Impose(now, HasEnough ? int.MaxValue : now.Max(Ring.Degree) + 1);
    }

    private PointSet Matching(PointSet candidates, int from)
    {
        int certain = slice.HoldsPoint ? 1 : 0;
        var series = new Taylor<ulong[]>(
            system,
            new Residues(candidates.Modulus, budget),
            candidates.Coordinates,
            budget
        );
        for (int next = from; next <= depth && candidates.Count > certain; next++)
        {
            foreach (var jet in LocalRank.JetsOf(system, next))
            {
                var mismatch = Univariate.Subtract(series[jet], [runs[0].Truth[jet]]);
                if (mismatch.Length > 0)
                    return Matching(candidates.Where(mismatch), next);
            }
        }

        return candidates;
    }

    /// <summary>The series under one input: on the slice, and at its point.</summary>
    private sealed record Run(Taylor<Polynomial> Unknown, Taylor<ulong> Truth);
}
