namespace Epident.Models;

/// <summary>Exact derivatives, as expressions of the same graph.</summary>
internal static class Derivatives
{
    private static readonly IReadOnlyDictionary<int, Expr> None = new Dictionary<int, Expr>();

    public static Expr Partial(Expr root, Expr leaf) => Partial([root], leaf)[0];

    public static Expr[] Partial(IReadOnlyList<Expr> roots, Expr leaf) =>
        Along(roots, node => node == leaf ? leaf.Graph.One : null);

    /// <summary>The chain rule, given each leaf's own derivative (null for a leaf that stays put).</summary>
    public static Expr[] Along(IReadOnlyList<Expr> roots, Func<Expr, Expr?> seed) =>
        Traversal.Fold<Expr>(roots, (node, slopes) => slopes.Length == 0 ? seed(node) ?? node.Graph.Zero
            : Array.TrueForAll(slopes, slope => slope.IsZero) ? node.Graph.Zero
            : Rule(node, slopes));

    /// <summary>
    /// The chain rule in many numbered directions at once, given each leaf's derivatives. Only those that are not zero are kept
    /// or paid for.
    /// </summary>
    public static IReadOnlyDictionary<int, Expr>[] Sparse(
        IReadOnlyList<Expr> roots,
        Func<Expr, IReadOnlyDictionary<int, Expr>?> seed
    ) =>
        Traversal.Fold<IReadOnlyDictionary<int, Expr>>(roots, (node, below) =>
            below.Length == 0 ? seed(node) ?? None : SparseRule(node, below)
        );

    private static IReadOnlyDictionary<int, Expr> SparseRule(Expr node, IReadOnlyDictionary<int, Expr>[] below)
    {
        if (Array.TrueForAll(below, slopes => slopes.Count == 0))
            return None;
        var result = new Dictionary<int, Expr>();
        foreach (int direction in below.SelectMany(slopes => slopes.Keys).Distinct())
        {
            var slope = Rule(
                node,
                Array.ConvertAll(below, slopes => slopes.GetValueOrDefault(direction, node.Graph.Zero))
            );
            if (!slope.IsZero)
                result[direction] = slope;
        }

        return result;
    }

    /// <summary>A node's derivative, given those of its arguments.</summary>
    public static Expr Rule(Expr node, Expr[] d) =>
        node.Op switch
        {
            Op.Add => d[0] + d[1],
            Op.Subtract => d[0] - d[1],
            Op.Multiply => d[0] * node[1] + node[0] * d[1],
            Op.Divide => (d[0] - node * d[1]) / node[1],
            Op.Negate => -d[0],
            Op.Power => PowerRule(node, d[0], d[1]),
            Op.Exp => node * d[0],
            Op.Log => d[0] / node[0],
            Op.Sqrt => UnlessStill(d[0], d[0] / (2 * node)),
            Op.Sin => node[0].Apply(Op.Cos) * d[0],
            Op.Cos => -(node[0].Apply(Op.Sin) * d[0]),
            Op.Abs => (-node[0]).IfPositive(-d[0], d[0]),
            Op.Min => (node[1] - node[0]).IfPositive(d[0], d[1]),
            Op.Max => (node[0] - node[1]).IfPositive(d[0], d[1]),
            Op.Floor => node.Graph.Zero,
            Op.Tanh => (node.Graph.One - (node * node)) * d[0],
            Op.Radius => node.Graph.Apply(Op.RadiusSlope, [.. node.Arguments, .. d]),
            Op.Select => node[0].IfPositive(d[1], d[2]),
            Op.Increase => node.Graph.Apply(Op.Increase, d[0], node[1]),
            _ => throw new InvalidOperationException($"{node.Op} has no derivative rule."),
        };

    private static Expr PowerRule(Expr power, Expr baseSlope, Expr exponentSlope)
    {
        Expr x = power[0],
            exponent = power[1],
            zero = power.Graph.Zero;
        var throughBase = exponent * power.Graph.Apply(Op.Power, x, exponent - 1) * baseSlope;
        if (exponent.Op != Op.Constant || exponent.Value < 1)
            throughBase = UnlessStill(baseSlope, throughBase);
        return throughBase + x.IfPositive(power * x.Apply(Op.Log), zero) * exponentSlope;
    }

    // A root is infinitely steep at zero. A compartment that starts empty, and stays so whatever the parameter, has slope 0 there.
    private static Expr UnlessStill(Expr innerSlope, Expr slope) =>
        innerSlope.Apply(Op.Abs).IfPositive(slope, slope.Graph.Zero);
}
