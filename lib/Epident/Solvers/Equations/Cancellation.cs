using Epident.Models;

namespace Epident.Solvers;

/// <summary>Tells how much of a value may be rounding error.</summary>
internal static class Cancellation
{
    // Ten times the error allowed in a step.
    private const double SolverError = 1e-7;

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

    /// <summary>
    /// The same rates, except that a root of a difference is 0 where the difference is negative by no more than the solver's
    /// error. Under C' = sqrt(K − C) the state reaches K, and a step cannot land on it exactly.
    /// </summary>
    public static Expr[] ForgiveRoots(IReadOnlyList<Expr> rates) => Traversal.Fold<Expr>(rates, (node, arguments) =>
        {
            var graph = node.Graph;
            bool isRoot = node.Op == Op.Sqrt || (node.Op == Op.Power && !IsWhole(node[1]));
            if (isRoot && IsDifferenceOfStates(arguments[0]))
            {
                var difference = arguments[0];
                var slack = SolverError * Magnitudes([difference])[0];
                arguments[0] = (difference + slack).IfPositive(graph.Apply(Op.Max, difference, graph.Zero), difference);
            }

            return graph.Rebuild(node, arguments);
        });

    private static bool IsWhole(Expr exponent) => exponent.Op == Op.Constant && double.IsInteger(exponent.Value);

    private static bool IsDifferenceOfStates(Expr root) =>
        root.Op is not (Op.Max or Op.Abs)
        && root.Contains(Op.Subtract)
        && Traversal.PostOrder([root]).Exists(node => node is { Op: Op.Slot, Slot.Buffer: OdeSystem.ComponentBuffer });
}
