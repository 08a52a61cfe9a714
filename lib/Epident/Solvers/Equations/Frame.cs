using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// Lays out the first buffer of every kernel: time, the step, the model's inputs, the modes of its switches, and whatever stays the
/// same through a solve and so is worked out once.
/// </summary>
internal sealed class Frame(ExpressionGraph graph, int inputs)
{
    public const int Buffer = 0,
        Clock = 0,
        Step = 1,
        FirstInput = 2;

    private readonly OrderedDictionary<Expr, Expr> hoisted = [];
    private readonly HashSet<Expr> fixedSlots =
    [
        .. Enumerable.Range(FirstInput, inputs).Select(index => graph.Slot(Buffer, index)),
    ];

    public ExpressionGraph Graph => graph;

    public Expr Time => graph.Slot(Buffer, Clock);

    public int Size { get; private set; } = FirstInput + inputs;

    /// <summary>What to compute at the start of a solve.</summary>
    public IEnumerable<Assignment> Preparation => hoisted.Select(pair => new Assignment(pair.Value.Slot, pair.Key));

    public Expr Input(int index) => graph.Slot(Buffer, FirstInput + index);

    public Expr Reserve() => graph.Slot(Buffer, Size++);

    /// <summary>The same values, with each part that depends only on the inputs read from the frame.</summary>
    public Expr[] Hoist(IReadOnlyList<Expr> roots)
    {
        var parts = Traversal.Fold<(Expr Expr, bool Fixed)>(roots, (node, arguments) =>
        {
            if (arguments.Length == 0)
                return (node, node.Op == Op.Constant || fixedSlots.Contains(node));
            if (Array.TrueForAll(arguments, argument => argument.Fixed))
                return (node, true);
            return node.Op == Op.Divide && arguments[1].Fixed
                ? (arguments[0].Expr * Stored((1 / node[1], true)), false)
                : (graph.Rebuild(node, [.. arguments.Select(Stored)]), false);
        });
        return [.. parts.Select(Stored)];
    }

    private Expr Stored((Expr Expr, bool Fixed) part)
    {
        if (!part.Fixed || part.Expr.Arguments.Count == 0)
            return part.Expr;
        if (!hoisted.TryGetValue(part.Expr, out var slot))
            hoisted[part.Expr] = slot = Reserve();
        return slot;
    }
}
