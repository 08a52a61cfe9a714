using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Runs the pieces one after another. Each lasts a random multiple of a small time, so the state that it hands on is a
/// power series in that time. This tells whether values that give the same data when the pieces take no time still do
/// when they take some.
/// </summary>
internal sealed class Relay(SideBySide sideBySide, int pieces, int seed)
{
    private const int SpareOrders = 12,
        MostOrders = 24;

    private readonly List<ExactExpressions> links =
    [
        .. Enumerable.Range(0, pieces).Select(piece => new Lifting(sideBySide.Link(piece)).Expressions),
    ];
    private readonly List<string> states = [.. sideBySide.StateNames];

    private int Orders => Math.Min((2 * states.Count) + SpareOrders, MostOrders);

    /// <summary>
    /// Whether every coefficient of every output passes a test. False too if the pieces need a value that is not given.
    /// </summary>
    public bool Holds<T>(IModularRing<T> ring, Dictionary<string, T> values, Func<T, bool> test, Budget budget)
    {
        var random = new Random(seed);
        var seriesRing = new TruncatedSeries<T>(ring, Orders, budget);
        var known = values.ToDictionary(entry => entry.Key, entry => new[] { entry.Value });
        foreach (var (piece, link) in links.Index())
        {
            var system = new RationalSystem(link, link.Outputs);
            if (!system.Involved.All(variable => known.ContainsKey(link.Variables[variable])))
                return false;
            T[][] point = [.. link.Variables.Select(name => known.GetValueOrDefault(name, []))];
            var series = new Taylor<T[]>(system, seriesRing, point, budget);
            T[][] Coefficients(int output) =>
                [.. Enumerable.Range(0, Orders).Select(order => series[new(output, order)])];

            int outputs = link.Outputs.Count - (piece < links.Count - 1 ? states.Count : 0);
            if (!Enumerable.Range(0, outputs).SelectMany(Coefficients).All(coefficient => coefficient.All(test)))
                return false;
            T[] duration = [ring.Scalar(0), ring.Scalar(Zp.Draw(random, 1)[0])];
            T[] AtEnd(T[][] coefficients) =>
                Enumerable
                    .Reverse(coefficients)
                    .Aggregate((sum, next) => seriesRing.Add(seriesRing.Multiply(sum, duration), next));
            for (int output = outputs; output < link.Outputs.Count; output++)
                known[SideBySide.Carried(states[output - outputs], piece + 1)] = AtEnd(Coefficients(output));
        }

        return true;
    }

    /// <summary>
    /// The states that stay as they are until the first switch, such as all of them before an outbreak is seeded.
    /// </summary>
    public List<string> RestingAtFirst(Budget budget)
    {
        if (links.Count == 1)
            return [];
        var system = StatesOf(links[0]);
        ulong[] point = Zp.Draw(new Random(seed), system.VariableCount);
        var series = new Taylor<ulong>(system, PrimeField.Instance, point, budget);
        var orders = Enumerable.Range(1, SeriesDepth.Of(system, point, budget));
        return [.. states.Where((_, state) => orders.All(order => series[new(state, order)] == 0))];
    }

    /// <summary>
    /// A state that is a polynomial in time before the last piece, if there is one. It can run out exactly at a switch,
    /// which would make the lengths of the pieces special.
    /// </summary>
    public string? PolynomialState(Budget budget)
    {
        var random = new Random(seed);
        foreach (var link in links.SkipLast(1))
        {
            var system = StatesOf(link);
            var series = new Taylor<ulong>(system, PrimeField.Instance, Zp.Draw(random, link.Variables.Count), budget);
            bool IsSilent(int state, int from) =>
                Enumerable.Range(from, Orders).All(order => series[new(state, order)] == 0);
            foreach (var (i, state) in states.Index())
            {
                if (!IsSilent(i, 1) && IsSilent(i, Orders))
                    return state;
            }
        }

        return null;
    }

    private RationalSystem StatesOf(ExactExpressions link) => new(link, [.. link.Outputs.TakeLast(states.Count)]);
}
