namespace Epident.Models;

/// <summary>
/// What holds of an expression for all values of the unknowns inside their bounds, with known constants at their values.
/// Signs come from interval arithmetic. Identities come from exact arithmetic modulo a prime, at a random point and with
/// each other function as a further unknown: by the Schwartz–Zippel lemma, a false one passes with a chance of its degree
/// in 2⁶¹. So no answer rests on a name, a unit or a tolerance.
/// </summary>
internal sealed class Facts
{
    private const int LargestExactPower = 1000;

    private readonly Dictionary<string, Expr> constants = [];
    private readonly Dictionary<string, Bounds> ranges = [];
    private readonly Dictionary<Expr, Fact> facts = [];
    private readonly Dictionary<object, Residue> draws = [];
    private readonly Random random = new(1);

    /// <summary>States may have any sign. Any other name without bounds or a value is positive.</summary>
    /// <param name="model">The model whose names the expressions use.</param>
    /// <param name="freed">Known constants to treat as if they had no values.</param>
    public Facts(ModelDefinition model, IReadOnlyCollection<string>? freed = null)
    {
        foreach (var state in model.States)
            ranges[state.Name] = Bounds.Finite;
        foreach (var unknown in model.Unknowns)
            ranges[unknown.Name] = Bounds.Between(unknown.Lower, unknown.Upper);
        foreach (var known in model.Knowns)
        {
            if (known.Arithmetic is { } arithmetic && freed?.Contains(known.Name) != true)
                constants[known.Name] = arithmetic;
        }
    }

    public bool IsZero(Expr expr) => Of(expr).Residue == Residue.Zero;

    public bool IsOne(Expr expr) => Of(expr).Residue == Residue.One;

    /// <summary>False after a division by zero, or the root or logarithm of a negative constant.</summary>
    public bool IsDefined(Expr expr) => Of(expr).Residue is not null;

    public bool AreEqual(Expr a, Expr b) => IsDefined(a) && Of(a).Residue == Of(b).Residue;

    public Bounds RangeOf(Expr expr) => Of(expr).Range;

    /// <summary>The value, if numbers and known constants alone decide it.</summary>
    public double? ValueOf(Expr expr) => Of(expr) is { IsConstant: true } fact ? fact.Range.Low : null;

    /// <summary>True if it is always above zero, false if it never is, and otherwise null.</summary>
    public bool? IsPositive(Expr expr) => Of(expr).IsPositive;

    private Fact Of(Expr expr) => Traversal.Extend(facts, expr, Derive);

    private Fact Derive(Expr node, Fact[] x)
    {
        if (node.Op == Op.Constant)
            return Fact.Number(node.Value);
        if (node.Op == Op.Symbol)
        {
            return constants.TryGetValue(node.Name, out var arithmetic)
                ? Of(arithmetic)
                : new Fact(Draw(node.Name), ranges.GetValueOrDefault(node.Name, Bounds.Positive));
        }

        if (node.Op is Op.Radius or Op.RadiusSlope)
            return new Fact(Draw(node), Bounds.Apply(node.Op, [Bounds.Anything]));

        var range = Bounds.Apply(node.Op, Array.ConvertAll(x, argument => argument.Range));
        return node.Op switch
        {
            Op.Select => Choose(x[0], x[1], x[2], range),
            Op.Max => Choose(Difference(x[0], x[1]), x[0], x[1], range),
            Op.Min => Choose(Difference(x[0], x[1]), x[1], x[0], range),
            Op.Abs => Choose(x[0], x[0], Difference(Fact.Number(0), x[0]), range),
            _ when Array.Exists(x, argument => argument.Residue is null) => Fact.Undefined,
            _ => Fact.From(Compute(node.Op, x), range),
        };
    }

    private Residue? Compute(Op op, Fact[] x)
    {
        Residue a = x[0].Residue!.Value;
        Residue b = x[^1].Residue!.Value;
        double exponent = x[^1].IsConstant ? x[^1].Range.Low : double.NaN;
        return op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Negate => Residue.Zero - a,
            Op.Divide => b == Residue.Zero ? null : a / b,
            Op.Power when a == Residue.Zero => x[1].IsPositive == true ? a : null,
            Op.Power when a == Residue.One => a,
            Op.Power when double.IsInteger(exponent) && Math.Abs(exponent) <= LargestExactPower => a.Power(
                (long)exponent
            ),
            _ when Array.TrueForAll(x, argument => argument.IsConstant) => Fact.Number(
                Evaluation.Apply(op, [x[0].Range.Low, x[^1].Range.Low])
            ).Residue,
            _ => Draw((op, a, b)),
        };
    }

    // An open choice is a mixture of its branches, so that it is linear in whatever they are both linear in.
    private Fact Choose(Fact guard, Fact then, Fact otherwise, Bounds range)
    {
        if (guard.IsPositive is { } holds)
            return holds ? then : otherwise;
        if (guard.Residue is not { } condition || then.Residue is not { } a || otherwise.Residue is not { } b)
            return Fact.Undefined;
        var weight = Draw((Op.Select, condition));
        return Fact.From((weight * a) + ((Residue.One - weight) * b), range);
    }

    private static Fact Difference(Fact a, Fact b) =>
        Fact.From(a.Residue - b.Residue, Bounds.Apply(Op.Subtract, [a.Range, b.Range]));

    private Residue Draw(object key)
    {
        if (!draws.TryGetValue(key, out var residue))
            draws[key] = residue = Residue.Draw(random);
        return residue;
    }

    private readonly record struct Fact(Residue? Residue, Bounds Range)
    {
        public static Fact Undefined => new(null, Bounds.At(double.NaN));

        public bool IsConstant => Range.Low == Range.High;

        public bool? IsPositive => Range.Keeps(positive: true) || Range.Keeps(positive: false) ? Range.Low > 0 : null;

        public static Fact Number(double value) =>
            double.IsFinite(value) ? new(Models.Residue.Of(value), Bounds.At(value)) : Undefined;

        /// <summary>Exact arithmetic knows a zero or a one better than rounded ranges do.</summary>
        public static Fact From(Residue? residue, Bounds range) =>
            residue switch
            {
                null => Undefined,
                { Value: 0 or 1 } exact => new(exact, Bounds.At(exact.Value)),
                _ => new(residue, range),
            };
    }
}
