using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Judges a quantity with roots, logarithms and the like, such as a vector-borne R0, from its rational parts.
/// </summary>
internal static class IrrationalQuantity
{
    // The traces take the square of this many operations.
    private const int MostEntries = 100;

    /// <param name="quantity">The quantity.</param>
    /// <param name="judge">The verdict on a rational part.</param>
    /// <param name="expressions">The variables.</param>
    /// <param name="direction">A random point, moving along the continuum.</param>
    /// <param name="random">Gives values to the terms that are not rational.</param>
    public static Verdict Judge(
        Expr quantity,
        Func<Expr, Verdict> judge,
        ExactExpressions expressions,
        Dual[] direction,
        Random random
    )
    {
        quantity = WithTraces(quantity);
        var isRational = Traversal.Annotate<bool>([quantity], (node, parts) =>
            ExactExpressions.IsRational(node) && !parts.Contains(false)
        );
        Verdict? Combine(Expr node, Verdict?[] parts)
        {
            // Only the largest rational parts are judged, when the node above them asks.
            if (isRational[node])
                return null;
            var verdicts = node.Arguments.Zip(parts, (argument, part) => isRational[argument] ? judge(argument) : part);
            var open = verdicts.Where(verdict => verdict != Verdict.Global).ToList();

            // A one-to-one function of a single uncertain part is as identifiable as that part.
            bool oneToOne =
                ExactExpressions.IsRational(node) || node.Op is Op.Sqrt or Op.Exp or Op.Log or Op.Power or Op.Tanh;
            return open switch
            {
                [] => Verdict.Global,
                [var only] when oneToOne => only,
                _ => null,
            };
        }

        if (Traversal.Fold<Verdict?>([quantity], Combine)[0] is { } verdict)
            return verdict;
        return Slope(quantity, expressions, direction, random) == 0 ? Verdict.AtLeastLocal : Verdict.Unidentifiable;
    }

    /// <summary>
    /// Gives each spectral radius the traces of its matrix's powers for arguments. They determine it, and unlike the
    /// entries they do not change when the groups are rescaled.
    /// </summary>
    private static Expr WithTraces(Expr quantity) =>
        Traversal.Fold<Expr>([quantity], (node, x) =>
            quantity.Graph.Rebuild(node, node.Op == Op.Radius && x.Length <= MostEntries ? Traces(x) : x)
        )[0];

    private static Expr[] Traces(Expr[] matrix)
    {
        var graph = matrix[0].Graph;
        int size = (int)Math.Sqrt(matrix.Length);
        var places = Enumerable.Range(0, size);
        Expr[] Times(Expr[] left) =>
            [
                .. from row in places
                from column in places
                select graph.Sum(places.Select(k => left[(row * size) + k] * matrix[(k * size) + column])),
            ];
        List<Expr[]> powers = [matrix];
        while (powers.Count < size)
            powers.Add(Times(powers[^1]));
        return [.. powers.Select(power => graph.Sum(places.Select(k => power[k * (size + 1)])))];
    }

    /// <summary>The slope along the continuum, with each irrational term given an arbitrary value.</summary>
    private static ulong Slope(Expr quantity, ExactExpressions expressions, Dual[] direction, Random random)
    {
        return Traversal
            .Fold<Dual>([quantity], (node, x) =>
            {
                if (ExactExpressions.IsRational(node))
                    return expressions.Apply(node, x, DualNumbers.Instance, direction);
                ulong value = Zp.Draw(random, 1)[0];
                ulong Relative() => Zp.Divide(x[0].Slope, x[0].Value);
                return new Dual(
                    value,
                    node.Op switch
                    {
                        Op.Exp => Zp.Multiply(value, x[0].Slope),
                        Op.Log => Relative(),
                        Op.Sqrt => Zp.Multiply(value, Zp.Divide(Relative(), 2)),
                        Op.Abs => Zp.Multiply(value, Relative()),
                        Op.Power when x[1].Slope == 0 => Zp.Multiply(value, Zp.Multiply(x[1].Value, Relative())),
                        _ => Zp.Dot(Zp.Draw(random, x.Length), Array.ConvertAll(x, argument => argument.Slope)),
                    }
                );
            })[0]
            .Slope;
    }
}
