using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>A moment in the search for invariants at which solving is worth another try.</summary>
internal enum Pause
{
    /// <summary>Before any search, which a model with much observed does not need.</summary>
    First,
    MidRound,
    EndOfRound,

    /// <summary>There is nothing more to find.</summary>
    Last,
}

/// <summary>Adds to a list of globally identifiable functions, by the cheapest means first.</summary>
internal sealed class InvariantSearch(
    RationalSystem system,
    LocalRank rank,
    List<Fraction> invariants,
    Random random,
    Budget budget
)
{
    private const long LongSearch = 100_000_000,
        MostStepsOnCurves = 2_000_000_000;

    // Each round looks for input-output equations among more products, and spends more on their coefficients.
    private static readonly (int Products, double Interpolation)[] Rounds =
    [
        (260, 2e9),
        (1200, 8e9),
        (2400, 2e10),
        (4500, 5e10),
        (9000, 1e11),
    ];

    private long paused;

    public IEnumerable<Pause> Run()
    {
        yield return invariants.Count > 0 ? Pause.MidRound : Pause.First;
        var relations = new RelationSearch(system, rank.Point, random, budget);
        foreach (var round in Rounds)
        {
            foreach (var pause in FromEquations(relations, round.Products, round.Interpolation))
                yield return pause;
            if (relations.Finished || round == Rounds[^1])
                break;
            yield return Pause.EndOfRound;

            if (round != Rounds[0] || !DenseOrbit.IsProven(system, relations.Independent, rank.Point, random, budget))
                continue;
            foreach (var pause in FromCurves(relations.Unsolved))
                yield return pause;
        }

        yield return Pause.Last;
    }

    private IEnumerable<Pause> FromEquations(RelationSearch relations, int products, double effort)
    {
        paused = budget.Spent;
        var batches = relations
            .Find(products)
            .SelectMany(relation => relation.Invariants(system, rank.Point, effort, random, budget));
        foreach (var found in batches)
        {
            invariants.AddRange(found);
            if (budget.Spent - paused < LongSearch)
                continue;
            yield return Pause.MidRound;
            paused = budget.Spent;
        }
    }

    private IEnumerable<Pause> FromCurves(List<Circuit> circuits)
    {
        long start = paused = budget.Spent;
        var curves = new CurveInvariants(system, rank, invariants, circuits, random, budget);
        bool hasNews = false;
        while (budget.Spent - start < MostStepsOnCurves && !curves.IsExhausted)
        {
            int missing = curves.MissingRank;
            hasNews |= curves.TryNext();
            bool isNearlyDone = curves.MissingRank <= 1 && curves.MissingRank < missing;
            bool isOverdue = hasNews && budget.Spent - paused >= Math.Max(LongSearch, paused - start);
            if (!isNearlyDone && !isOverdue)
                continue;
            yield return curves.MissingRank == 0 ? Pause.EndOfRound : Pause.MidRound;
            (paused, hasNews) = (budget.Spent, false);
        }
    }
}
