namespace Epident.Models;

/// <summary>
/// Makes expressions, sharing equal ones and dropping zeros and ones. Not thread-safe: each analysis copies a model's
/// expressions into a graph of its own.
/// </summary>
internal sealed class ExpressionGraph
{
    private readonly Dictionary<Key, Expr> nodes = [];

    public ExpressionGraph()
    {
        Zero = Constant(0);
        One = Constant(1);
    }

    public Expr Zero { get; }

    public Expr One { get; }

    public Expr Constant(double value) => Intern(new Key(Op.Constant, Value: value == 0 ? 0 : value), []);

    public Expr Symbol(string name) => Intern(new Key(Op.Symbol, Name: name), []);

    public Expr Slot(int buffer, int index) => Intern(new Key(Op.Slot, buffer, index), []);

    public Expr Sum(IEnumerable<Expr> terms) => terms.Aggregate(Zero, (sum, term) => sum + term);

    public Expr Apply(Op op, params Expr[] arguments)
    {
        if (Simplify(op, arguments) is { } simpler)
            return simpler;

        if (arguments.Length > 3)
            return Intern(new Key(op, Name: string.Join(' ', arguments.Select(argument => argument.Id))), arguments);

        int first = arguments[0].Id;
        int second = arguments.Length > 1 ? arguments[1].Id : -1;
        if (op is Op.Add or Op.Multiply && first > second)
            (first, second) = (second, first);
        return Intern(new Key(op, first, second, arguments.Length > 2 ? arguments[2].Id : -1), arguments);
    }

    /// <summary>A node like <paramref name="node"/>, which may belong to another graph, over new arguments.</summary>
    public Expr Rebuild(Expr node, Expr[] arguments) =>
        node.Op switch
        {
            Op.Constant => Constant(node.Value),
            Op.Symbol => Symbol(node.Name),
            Op.Slot => Slot(node.Slot.Buffer, node.Slot.Index),
            _ => Apply(node.Op, arguments),
        };

    /// <summary>Copies expressions into this graph, putting in whatever <paramref name="replace"/> offers for a node.</summary>
    public Expr[] Substitute(IReadOnlyList<Expr> roots, Func<Expr, Expr?> replace) =>
        Traversal.Fold<Expr>(roots, (node, arguments) => replace(node) ?? Rebuild(node, arguments));

    public Expr Substitute(Expr root, Func<Expr, Expr?> replace) => Substitute([root], replace)[0];

    /// <summary>Copies an expression into this graph, putting in whatever <paramref name="replace"/> offers for a name.</summary>
    public Expr Replace(Expr root, Func<string, Expr?> replace) =>
        Substitute(root, node => node.Op == Op.Symbol ? replace(node.Name) : null);

    public Expr[] Import(IReadOnlyList<Expr> roots) => Substitute(roots, _ => null);

    private Expr? Simplify(Op op, Expr[] arguments)
    {
        Expr a = arguments[0],
            b = arguments[^1];
        return op switch
        {
            Op.Add or Op.Subtract or Op.Multiply when IsSmallInteger(a) && IsSmallInteger(b) => Constant(
                Evaluation.Apply(op, [a.Value, b.Value])
            ),
            Op.Add when a.IsZero => b,
            Op.Add or Op.Subtract when b.IsZero => a,
            Op.Add when b.Op == Op.Negate => a - b[0],
            Op.Add when a.Op == Op.Negate => b - a[0],
            Op.Subtract when a.IsZero => -b,
            Op.Subtract when a == b => Zero,
            Op.Subtract when b.Op == Op.Negate => a + b[0],
            Op.Multiply when a.IsZero || b.IsZero => Zero,
            Op.Multiply when a.Is(1) => b,
            Op.Multiply or Op.Divide or Op.Power when b.Is(1) => a,
            Op.Multiply when a.Is(-1) => -b,
            Op.Multiply when b.Is(-1) => -a,
            Op.Divide when a.IsZero && !b.IsZero => Zero,
            Op.Multiply or Op.Divide when a.Op == Op.Negate => -Apply(op, a[0], b),
            Op.Multiply or Op.Divide when b.Op == Op.Negate => -Apply(op, a, b[0]),
            Op.Negate when a.Op == Op.Negate => a[0],
            Op.Negate or Op.Abs or Op.Floor when a.Op == Op.Constant => Constant(Evaluation.Apply(op, [a.Value])),
            Op.Abs when a.Op == Op.Negate => a[0].Apply(Op.Abs),
            Op.Power when b.IsZero => One,
            Op.Select when arguments[1] == b => b,
            Op.Select when a.Op == Op.Constant => a.Value > 0 ? arguments[1] : b,
            _ => null,
        };
    }

    // Only exact arithmetic is folded, so that 1/3 is still a fraction to an exact analysis.
    private static bool IsSmallInteger(Expr node) =>
        node.Op == Op.Constant && double.IsInteger(node.Value) && Math.Abs(node.Value) < 1 << 26;

    private Expr Intern(Key key, Expr[] arguments)
    {
        if (!nodes.TryGetValue(key, out var node))
            nodes[key] = node = new Expr(
                this,
                nodes.Count,
                key.Op,
                arguments,
                key.Value,
                key.Op == Op.Symbol ? key.Name : "",
                new Slot(key.A, key.B)
            );
        return node;
    }

    private readonly record struct Key(Op Op, int A = -1, int B = -1, int C = -1, double Value = 0, string Name = "");
}
