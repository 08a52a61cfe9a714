using Epident.Models;

namespace Epident.Estimation;

/// <summary>Splits an expression at its outermost sums.</summary>
internal static class SignedTerms
{
    /// <summary>Each term, and how many times it is added. A term that is subtracted has a count below zero.</summary>
    public static OrderedDictionary<Expr, double> Of(Expr sum)
    {
        var counts = new Dictionary<Expr, double> { [sum] = 1 };
        var terms = new OrderedDictionary<Expr, double>();

        // Parents come before their arguments, so a shared node is split once, with its whole count.
        foreach (var node in Enumerable.Reverse(Traversal.PostOrder([sum])))
        {
            if (!counts.TryGetValue(node, out double count) || count == 0 || node.IsZero)
                continue;
            if (node.Op is not (Op.Add or Op.Subtract or Op.Negate))
            {
                terms[node] = count;
                continue;
            }

            for (int i = 0; i < node.Arguments.Count; i++)
            {
                bool isSubtracted = node.Op == Op.Negate || (node.Op == Op.Subtract && i == 1);
                counts[node[i]] = counts.GetValueOrDefault(node[i]) + (isSubtracted ? -count : count);
            }
        }

        return terms;
    }
}
