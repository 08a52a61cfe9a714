using Epident.Models;

namespace Epident.Solvers;

/// <summary>A condition in the rates. Its mode is 1 while the guard is above zero, and 0 otherwise.</summary>
internal sealed record Switch(Expr Guard, Expr Mode);

/// <summary>
/// Replaces each condition in the rates by a mode that holds still during a step. The rates are then smooth within every
/// step, and the solver changes a mode at the very time its guard crosses zero.
/// </summary>
internal sealed class SwitchFreezer(Frame frame)
{
    private readonly OrderedDictionary<Expr, Expr> modes = [];

    /// <summary>Inner conditions come before those whose guards hold them.</summary>
    public IReadOnlyList<Switch> Switches => [.. modes.Select(pair => new Switch(pair.Key, pair.Value))];

    public Expr[] Freeze(IReadOnlyList<Expr> rates)
    {
        // In sqrt(max(x, 0)) the max keeps the root defined, which it could not do if frozen.
        var protective = Traversal
            .PostOrder(
                Traversal
                    .PostOrder(rates)
                    .Where(node => node.Op is Op.Sqrt or Op.Log or Op.Power)
                    .Select(node => node[0])
            )
            .ToHashSet();
        return Traversal.Fold<Expr>(rates, (node, x) => node.Op switch
            {
                Op.Select when Moves(x[0]) => Mode(x[0]).IfPositive(x[1], x[2]),
                _ when protective.Contains(node) => frame.Graph.Rebuild(node, x),
                Op.Abs when Moves(x[0]) => Mode(x[0]).IfPositive(x[0], -x[0]),
                Op.Max when Moves(x[0] - x[1]) => Mode(x[0] - x[1]).IfPositive(x[0], x[1]),
                Op.Min when Moves(x[0] - x[1]) => Mode(x[0] - x[1]).IfPositive(x[1], x[0]),
                _ => frame.Graph.Rebuild(node, x),
            });
    }

    private bool Moves(Expr guard) =>
        Traversal
            .PostOrder([guard])
            .Exists(node => node == frame.Time || node is { Op: Op.Slot, Slot.Buffer: OdeSystem.ComponentBuffer });

    private Expr Mode(Expr guard)
    {
        if (!modes.TryGetValue(guard, out var mode))
            modes[guard] = mode = frame.Reserve();
        return mode;
    }
}
