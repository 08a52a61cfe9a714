using Epident.Models;

namespace Epident.Solvers;

/// <summary>A condition in the rates.</summary>
/// <param name="Guard">It changes where this crosses zero.</param>
/// <param name="Mode">1 while the guard is above zero, and 0 otherwise. For a floor, the whole number.</param>
/// <param name="Climb">For a floor's two guards, 1 and −1: the way that the number goes when the guard passes zero.</param>
internal sealed record Switch(Expr Guard, Expr Mode, int Climb = 0);

/// <summary>
/// Replaces each condition in the rates by a mode that holds still during a step. The rates are then smooth within every
/// step, and the solver changes a mode at the very time its guard crosses zero.
/// </summary>
internal sealed class SwitchFreezer(Frame frame)
{
    private readonly Dictionary<Expr, Expr> modes = [];
    private readonly Dictionary<Expr, Expr> levels = [];
    private readonly List<Switch> switches = [];

    /// <summary>Inner conditions come before those whose guards hold them.</summary>
    public IReadOnlyList<Switch> Switches => switches;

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
                Op.Floor when Moves(x[0]) => Level(x[0]),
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
        if (modes.TryGetValue(guard, out var mode))
            return mode;
        modes[guard] = mode = frame.Reserve();
        switches.Add(new Switch(guard, mode));
        return mode;
    }

    private Expr Level(Expr value)
    {
        if (levels.TryGetValue(value, out var level))
            return level;
        levels[value] = level = frame.Reserve();
        switches.Add(new Switch(value - (level + 1), level, 1));
        switches.Add(new Switch(level - value, level, -1));
        return level;
    }
}
