using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Rational expressions at many random points, which tell whether they are equal or linearly dependent.
/// </summary>
internal sealed class Samples(ExactExpressions expressions)
{
    /// <summary>How many points there are. A list of expressions must be well shorter to be tested.</summary>
    public const int Count = 96;

    private const int SpareBits = 18;
    private const string PiKey = "";

    private readonly Random random = new(0);
    private readonly Dictionary<string, Dual[]> draws = [];

    /// <summary>The fraction with this residue, if there is a short one.</summary>
    public static Rational? Recognise(ulong residue) => Rational.Reconstruct(residue, Zp.Prime, SpareBits);

    /// <summary>The values at each point, with the names given here multiplied by their factors.</summary>
    public ulong[] Values(Expr root, params (string Name, ulong Factor)[] scaled) =>
        Array.ConvertAll(Moving(root, scaled), dual => dual.Value);

    /// <summary>
    /// The slopes of the logarithm along a random direction at each point. Constant factors leave no trace in them.
    /// </summary>
    public ulong[] RelativeSlopes(Expr root) => Array.ConvertAll(Moving(root, []), x => Zp.Divide(x.Slope, x.Value));

    public bool IsZero(Expr root) => !Values(root).AsSpan().ContainsAnyExcept(0UL);

    /// <summary>The number that an expression always equals, if it does and is a short fraction.</summary>
    public Rational? Number(Expr root)
    {
        ulong[] values = Values(root);
        return values.AsSpan().ContainsAnyExcept(values[0]) ? null : Recognise(values[0]);
    }

    private Dual[] Moving(Expr root, (string Name, ulong Factor)[] scaled)
    {
        var ring = DualNumbers.Instance;
        Dual[] Apply(Expr node, Dual[][] x)
        {
            // No fraction is a multiple of pi, so it counts as one more name.
            if (node.Is(Math.PI))
                return Drawn(PiKey);
            if (node.Op == Op.Constant)
                return [.. Enumerable.Repeat(expressions.Apply(node, [], ring, []), Count)];
            if (node.Op != Op.Symbol)
                return
                [
                    .. Enumerable
                        .Range(0, Count)
                        .Select(i => expressions.Apply(node, [.. x.Select(y => y[i])], ring, [])),
                ];
            ulong factor = scaled.FirstOrDefault(one => one.Name == node.Name, (node.Name, 1UL)).Item2;
            return Array.ConvertAll(Drawn(node.Name), value => ring.Multiply(value, ring.Scalar(factor)));
        }

        return Traversal.Fold<Dual[]>([root], Apply)[0];
    }

    private Dual[] Drawn(string name)
    {
        if (!draws.TryGetValue(name, out var values))
            draws[name] = values = [
                .. Zp.Draw(random, Count).Zip(Zp.Draw(random, Count), (value, slope) => new Dual(value, slope)),
            ];
        return values;
    }
}
