using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Which products can appear in a circuit's equation, known before the equation is. If each signal is made a random
/// polynomial in s, of the degree of its weight, then the equation has as many roots s as its weighted degree. Those
/// are counted from the model itself, by solving for the states that give such signals.
/// </summary>
internal sealed class DegreeBounds(RationalSystem system, ulong[] point, Circuit circuit, Random random, Budget budget)
{
    // A bound only saves time, so one that is slow to find is not worth having.
    private const long StepsForEach = 3_000_000;
    private const int MostFailures = 2;

    private readonly Signal[] signals = circuit.Signals;

    /// <summary>
    /// A test of whether a product, as indices into the circuit's signals, is within all the bounds that were found.
    /// </summary>
    public Func<int[], bool> Find()
    {
        List<(int[] Weights, int Degree)> bounds = [];
        if (Count(ReachedPoint()) is > 0 and int statesPerPoint)
        {
            int failures = 0;
            foreach (int[] weights in Weightings().TakeWhile(_ => failures < MostFailures))
            {
                if (Count(RandomCurve(weights)) is { } solutions)
                    bounds.Add((weights, solutions / statesPerPoint));
                else
                    failures++;
            }
        }

        return product => bounds.TrueForAll(bound => product.Sum(i => bound.Weights[i]) <= bound.Degree);
    }

    /// <summary>Each signal alone; those from each order up; and weights that rise with the order.</summary>
    private IEnumerable<int[]> Weightings()
    {
        int[] Weigh(Func<Signal, int> weight) => [.. signals.Select(weight)];
        int[] orders = [.. signals.Select(signal => signal.Order).Distinct().OrderDescending()];
        var singles = signals.Select(one => Weigh(signal => signal == one ? 1 : 0));
        var tails = orders.Select(lowest => Weigh(signal => signal.Order >= lowest ? 1 : 0));
        var slopes = orders.Select(lowest => Weigh(signal => Math.Max(0, signal.Order + 1 - lowest)));
        return singles.Concat(tails).Concat(slopes).DistinctBy(weights => string.Join(',', weights));
    }

    private ulong[][] RandomCurve(int[] weights) => Array.ConvertAll(weights, weight => Zp.Draw(random, weight + 1));

    /// <summary>The signals that the states have at some point.</summary>
    private ulong[][] ReachedPoint()
    {
        var series = circuit.Axes.Series(PrimeField.Instance, point, Zp.Draw(random, circuit.Axes.Count), budget);
        return Array.ConvertAll(signals, signal => new[] { series.Coefficient(signal.Step, signal.Order) });
    }

    private int? Count(ulong[][] targets)
    {
        var curve = new CircuitCurve(system, circuit, targets, Zp.Draw(random, circuit.Axes.Count));
        int? solutions = null;
        budget.Attempt(StepsForEach, () => solutions = curve.Solutions(point, budget));
        return solutions;
    }
}
