using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// Where a system's rates can change faster than the stages of a step would notice: nu*S/(S + 0.001) is the same on both
/// sides of its pole. Rates that are polynomials in the states have no such place, and pay nothing.
/// </summary>
internal sealed class SteepRates
{
    /// <summary>The buffer of <see cref="Poles"/> that holds the components at the end of the step.</summary>
    private const int NextBuffer = 3;

    private readonly ExpressionGraph graph;
    private readonly Frame frame;
    private readonly Dictionary<Expr, Expr> atEnd = [];
    private readonly HashSet<Expr> divisors = [];

    /// <param name="rates">The variables' rates, with their conditions frozen.</param>
    /// <param name="system">Their system.</param>
    /// <param name="frame">Its frame.</param>
    public SteepRates(Expr[] rates, OdePart system, Frame frame)
    {
        this.frame = frame;
        graph = frame.Graph;
        int[] states = [.. Enumerable.Range(0, system.States)];
        Curved = Array.FindAll(states, state => IsCurvedIn(rates[state], system.Component(state)));

        var clearances = Traversal.Fold<Expr[]>(rates, Clearances);
        Divided = Array.FindAll(states, state => clearances[state].Length > 0);
        Expr[] all = [.. clearances.SelectMany(some => some).Distinct()];
        Poles = all.Length == 0 ? null : Kernel.Filling(OdeSystem.ResultBuffer, [Least(all)]);

        var totals = divisors.Where(IsTotal).ToList();
        HasOtherDivisors = totals.Count < divisors.Count;
        Summed = [.. Traversal.PostOrder(totals).Where(IsComponent).Select(state => state.Slot.Index)];
    }

    /// <summary>The states whose own rates hold them under a divisor, a root or another function.</summary>
    public int[] Curved { get; }

    /// <summary>The states whose rates have a divisor that changes.</summary>
    public int[] Divided { get; }

    /// <summary>The states in those divisors that are totals, such as S + I + R.</summary>
    public int[] Summed { get; }

    public bool HasOtherDivisors { get; }

    /// <summary>Gives a negative number if a divisor that is in use changes sign over the step. Null if none can.</summary>
    public Kernel? Poles { get; }

    public bool IsEmpty => Curved.Length == 0 && Poles is null;

    private static bool IsComponent(Expr node) => node is { Op: Op.Slot, Slot.Buffer: OdeSystem.ComponentBuffer };

    private static bool IsTotal(Expr divisor) =>
        Terms
            .Of(divisor)
            .TrueForAll(term => term.Sign > 0 && (IsComponent(term.Value) || term.Value.Op == Op.Constant));

    private static bool IsCurvedIn(Expr rate, Expr state)
    {
        static IEnumerable<Expr> CurvedArguments(Expr node) =>
            node.Op switch
            {
                Op.Add or Op.Subtract or Op.Multiply or Op.Negate or Op.Select => [],
                Op.Divide => [node[1]],
                Op.Power when node[1] is { Op: Op.Constant, Value: >= 1 and var power } && double.IsInteger(power) =>
                [],
                _ => node.Arguments,
            };
        return Traversal.PostOrder(Traversal.PostOrder([rate]).SelectMany(CurvedArguments)).Contains(state);
    }

    /// <summary>For each divisor under a node, a number that is negative if it changes sign over the step.</summary>
    private Expr[] Clearances(Expr node, Expr[][] under)
    {
        if (node.Op == Op.Select)
            return OnlyIf(node[0], under[1], under[2]);
        Expr[] own = node.Op switch
        {
            Op.Divide => OfDivisor(node[1]),
            Op.Power => OnlyIf(-node[1], OfDivisor(node[0]), []),
            _ => [],
        };
        return [.. under.SelectMany(some => some).Union(own)];
    }

    private Expr[] OnlyIf(Expr guard, Expr[] then, Expr[] otherwise)
    {
        var chosen = guard.IfPositive(Least(then), Least(otherwise));
        return chosen.Op == Op.Constant ? [] : [chosen];
    }

    private Expr Least(Expr[] values) =>
        values.DefaultIfEmpty(graph.One).Aggregate((least, value) => graph.Apply(Op.Min, least, value));

    // A square keeps its sign as its base passes through zero, so each factor is watched apart.
    private Expr[] OfDivisor(Expr divisor)
    {
        static IEnumerable<Expr> Inside(Expr node) =>
            node.Op switch
            {
                Op.Multiply => node.Arguments,
                Op.Divide or Op.Negate or Op.Abs or Op.Sqrt or Op.Power => [node[0]],
                _ => [],
            };
        Expr Clearance(Expr factor) =>
            factor.IfPositive(AtEnd(factor), (-factor).IfPositive(-AtEnd(factor), graph.One));

        var factors = Reach.From([divisor], Inside).FindAll(node => !Inside(node).Any() && AtEnd(node) != node);
        divisors.UnionWith(factors);
        return [.. factors.Select(Clearance)];
    }

    private Expr AtEnd(Expr root) => Traversal.Extend(atEnd, root, (node, arguments) =>
        {
            if (node == frame.Time)
                return frame.Time + graph.Slot(Frame.Buffer, Frame.Step);
            return IsComponent(node) ? graph.Slot(NextBuffer, node.Slot.Index) : graph.Rebuild(node, arguments);
        });
}
