namespace Epident.Models;

/// <summary>One signed part of a sum.</summary>
internal readonly record struct Summand(int Sign, Expr Value);

/// <summary>Takes sums and products apart, to tell a rate's inflows from its outflows and to cancel what appears twice.</summary>
internal static class Terms
{
    private const int MostTerms = 4096;

    /// <summary>The parts of a sum. A product is multiplied out only over sums that <paramref name="opens"/> accepts.</summary>
    public static List<Summand> Of(Expr root, Func<Expr, bool> opens)
    {
        List<Summand> Opened(Expr node, List<Summand> terms) =>
            terms.Count == 1 || opens(node) ? terms : [new(1, node)];
        static IEnumerable<Summand> Negated(List<Summand> terms) =>
            terms.Select(term => term with { Sign = -term.Sign });
        return Traversal.Fold<List<Summand>>([root], (node, parts) => node.Op switch
            {
                _ when node.IsZero => [],
                _ when parts.Aggregate(node.Op == Op.Multiply ? 1L : 0, (count, part) =>
                        node.Op == Op.Multiply ? count * part.Count : count + part.Count
                    ) > MostTerms => [new(1, node)],
                Op.Add => [.. parts[0], .. parts[1]],
                Op.Subtract => [.. parts[0], .. Negated(parts[1])],
                Op.Negate => [.. Negated(parts[0])],
                Op.Constant when node.Value < 0 => [new(-1, -node)],
                Op.Multiply =>
                [
                    .. from a in Opened(node[0], parts[0])
                    from b in Opened(node[1], parts[1])
                    select new Summand(a.Sign * b.Sign, a.Value * b.Value),
                ],
                Op.Divide => [.. Opened(node[0], parts[0]).Select(term => term with { Value = term.Value / node[1] })],
                _ => [new(1, node)],
            })[0];
    }

    /// <summary>The sum, without the parts that cancel. Numbers are added as decimals, so that 0.9 + 0.1 is 1.</summary>
    public static Expr Sum(ExpressionGraph graph, params IEnumerable<Expr> parts)
    {
        static bool IsDecimal(Expr node) => node.Op == Op.Constant && node.Value is > 1e-13 and < 1e15;
        var terms = parts.SelectMany(part => Of(part, _ => false)).ToLookup(term => IsDecimal(term.Value));
        var counted = terms[false]
            .Select(WithMultiple)
            .AggregateBy(term => term.Value, 0, (count, term) => count + term.Sign)
            .OrderBy(entry => entry.Value < 0);
        return graph.Sum(counted.Select(entry => entry.Value * entry.Key))
            + (double)terms[true].Sum(term => term.Sign * (decimal)term.Value.Value);
    }

    private static Summand WithMultiple(Summand term) =>
        term.Value is { Op: Op.Multiply, Arguments: [{ Op: Op.Constant, Value: > 0 and < 1000 } factor, var rest] }
        && double.IsInteger(factor.Value)
            ? new(term.Sign * (int)factor.Value, rest)
            : term;

    /// <summary>a × b / c, without the factors that cancel.</summary>
    public static Expr Ratio(Expr a, Expr b, Expr c)
    {
        var graph = a.Graph;
        var powers = new OrderedDictionary<Expr, int>();
        var pending = new Stack<(Expr Node, int Power)>([(c, -1), (b, 1), (a, 1)]);
        bool negative = false;
        for (int visits = 0; pending.TryPop(out var top); visits++)
        {
            var (node, power) = top;
            if (visits > MostTerms || node.Op is not (Op.Multiply or Op.Divide or Op.Negate))
            {
                powers[node] = powers.GetValueOrDefault(node) + power;
                continue;
            }

            negative ^= node.Op == Op.Negate;
            if (node.Op != Op.Negate)
                pending.Push((node[1], node.Op == Op.Divide ? -power : power));
            pending.Push((node[0], power));
        }

        Expr Product(int side) =>
            powers
                .SelectMany(entry => Enumerable.Repeat(entry.Key, Math.Max(side * entry.Value, 0)))
                .Aggregate(graph.One, (product, factor) => product * factor);
        return (negative ? -Product(1) : Product(1)) / Product(-1);
    }
}
