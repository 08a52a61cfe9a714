namespace Epident.Models;

/// <summary>
/// How an expression behaves as ε falls to zero: Value + Coefficient × ε^Order, and then terms that vanish faster.
/// The order is infinite where nothing changes, negative at a pole, and NaN where there is no such form.
/// </summary>
internal readonly record struct Expansion(Expr Value, Expr Coefficient, double Order)
{
    public bool IsConstant => double.IsPositiveInfinity(Order);

    public bool HasLimit => Order >= 0;

    public static Expansion Constant(Expr value) => new(value, value.Graph.Zero, double.PositiveInfinity);

    /// <summary>The coefficient of a power of ε no higher than this one's.</summary>
    public Expr At(double order) => order == Order ? Coefficient : Value.Graph.Zero;
}

/// <summary>
/// Expands expressions from one side of a point. Derivatives would not do there: <c>if(I > 0, …)</c> and <c>max(I, 0)</c>
/// have a corner at I = 0, and <c>1/(1 + K/B)</c> has a slope at B = 0 though its parts have none.
/// </summary>
internal sealed class Limits(ExpressionGraph graph, Facts facts)
{
    // Orders are sums and products of typed exponents, such as 0.3 + 0.7, and are compared after rounding.
    private const int OrderDigits = 9;

    // An unknown exponent may stand on its lower bound, so its power vanishes faster only than something a little lower.
    private const double BelowBound = 1e-6;

    private Expansion Undefined => new(graph.Zero, graph.Zero, double.NaN);

    /// <summary>The expansions, in this graph, given those of the names that <paramref name="moving"/> offers one for.</summary>
    public Expansion[] Expand(IReadOnlyList<Expr> roots, Func<string, Expansion?> moving) =>
        Traversal.Fold<Expansion>(roots, (node, x) => node.Op switch
            {
                Op.Constant => Expansion.Constant(graph.Constant(node.Value)),
                Op.Symbol => moving(node.Name) ?? Expansion.Constant(Tidy(graph.Symbol(node.Name))),
                Op.Select => Choose(node.Op, x, x[0], x[1], x[2]),
                Op.Max => Choose(node.Op, x, Add(x[0], Negate(x[1])), x[0], x[1]),
                Op.Min => Choose(node.Op, x, Add(x[0], Negate(x[1])), x[1], x[0]),
                Op.Abs => Choose(node.Op, x, x[0], x[0], Negate(x[0])),
                _ => Apply(node.Op, x),
            });

    /// <summary>The limits alone, with NaN where there is none. Conditions that the constants decide are gone from them.</summary>
    public Expr[] Values(IReadOnlyList<Expr> roots, Func<string, Expansion?> moving) =>
        Array.ConvertAll(Expand(roots, moving), limit => limit.HasLimit ? limit.Value : graph.Constant(double.NaN));

    /// <summary>The values where these names are zero, or else the limits as they fall to zero together.</summary>
    public Expr[] Without(IReadOnlyList<Expr> roots, IReadOnlySet<string> names)
    {
        var exact = Values(roots, name => names.Contains(name) ? Expansion.Constant(graph.Zero) : null);
        if (Array.TrueForAll(exact, facts.IsDefined))
            return exact;
        var near = Values(roots, name => names.Contains(name) ? new Expansion(graph.Zero, graph.One, 1) : null);
        return [.. exact.Zip(near, (value, limit) => facts.IsDefined(value) ? value : limit)];
    }

    public bool Vanishes(Expr root, IReadOnlySet<string> names) => Without([root], names)[0].IsZero;

    private Expansion Apply(Op op, Expansion[] x)
    {
        if (Array.Exists(x, argument => double.IsNaN(argument.Order)))
            return Undefined;
        if (Array.TrueForAll(x, argument => argument.IsConstant))
            return Constant(op, x);

        Expansion a = x[0];
        Expansion b = x[^1];
        return op switch
        {
            Op.Add => Add(a, b),
            Op.Subtract => Add(a, Negate(b)),
            Op.Negate => Negate(a),
            Op.Multiply => Multiply(a, b),
            Op.Divide => Divide(a, b),
            Op.Sqrt when a.Value.IsZero => PowerOfSmall(a, graph.Constant(0.5)),
            Op.Power when a.Value.IsZero && b.HasLimit => PowerOfSmall(a, b.Value),
            Op.Exp when !a.HasLimit && facts.IsPositive(-a.Coefficient) == true => Expansion.Constant(graph.Zero),
            _ => a.HasLimit && b.HasLimit ? Smooth(op, x) : Undefined,
        };
    }

    private Expansion Constant(Op op, Expansion[] x)
    {
        var value = graph.Apply(op, Array.ConvertAll(x, argument => argument.Value));
        return Make(value, graph.Zero, double.PositiveInfinity);
    }

    private static Expansion Negate(Expansion a) => new(-a.Value, -a.Coefficient, a.Order);

    private Expansion Add(Expansion a, Expansion b) =>
        Leading(a.Value + b.Value, [(a.Coefficient, a.Order), (b.Coefficient, b.Order)]);

    private Expansion Multiply(Expansion a, Expansion b)
    {
        List<(Expr, double)> terms = [(a.Coefficient * b.Coefficient, a.Order + b.Order)];
        if (!b.Value.IsZero)
            terms.Add((a.Coefficient * b.Value, a.Order));
        if (!a.Value.IsZero)
            terms.Add((a.Value * b.Coefficient, b.Order));
        return Leading(a.Value * b.Value, terms);
    }

    private Expansion Divide(Expansion a, Expansion b)
    {
        if (b.Value.IsZero)
            return Multiply(a, PowerOfSmall(b, graph.Constant(-1)));
        var reciprocalSlope = -(b.Coefficient / b.Value / b.Value);
        var product = Multiply(a, new Expansion(1 / b.Value, reciprocalSlope, b.Order));
        return product.HasLimit ? Make(a.Value / b.Value, product.Coefficient, product.Order) : product;
    }

    /// <summary>A power of something that vanishes, or that has a pole.</summary>
    private Expansion PowerOfSmall(Expansion a, Expr exponent)
    {
        if (facts.ValueOf(exponent) is not { } power)
        {
            bool vanishes = a.HasLimit && facts.IsPositive(exponent) == true;
            double order = Math.Max((a.Order * facts.RangeOf(exponent).Low) - BelowBound, 0);
            return vanishes ? Make(graph.Zero, graph.Zero, order) : Undefined;
        }

        if (power == 0)
            return Expansion.Constant(graph.One);
        if (power < 0 && a.Coefficient.IsZero)
            return Undefined;
        var coefficient = power == -1 ? 1 / a.Coefficient : graph.Apply(Op.Power, a.Coefficient, graph.Constant(power));
        return Make(graph.Zero, coefficient, a.Order * power);
    }

    // The chain rule, where the function has a slope.
    private Expansion Smooth(Op op, Expansion[] x)
    {
        var value = Tidy(graph.Apply(op, Array.ConvertAll(x, argument => argument.Value)));
        Expr a = x[0].Value;
        Expr b = x[^1].Value;
        Expr[] slopes = op switch
        {
            Op.Exp => [value],
            Op.Log => [1 / a],
            Op.Sqrt => [1 / (2 * value)],
            Op.Sin => [Tidy(a.Apply(Op.Cos))],
            Op.Cos => [-Tidy(a.Apply(Op.Sin))],
            Op.Floor => [graph.Zero],
            Op.Tanh => [graph.One - (value * value)],
            Op.Power => [b * value / a, x[1].IsConstant ? graph.Zero : value * a.Apply(Op.Log)],
            _ => throw new InvalidOperationException($"{op} has no expansion."),
        };
        return Leading(value, [.. slopes.Zip(x, (slope, argument) => (slope * argument.Coefficient, argument.Order))]);
    }

    private Expansion Choose(Op op, Expansion[] x, Expansion guard, Expansion then, Expansion otherwise)
    {
        // Where the guard's limit is zero, the way that it approaches decides.
        bool isTie = guard.Value.IsZero && !guard.IsConstant;
        bool isTooClose = isTie && guard.Coefficient.IsZero;
        if (double.IsNaN(guard.Order) || (isTooClose && op == Op.Select))
            return Undefined;
        var condition = isTie ? SignOf(guard.Coefficient) : guard.Value;
        if (facts.IsPositive(condition) is { } holds)
            return holds ? then : otherwise;

        double order = Math.Min(then.Order, otherwise.Order);
        var coefficient = condition.IfPositive(then.At(order), otherwise.At(order));
        var value = isTie ? condition.IfPositive(then.Value, otherwise.Value) : Constant(op, x).Value;
        return Make(value, coefficient, order);
    }

    /// <summary>An expression of the same sign, without the factors that are always positive.</summary>
    private Expr SignOf(Expr product)
    {
        var (sign, powers) = Terms.Factors(product);
        var open = powers.Where(factor => facts.IsPositive(factor.Key) != true).ToList();

        // What all the terms of a sum share is a factor too, as x is of a*x - b*x.
        Expr WithoutShared(Expr sum)
        {
            var terms = Terms.Of(sum);
            var shared = Terms
                .Factors(terms[0].Value)
                .Powers.Keys.Where(factor => facts.IsPositive(factor) == true)
                .Where(factor =>
                    terms.TrueForAll(term => Terms.Factors(term.Value).Powers.GetValueOrDefault(factor) > 0)
                )
                .Aggregate(graph.One, (all, factor) => all * factor);
            return graph.Sum(terms.Select(term => term.Sign * Terms.Ratio(term.Value, graph.One, shared)));
        }

        return product.IsZero
            ? product
            : sign
                * Terms.Product(
                    graph,
                    open.Select(factor => KeyValuePair.Create(WithoutShared(factor.Key), factor.Value)).ToList()
                );
    }

    /// <summary>A value and the lowest of some powers of ε.</summary>
    private Expansion Leading(Expr value, List<(Expr Coefficient, double Order)> terms)
    {
        if (terms.Exists(term => double.IsNaN(term.Order)))
            return Undefined;
        double order = terms.Min(term => Math.Round(term.Order, OrderDigits));
        var lowest = terms.Where(term => Math.Round(term.Order, OrderDigits) == order);
        return Make(value, graph.Sum(lowest.Select(term => term.Coefficient)), order);
    }

    private Expansion Make(Expr value, Expr coefficient, double order)
    {
        if (double.IsNaN(order) || !facts.IsDefined(value) || !facts.IsDefined(coefficient))
            return Undefined;
        return Math.Round(order, OrderDigits) switch
        {
            0 => new(Tidy(value + coefficient), graph.Zero, 0),
            < 0 and var pole => new(graph.Zero, Tidy(coefficient), pole),
            var rounded => new(Tidy(value), Tidy(coefficient), rounded),
        };
    }

    // Other constants keep their names, so that a formula reads as it would on paper.
    private Expr Tidy(Expr expr)
    {
        if (facts.IsZero(expr))
            return graph.Zero;
        bool isFunction = expr.Op is Op.Exp or Op.Cos or Op.Sqrt or Op.Power or Op.Log or Op.Sin;
        return isFunction && facts.IsOne(expr) ? graph.One : expr;
    }
}
