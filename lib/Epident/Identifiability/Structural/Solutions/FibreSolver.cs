using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Finds every set of values with the same outputs as a given one. Invariants from input-output equations narrow the
/// candidates cheaply; the outputs' Taylor coefficients then decide.
/// </summary>
internal sealed class FibreSolver(RationalSystem system, int depth, IEnumerable<Fraction> known)
{
    private const long FirstSteps = 8_000_000,
        LongSearch = 100_000_000;
    private const int EasyDegree = 3,
        FewestToSplit = 3;

    // Each round looks for input-output equations among more products, and spends more on their coefficients.
    private static readonly (int Products, double Interpolation)[] Rounds =
    [
        (260, 2e9),
        (1200, 8e9),
        (2400, 2e10),
        (4500, 5e10),
        (9000, 1e11),
    ];

    private List<Fraction> invariants = [.. known];

    private enum Pause
    {
        MidRound,
        EndOfRound,
        Last,
    }

    /// <summary>Globally identifiable functions, the simplest first.</summary>
    public IReadOnlyList<Fraction> Invariants => invariants;

    /// <summary>Variables shown to have one value on the slice, which holds even if the search then runs out.</summary>
    public HashSet<int> Settled { get; } = [];

    /// <summary>Unknowns that can be chosen freely, and are held still to leave finitely many solutions.</summary>
    public IReadOnlyList<int> Held { get; private set; } = [];

    /// <summary>The solutions that agree with the rank's point on the held unknowns. Every branch of solutions has one.</summary>
    public PointSet Explore(LocalRank rank, Random random, Budget budget)
    {
        long start = budget.Spent,
            solving = 0;
        foreach (var pause in Gather(rank, random, budget))
        {
            invariants = [.. invariants.OrderBy(invariant => invariant.Degree).ThenBy(invariant => invariant.Size)];
            // Holding the unknowns that appear most often leaves the simplest equations.
            var uses = invariants
                .SelectMany(invariant => invariant.Numerator.Concat(invariant.Denominator))
                .SelectMany(term => term.Factors)
                .CountBy(i => i)
                .ToDictionary();
            Settled.Clear();
            Held = rank.Holding(
                [],
                Enumerable.Range(0, system.UnknownCount).OrderByDescending(uses.GetValueOrDefault),
                budget
            );

            // Either half can be the hard one, so the steps for solving grow with those spent on searching.
            long before = budget.Spent,
                steps = pause switch
                {
                    Pause.MidRound => 4 * FirstSteps,
                    Pause.EndOfRound => Math.Max(FirstSteps, (before - start - solving) / 2),
                    _ => long.MaxValue,
                };
            if (budget.Try(steps, () => Solve(rank.Point, rank, random, budget, Settled)) is { } points)
                return points;
            solving += budget.Spent - before;
        }

        throw new OutOfBudgetException("Taylor coefficients");
    }

    /// <summary>The solutions with the outputs and the held unknowns of any point; null if they are not finitely many.</summary>
    public PointSet? Solve(ulong[] point, LocalRank rank, Random random, Budget budget, HashSet<int>? settled = null)
    {
        bool Defined(Term[] part) => Fraction.Sum(part, PrimeField.Instance, point) != 0;
        var usable = invariants.FindAll(invariant => Defined(invariant.Numerator) && Defined(invariant.Denominator));
        var truth = new Taylor<ulong>(system, PrimeField.Instance, point, budget);

        // Initial values are far easier to find for one set of parameters at a time than for all at once.
        var ofParameters = usable.FindAll(invariant => invariant.Variables.All(system.Parameters.Contains));
        int[] tied = [.. ofParameters.SelectMany(invariant => invariant.Variables).Distinct()];
        var first = new Slice(system, point, Enumerable.Range(0, system.UnknownCount).Except(tied).Union(Held), budget);
        first.KeepByDegree(ofParameters);
        if (
            first.Ring.Solve(first.Coordinates, random)?.WithoutRepeats() is not { Count: >= FewestToSplit } choices
            || choices.Split(budget) is not { } singles
        )
            return Solve(new Slice(system, point, Held, budget), usable, truth, rank, random, budget, settled);

        settled?.UnionWith(first.Settled.Intersect(tied));
        List<PointSet> found = [];
        foreach (var single in singles)
        {
            var slice = new Slice(
                system,
                point,
                Held.Union(tied),
                budget,
                Array.ConvertAll(single.Coordinates, value => value.FirstOrDefault())
            );
            if (Solve(slice, usable.Except(ofParameters), truth, rank, random, budget, null) is not { } points)
                return null;
            found.Add(points);
        }

        return PointSet.Union(found.Where(points => points.Count > 0), random, budget);
    }

    /// <summary>Adds to the invariants, and pauses whenever solving is worth another try.</summary>
    private IEnumerable<Pause> Gather(LocalRank rank, Random random, Budget budget)
    {
        if (invariants.Count > 0)
            yield return Pause.MidRound;
        var search = new RelationSearch(system, rank.Point, random, budget);
        foreach (var (products, effort) in Rounds)
        {
            long paused = budget.Spent;
            foreach (
                var found in search
                    .Find(products)
                    .SelectMany(relation => relation.Invariants(system, rank.Point, effort, random, budget))
            )
            {
                invariants.AddRange(found);
                if (budget.Spent - paused < LongSearch)
                    continue;
                yield return Pause.MidRound;
                paused = budget.Spent;
            }

            if (search.Finished || products == Rounds[^1].Products)
                break;
            yield return Pause.EndOfRound;
        }

        yield return Pause.Last;
    }

    private PointSet? Solve(
        Slice slice,
        IEnumerable<Fraction> usable,
        Taylor<ulong> truth,
        LocalRank rank,
        Random random,
        Budget budget,
        HashSet<int>? settled
    )
    {
        var ring = slice.Ring;
        slice.KeepByDegree(usable, settled);
        for (int order = 0; order <= depth; )
        {
            if (ring.Dimension() == 0)
                return PointSet.Empty;
            var series = new Taylor<Polynomial>(system, ring, Array.ConvertAll(slice.Coordinates, ring.Reduce), budget);
            try
            {
                series.Coefficient(0, 0);
            }
            catch (DivideByZeroException)
            {
                // The model is not defined anywhere on this slice.
                return PointSet.Empty;
            }

            if (ring.Solve(slice.Coordinates, random) is { } candidates)
                return Matching(candidates.WithoutRepeats(), truth, order, slice.HoldsPoint ? 1 : 0, budget);

            // Easy equations go in at once and shrink the later ones. Hard ones are solved faster when they are too many.
            List<Polynomial> equations = [];
            while (
                order <= depth
                && (equations.Count == 0 || (order <= rank.Order + 1 && equations.Min(ring.Degree) > EasyDegree))
            )
            {
                equations.AddRange(
                    LocalRank
                        .JetsOf(system, order++)
                        .Select(jet => ring.Reduce(ring.Subtract(series[jet], ring.Scalar(truth[jet]))))
                        .Where(equation => equation.Length > 0)
                );
            }

            ring.Impose(equations);
            settled?.UnionWith(slice.Settled);
        }

        return null;
    }

    private PointSet Matching(PointSet candidates, Taylor<ulong> truth, int from, int certain, Budget budget)
    {
        var series = new Taylor<ulong[]>(
            system,
            new Residues(candidates.Modulus, budget),
            candidates.Coordinates,
            budget
        );
        for (int order = from; order <= depth && candidates.Count > certain; order++)
        {
            foreach (var jet in LocalRank.JetsOf(system, order))
            {
                var mismatch = Univariate.Subtract(series[jet], [truth[jet]]);
                if (mismatch.Length > 0)
                    return Matching(candidates.Where(mismatch), truth, order, certain, budget);
            }
        }

        return candidates;
    }
}
