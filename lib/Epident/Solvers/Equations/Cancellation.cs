using Epident.Models;

namespace Epident.Solvers;

/// <summary>Tells how much of a value may be rounding error.</summary>
internal static class Cancellation
{
    /// <summary>Each expression as it would be if all its terms had one sign. Its rounding error is about 1e-16 of that.</summary>
    public static Expr[] Magnitudes(IReadOnlyList<Expr> roots) =>
        Traversal.Fold<Expr>(roots, (node, sizes) => node.Op switch
            {
                Op.Add or Op.Subtract => sizes[0] + sizes[1],
                Op.Multiply => sizes[0] * sizes[1],
                Op.Divide => sizes[0] / node[1].Apply(Op.Abs),
                Op.Negate or Op.Abs => sizes[0],
                Op.Select => node[0].IfPositive(sizes[1], sizes[2]),
                _ => node.Apply(Op.Abs),
            });
}
