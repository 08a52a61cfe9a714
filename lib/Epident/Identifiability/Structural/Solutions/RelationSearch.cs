using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Finds input-output equations by linear algebra on series: a product of signals whose series lies in the span of
/// earlier products gives an equation. The work is in choosing few products, and there are two ways to do that.
/// </summary>
internal sealed class RelationSearch
{
    private const int HighestBroadDegree = 6;

    // A broad search is not worth more than this, since its products multiply so fast with the degree.
    private const int MostBroadProducts = 1500;

    // Up to here a search costs little, and the broad one goes first because its equations tend to be shorter.
    private const int FewProducts = 300;

    private readonly RationalSystem system;
    private readonly ulong[] point;
    private readonly Random random;
    private readonly Budget budget;
    private readonly int[] sources;
    private readonly List<Circuit> circuits;
    private readonly Signal[] allSignals;
    private readonly Dictionary<Circuit, Func<int[], bool>> degreeBounds = [];

    // The last product of each equation found, and the lowest derivative of each source that has an equation.
    private readonly List<Signal[]> leads = [];
    private readonly Dictionary<int, int> solvedOrders = [];

    /// <param name="system">The model.</param>
    /// <param name="point">The values of the variables.</param>
    /// <param name="random">Chooses the states at which dependence is tested.</param>
    /// <param name="budget">What the search may spend.</param>
    public RelationSearch(RationalSystem system, ulong[] point, Random random, Budget budget)
    {
        (this.system, this.point, this.random, this.budget) = (system, point, random, budget);
        var dependence = new SignalDependence(system, point, random, budget);
        var alone = system
            .Outputs.Distinct()
            .Where(step => !system.Steps[step].Steady && !system.Drivers.Contains(step))
            .Select(step => dependence.Circuits([step])[0])
            .ToList();
        sources = [.. alone.Select(circuit => circuit.Leader.Step)];
        circuits = [.. dependence.Circuits(sources).OrderBy(circuit => circuit.Others.Length)];
        allSignals = WithIntegrals(alone);
    }

    /// <summary>Whether every source has its equation.</summary>
    public bool Finished => Array.TrueForAll(sources, solvedOrders.ContainsKey);

    /// <summary>The circuits of the sources that have no equation yet.</summary>
    public List<Circuit> Unsolved => circuits.FindAll(circuit => !solvedOrders.ContainsKey(circuit.Leader.Step));

    /// <summary>Independent derivatives of the sources, on which all others depend.</summary>
    public Signal[] Independent =>
        [
            .. from circuit in circuits
            from order in Enumerable.Range(0, circuit.Leader.Order)
            select circuit.Leader with
            {
                Order = order,
            },
        ];

    /// <summary>Equations not found before, each from a search among at most this many products.</summary>
    public IEnumerable<OutputRelation> Find(int mostProducts) =>
        mostProducts <= FewProducts
            ? Broad(mostProducts).Concat(Narrow(mostProducts))
            : Narrow(mostProducts).Concat(Broad(mostProducts / 2));

    /// <summary>
    /// Low degrees in all the signals. This finds the short equations that use more derivatives than they must, those
    /// that hold only from the model's own initial values, and those with an integral, which is the cheap way round a
    /// conservation law.
    /// </summary>
    private IEnumerable<OutputRelation> Broad(int mostProducts)
    {
        if (mostProducts > MostBroadProducts)
            yield break;
        for (int degree = 1; degree <= HighestBroadDegree && !Finished; degree++)
        {
            var products = ProductOrders.Lexical(allSignals.Length, degree, product => IsNew(allSignals, product));
            foreach (var relation in Search(allSignals, [.. products.Take(mostProducts)], () => Finished))
                yield return relation;
        }
    }

    /// <summary>
    /// Any degree in the fewest signals that must be related, by a weight that makes high derivatives costly.
    /// </summary>
    private IEnumerable<OutputRelation> Narrow(int mostProducts)
    {
        foreach (var circuit in circuits)
        {
            bool IsSolved() => solvedOrders.ContainsKey(circuit.Leader.Step);
            if (IsSolved())
                continue;
            var signals = circuit.Signals;
            int[] weights = Array.ConvertAll(signals, signal => signal.Order + 1);
            var isPossible = mostProducts <= FewProducts ? _ => true : DegreeBoundsOf(circuit);
            var products = ProductOrders.ByWeight(weights, product => isPossible(product) && IsNew(signals, product));
            foreach (var relation in Search(signals, [.. products.Take(mostProducts)], IsSolved))
                yield return relation;
        }
    }

    private Func<int[], bool> DegreeBoundsOf(Circuit circuit)
    {
        if (!degreeBounds.TryGetValue(circuit, out var bounds))
            degreeBounds[circuit] = bounds = new DegreeBounds(system, point, circuit, random, budget).Find();
        return bounds;
    }

    /// <summary>
    /// Each source from its integral to the derivative that it would need alone, and what drives those, by rising
    /// order.
    /// </summary>
    private Signal[] WithIntegrals(List<Circuit> alone)
    {
        var highest = alone
            .SelectMany(circuit => circuit.Signals)
            .GroupBy(signal => signal.Step, signal => signal.Order);
        var signals =
            from orders in highest
            let isDriver = system.Drivers.Contains(orders.Key)
            from order in Enumerable.Range(-1, orders.Max() + 2)
            where order >= 0 || !isDriver
            orderby system.Steps[orders.Key].Kind != StepKind.Time, order, !isDriver
            select new Signal(orders.Key, order);
        return [.. signals];
    }

    /// <summary>
    /// Whether a product can be part of a new equation. Derivatives and multiples of a known one say nothing new.
    /// </summary>
    private bool IsNew(Signal[] signals, int[] product)
    {
        budget.Spend(32 + (8 * leads.Count));
        var factors = Array.ConvertAll(product, i => signals[i]);
        bool isDerivative = Array.Exists(factors, factor => factor.Order > SolvedOrder(factor.Step));
        return !isDerivative && !leads.Exists(lead => Divides(lead, factors));
    }

    private static bool Divides(Signal[] divisor, Signal[] product) =>
        Array.TrueForAll(divisor, factor => product.AsSpan().Count(factor) >= divisor.AsSpan().Count(factor));

    private int SolvedOrder(int step) => solvedOrders.GetValueOrDefault(step, int.MaxValue);

    /// <summary>
    /// Adds the candidates to a span in turn. Each that is already in it is the last product of an equation.
    /// </summary>
    private List<OutputRelation> Search(Signal[] signals, int[][] candidates, Func<bool> isDone)
    {
        int length = candidates.Length + OutputRelation.SpareRows;
        var series = SignalProducts.AlongSolution(system, signals, point, length, budget);
        var span = new ColumnSpan(length, budget);
        List<int[]> independent = [];
        List<OutputRelation> found = [];
        var wanted = candidates.TakeWhile(_ => !isDone()).Where(product => IsNew(signals, product));
        foreach (int[][] batch in wanted.Chunk(ColumnSpan.Batch))
        {
            foreach (var (product, weights) in batch.Zip(span.Add(Array.ConvertAll(batch, series.Of))))
            {
                if (weights is null)
                {
                    independent.Add(product);
                    continue;
                }

                // An equation from earlier in the batch may have made this one needless.
                if (!IsNew(signals, product))
                    continue;
                var relation = new OutputRelation(signals, [.. independent.Where((_, i) => weights[i] != 0), product]);
                if (Record(relation))
                    found.Add(relation);
            }
        }

        return found;
    }

    /// <summary>
    /// Credits an equation to a source that had none, or else to one whose equation was of higher order. False if there
    /// is neither.
    /// </summary>
    private bool Record(OutputRelation relation)
    {
        leads.Add(Array.ConvertAll(relation.Products[^1], i => relation.Signals[i]));
        var highestDerivatives = relation
            .Products.SelectMany(product => product)
            .OrderDescending()
            .Select(i => relation.Signals[i])
            .DistinctBy(signal => signal.Step);
        var improved = highestDerivatives
            .Where(signal => sources.Contains(signal.Step))
            .Where(signal => signal.Order >= 0 && signal.Order < SolvedOrder(signal.Step))
            .OrderBy(signal => solvedOrders.ContainsKey(signal.Step))
            .ToList();
        if (improved is not [var leader, ..])
            return false;
        solvedOrders[leader.Step] = leader.Order;
        return true;
    }
}
