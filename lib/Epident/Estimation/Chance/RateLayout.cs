using Epident.Models;

namespace Epident.Estimation;

/// <summary>Takes out of a chain's rates what need not be worked out for each event: the constants, and the terms in time alone.</summary>
/// <param name="places">The place of each state among the counts.</param>
/// <param name="values">The unknowns and the known constants.</param>
internal sealed class RateLayout(IReadOnlyDictionary<string, int> places, IReadOnlyDictionary<string, double> values)
{
    private readonly ExpressionGraph graph = new();
    private readonly OrderedDictionary<Expr, Expr> constants = [];
    private readonly OrderedDictionary<Expr, Expr> terms = [];
    private readonly Dictionary<Expr, Part> parts = [];

    private enum Kind
    {
        Constant,
        Timed,
        Counted,
    }

    /// <summary>The terms in time and inputs that the expressions so far have needed.</summary>
    public IReadOnlyList<Expr> Terms => terms.Keys;

    public double[] Constants() => Evaluation.Evaluate(constants.Keys, name => values[name]);

    /// <summary>The same expression, over the slots of the counts, the constants and the terms.</summary>
    public Expr InSlots(Expr root) => Slotted(Traversal.Extend(parts, root, Classify));

    /// <summary>Has a node read from a place among the terms, which the caller fills.</summary>
    public void Give(Expr node, int place) => parts[node] = new(Kind.Counted, graph.Slot(ScalarKernels.Terms, place));

    private Part Classify(Expr node, Part[] below)
    {
        if (node.Op == Op.Symbol && places.TryGetValue(node.Name, out int place))
            return new(Kind.Counted, graph.Slot(ScalarKernels.Counts, place));
        if (node.Op == Op.Symbol)
            return new(values.ContainsKey(node.Name) ? Kind.Constant : Kind.Timed, graph.Symbol(node.Name));
        var kind = below.Select(part => part.Kind).DefaultIfEmpty(Kind.Constant).Max();
        if (kind != Kind.Counted)
            return new(kind, graph.Rebuild(node, Array.ConvertAll(below, part => part.Value)));

        // The guard 30 - t changes all the time, but whether it holds does not.
        if (node.Op == Op.Select && below[0].Kind == Kind.Timed)
            below[0] = new(Kind.Timed, below[0].Value.IfPositive(graph.One, graph.Zero));
        return new(kind, graph.Rebuild(node, Array.ConvertAll(below, Slotted)));
    }

    private Expr Slotted(Part part)
    {
        if (part.Kind == Kind.Counted || part.Value.Op == Op.Constant)
            return part.Value;
        var (list, buffer) =
            part.Kind == Kind.Timed ? (terms, ScalarKernels.Terms) : (constants, ScalarKernels.Constants);
        list.TryAdd(part.Value, graph.Slot(buffer, list.Count));
        return list[part.Value];
    }

    private readonly record struct Part(Kind Kind, Expr Value);
}
