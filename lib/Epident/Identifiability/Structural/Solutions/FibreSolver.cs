using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Finds every set of values with the same outputs as a given one. Invariants from input-output equations narrow the
/// candidates cheaply; the outputs' Taylor coefficients then decide.
/// </summary>
internal sealed class FibreSolver(RationalSystem system, int depth, IEnumerable<Fraction> known)
{
    private const long FirstSteps = 8_000_000;
    private const int FewestToSplit = 3;

    private readonly List<Fraction> invariants = [.. known];

    /// <summary>Globally identifiable functions, the simplest first.</summary>
    public IReadOnlyList<Fraction> Invariants => invariants;

    /// <summary>Variables shown to have one value on the slice, which holds even if the search then runs out.</summary>
    public HashSet<int> Settled { get; } = [];

    /// <summary>Unknowns that can be chosen freely, and are held still to leave finitely many solutions.</summary>
    public IReadOnlyList<int> Held { get; private set; } = [];

    /// <summary>
    /// The solutions that agree with the rank's point on the held unknowns. Every branch of solutions has one.
    /// </summary>
    public PointSet Explore(LocalRank rank, Random random, Budget budget)
    {
        long start = budget.Spent,
            solving = 0;
        foreach (var pause in new InvariantSearch(system, rank, invariants, random, budget).Run())
        {
            KeepSettled(rank);
            Prepare(rank, budget);

            // Either half can be the hard one, so the steps for solving grow with those spent on searching.
            long before = budget.Spent;
            long steps = pause switch
            {
                Pause.First when system.HasInputs => 16 * FirstSteps,
                Pause.First => FirstSteps,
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

    /// <summary>
    /// The same solver for other random inputs, so that a second answer owes nothing to the first one's.
    /// </summary>
    public FibreSolver WithOtherInputs(Random random) =>
        system.HasInputs ? new(system.WithOtherInputs(random), depth, invariants) { Held = Held } : this;

    /// <summary>
    /// The solutions with the outputs and the held unknowns of any point; null if they are not finitely many.
    /// </summary>
    public PointSet? Solve(ulong[] point, LocalRank rank, Random random, Budget budget, HashSet<int>? settled = null)
    {
        bool Defined(Term[] part) => Fraction.Sum(part, PrimeField.Instance, point) != 0;
        var usable = invariants.FindAll(invariant => Defined(invariant.Numerator) && Defined(invariant.Denominator));
        PointSet? On(Slice slice, IEnumerable<Fraction> kept, HashSet<int>? single)
        {
            slice.KeepByDegree(kept, single);
            return new TaylorEquations(system, slice, depth, rank.Order, random, budget).Solve(single);
        }

        // Initial values are far easier to find for one set of parameters at a time than for all at once.
        var ofParameters = usable.FindAll(invariant => invariant.Variables.All(system.Parameters.Contains));
        int[] tied = [.. ofParameters.SelectMany(invariant => invariant.Variables).Distinct()];
        var first = new Slice(system, point, Enumerable.Range(0, system.UnknownCount).Except(tied).Union(Held), budget);
        first.KeepByDegree(ofParameters, settled, tied);
        if (
            first.Ring.Solve(first.Coordinates, random)?.WithoutRepeats() is not { Count: >= FewestToSplit } choices
            || choices.Split(budget) is not { } singles
        )
            return On(new Slice(system, point, Held, budget), usable, settled);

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
            if (On(slice, usable.Except(ofParameters), null) is not { } points)
                return null;
            found.Add(points);
        }

        return PointSet.Union(found.Where(points => points.Count > 0), random, budget);
    }

    /// <summary>
    /// Sorts the invariants, and holds the unknowns that appear in them most often, which leaves the simplest
    /// equations.
    /// </summary>
    private void Prepare(LocalRank rank, Budget budget)
    {
        var sorted = invariants.OrderBy(invariant => invariant.Degree).ThenBy(invariant => invariant.Size).ToList();
        invariants.Clear();
        invariants.AddRange(sorted.DistinctBy(invariant => invariant.Fingerprint(rank.Point)));
        var uses = invariants
            .SelectMany(invariant => invariant.Numerator.Concat(invariant.Denominator))
            .SelectMany(term => term.Factors)
            .CountBy(i => i)
            .ToDictionary();
        var byUse = Enumerable.Range(0, system.UnknownCount).OrderByDescending(uses.GetValueOrDefault);
        Held = rank.Holding([], byUse, budget);
    }

    /// <summary>
    /// An unknown with one value on a slice, which no direction of the continuum moves, is global. As an invariant it
    /// is put into every later try at once. What the other unknowns showed holds only for that slice.
    /// </summary>
    private void KeepSettled(LocalRank rank)
    {
        Settled.RemoveWhere(variable => variable >= system.UnknownCount || rank.Moves(variable));
        invariants.AddRange(Settled.Select(Fraction.Variable));
    }
}
