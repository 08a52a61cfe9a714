using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>Finds input-output equations by linear algebra on the outputs' series, the simplest first.</summary>
internal sealed class RelationSearch
{
    private const int HighestDenseDegree = 6,
        MostDenseProducts = 1500;

    private readonly RationalSystem system;
    private readonly ulong[] point;
    private readonly Budget budget;
    private readonly List<Jet> signals = [];
    private readonly List<int[]> leads = [];
    private readonly Dictionary<int, int> leadingOrders = [];
    private readonly int[] jointOrders;

    public RelationSearch(RationalSystem system, ulong[] point, Random random, Budget budget)
    {
        (this.system, this.point, this.budget) = (system, point, budget);
        var start = Zp.Draw(random, system.States.Length);
        var series = Enumerable
            .Range(0, start.Length)
            .Select(state => new Taylor<Dual>(
                system,
                DualNumbers.Instance,
                DualNumbers.Along(point, -1),
                budget,
                DualNumbers.Along(start, state)
            ))
            .ToList();

        // For each output, the first derivative that depends on the states only through the derivatives before it.
        int[] FirstDependent(int[] outputs)
        {
            var span = new ColumnSpan(series.Count, budget);
            var orders = new int[system.Outputs.Length];
            for (int order = 0; order <= series.Count; order++)
            {
                foreach (
                    int output in outputs.Where(output =>
                        orders[output] == order
                        && span.Extend([.. series.Select(along => along[new(output, order)].Slope)])
                    )
                )
                    orders[output]++;
            }

            return orders;
        }

        int[] all = [.. Enumerable.Range(0, system.Outputs.Length)],
            alone = [.. all.Select(output => FirstDependent([output])[output])];
        jointOrders = FirstDependent(all);
        if (system.UsesTime)
            signals.Add(new(-1, 0));
        signals.AddRange(
            Enumerable
                .Range(-1, alone.DefaultIfEmpty().Max() + 2)
                .SelectMany(order => LocalRank.JetsOf(system, order))
                .Where(jet => alone[jet.Output] > 0 && jet.Order <= alone[jet.Output])
        );
    }

    /// <summary>Whether every output has its equation.</summary>
    public bool Finished => signals.TrueForAll(signal => signal.Output < 0 || leadingOrders.ContainsKey(signal.Output));

    /// <summary>Equations not found before, each from a search among at most this many products.</summary>
    public IEnumerable<OutputRelation> Find(int mostProducts)
    {
        // Integrals are the cheap way round a conservation law, but they are not worth a large search.
        for (int degree = 1; degree <= HighestDenseDegree && mostProducts <= MostDenseProducts && !Finished; degree++)
        {
            foreach (var relation in Search([.. Dense(degree).Take(mostProducts)]))
                yield return relation;
        }

        if (Finished)
            yield break;
        foreach (var relation in Search([.. Weighted().Take(mostProducts)]))
            yield return relation;
    }

    /// <summary>Every product up to a degree, in lexical order: none has a high derivative until all without one have come.</summary>
    private IEnumerable<int[]> Dense(int degree)
    {
        IEnumerable<int[]> Below(int end, int room) =>
            Enumerable
                .Range(0, room == 0 ? 0 : end)
                .SelectMany(top => Below(top + 1, room - 1).Select(rest => (int[])[.. rest, top]).Where(IsNeeded))
                .Prepend([]);
        return Below(signals.Count, degree);
    }

    /// <summary>Products of the fewest derivatives that must be related, by a weight that makes high derivatives costly.</summary>
    private IEnumerable<int[]> Weighted()
    {
        int[] used =
        [
            .. Enumerable
                .Range(0, signals.Count)
                .Where(i =>
                    signals[i].Output < 0
                    || (signals[i].Order >= 0 && signals[i].Order <= jointOrders[signals[i].Output])
                ),
        ];
        int Weight(int signal) => signals[signal].Order + 1;
        IEnumerable<int[]> Weighing(int weight, int end) =>
            weight == 0
                ?
                [
                    [],
                ]
                : Enumerable
                    .Range(0, end)
                    .Where(top => Weight(used[top]) <= weight)
                    .SelectMany(top =>
                        Weighing(weight - Weight(used[top]), top + 1)
                            .Select(rest => (int[])[.. rest, used[top]])
                            .Where(IsNeeded)
                    );
        return Enumerable.Range(0, 64).SelectMany(weight => Weighing(weight, used.Length));
    }

    // Multiples and derivatives of a known equation say nothing new.
    private bool IsNeeded(int[] product)
    {
        budget.Spend(32 + 8 * leads.Count);
        return Array.TrueForAll(product, i =>
                signals[i].Order <= leadingOrders.GetValueOrDefault(signals[i].Output, int.MaxValue)
            )
            && !leads.Exists(lead => Array.TrueForAll(lead, i => product.AsSpan().Count(i) >= lead.AsSpan().Count(i)));
    }

    /// <summary>The highest derivative of an output that has no equation yet, or only one of higher order; null if the equation adds nothing.</summary>
    private Jet? Leader(OutputRelation relation) =>
        relation
            .Products.SelectMany(product => product)
            .OrderDescending()
            .Select(i => signals[i])
            .DistinctBy(signal => signal.Output)
            .Where(signal =>
                signal.Output >= 0
                && signal.Order >= 0
                && signal.Order < leadingOrders.GetValueOrDefault(signal.Output, int.MaxValue)
            )
            .OrderBy(signal => leadingOrders.ContainsKey(signal.Output))
            .Cast<Jet?>()
            .FirstOrDefault();

    private List<OutputRelation> Search(int[][] candidates)
    {
        int length = candidates.Length + OutputRelation.SpareRows;
        var products = SignalProducts.AlongSolution(system, signals, point, length, budget);
        var span = new ColumnSpan(length, budget);
        List<int[]> kept = [];
        List<OutputRelation> found = [];
        foreach (var batch in candidates.TakeWhile(_ => !Finished).Where(IsNeeded).Chunk(ColumnSpan.Batch))
        {
            foreach (var (product, weights) in batch.Zip(span.Add(Array.ConvertAll(batch, products.Of))))
            {
                if (weights is null)
                    kept.Add(product);
                if (weights is null || !IsNeeded(product))
                    continue;
                var relation = new OutputRelation(signals, [.. kept.Where((_, i) => weights[i] != 0), product]);
                leads.Add(product);
                if (Leader(relation) is not { } leader)
                    continue;
                leadingOrders[leader.Output] = leader.Order;
                found.Add(relation);
            }
        }

        return found;
    }
}
