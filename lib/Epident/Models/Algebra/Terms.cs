namespace Epident.Models;

/// <summary>One signed part of a sum.</summary>
internal readonly record struct Summand(int Sign, Expr Value);

/// <summary>Takes sums and products apart, and cancels what appears twice.</summary>
internal static class Terms
{
    // A chain of lets can stand for a sum or a product of any length.
    private const int MostTerms = 4096;

    /// <summary>The parts of a sum, from left to right.</summary>
    public static List<Summand> Of(Expr root)
    {
        var terms = new List<Summand>();
        var pending = new Stack<Summand>([new(1, root)]);
        for (int visits = 0; pending.TryPop(out var top); visits++)
        {
            var (sign, node) = top;
            if (node.Op == Op.Negate || (node.Op == Op.Constant && node.Value < 0))
            {
                pending.Push(new(-sign, -node));
            }
            else if (node.Op is Op.Add or Op.Subtract && visits < MostTerms)
            {
                pending.Push(new(node.Op == Op.Add ? sign : -sign, node[1]));
                pending.Push(new(sign, node[0]));
            }
            else if (!node.IsZero)
            {
                terms.Add(top);
            }
        }

        return terms;
    }

    /// <summary>The parts of a sum, with every product multiplied out.</summary>
    public static List<Summand> Expanded(Expr root)
    {
        static IEnumerable<Summand> Negated(List<Summand> terms) =>
            terms.Select(term => term with { Sign = -term.Sign });

        return Traversal.Fold<List<Summand>>([root], (node, parts) => node.Op switch
            {
                _ when parts.Sum(part => part.Count) > MostTerms => [new(1, node)],
                Op.Add => [.. parts[0], .. parts[1]],
                Op.Subtract => [.. parts[0], .. Negated(parts[1])],
                Op.Negate => [.. Negated(parts[0])],
                Op.Constant => Of(node),
                Op.Multiply when parts[0].Count * parts[1].Count <= MostTerms =>
                [
                    .. from a in parts[0] from b in parts[1] select new Summand(a.Sign * b.Sign, a.Value * b.Value),
                ],
                Op.Divide => [.. parts[0].Select(term => term with { Value = term.Value / node[1] })],
                _ => [new(1, node)],
            })[0];
    }

    /// <summary>The sum, without the parts that cancel. Numbers are added as decimals, so that 0.9 + 0.1 is 1.</summary>
    public static Expr Sum(ExpressionGraph graph, params IEnumerable<Expr> parts)
    {
        // Longer numbers stay as they are, since rounding them would undo an identity.
        static bool IsDecimal(Expr node) =>
            node is { Op: Op.Constant, Value: < 1e15 } && (double)(decimal)node.Value == node.Value;

        var terms = parts.SelectMany(Of).ToLookup(term => IsDecimal(term.Value));
        var counted = terms[false]
            .Select(WithMultiple)
            .AggregateBy(term => term.Value, 0, (count, term) => count + term.Sign)
            .OrderBy(entry => entry.Value < 0);
        return graph.Sum(counted.Select(entry => entry.Value * entry.Key))
            + (double)terms[true].Sum(term => term.Sign * (decimal)term.Value.Value);
    }

    /// <summary>a × b / c, without the factors that cancel.</summary>
    public static Expr Ratio(Expr a, Expr b, Expr c)
    {
        var (sign, powers) = Factors([(c, -1), (b, 1), (a, 1)]);
        return sign * Product(a.Graph, powers);
    }

    /// <summary>The sign of a product, and the power of each of its factors, which is negative for a divisor.</summary>
    public static (int Sign, OrderedDictionary<Expr, int> Powers) Factors(Expr product) => Factors([(product, 1)]);

    public static Expr Product(ExpressionGraph graph, IEnumerable<KeyValuePair<Expr, int>> powers)
    {
        Expr Side(int side) =>
            powers
                .SelectMany(entry => Enumerable.Repeat(entry.Key, Math.Max(side * entry.Value, 0)))
                .Aggregate(graph.One, (product, factor) => product * factor);
        return Side(1) / Side(-1);
    }

    /// <summary>Whether two products have the same factors, in any order.</summary>
    public static bool AreAlike(Expr a, Expr b) => Ratio(a, a.Graph.One, b).Is(1);

    private static (int Sign, OrderedDictionary<Expr, int> Powers) Factors(IEnumerable<(Expr Node, int Power)> parts)
    {
        var powers = new OrderedDictionary<Expr, int>();
        var pending = new Stack<(Expr Node, int Power)>(parts);
        int sign = 1;
        for (int visits = 0; pending.TryPop(out var top); visits++)
        {
            var (node, power) = top;
            if (node.Op == Op.Negate || (node.Op == Op.Constant && node.Value < 0))
            {
                sign = -sign;
                pending.Push((-node, power));
            }
            else if (node.Op is Op.Multiply or Op.Divide && visits < MostTerms)
            {
                pending.Push((node[1], node.Op == Op.Divide ? -power : power));
                pending.Push((node[0], power));
            }
            else
            {
                powers[node] = powers.GetValueOrDefault(node) + power;
            }
        }

        return (sign, powers);
    }

    private static Summand WithMultiple(Summand term) =>
        term.Value is { Op: Op.Multiply, Arguments: [{ Op: Op.Constant, Value: > 0 and < 1000 } factor, var rest] }
        && double.IsInteger(factor.Value)
            ? new(term.Sign * (int)factor.Value, rest)
            : term;
}
