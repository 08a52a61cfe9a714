using Epident.Models;

namespace Epident.Import;

/// <summary>The functions of MathML and of PEtab, in terms of the model language's. A truth value is 1 or 0.</summary>
internal static class Functions
{
    /// <summary>The symbol for the imported model's time. No id can be spelt so.</summary>
    public const string Time = "<time>";

    /// <summary>A number. The language has no word for one that is not finite, so that becomes a quotient.</summary>
    public static Expr Number(ExpressionGraph graph, double value) =>
        double.IsFinite(value)
            ? graph.Constant(value)
            : graph.Constant(double.IsNaN(value) ? 0 : Math.Sign(value)) / graph.Zero;

    /// <summary>The first value where the condition is not zero, and the second elsewhere.</summary>
    public static Expr Choose(Expr condition, Expr then, Expr otherwise)
    {
        Expr Branch(Expr node, Expr[] below) =>
            node.Op switch
            {
                Op.Constant => node.IsZero ? otherwise : then,
                Op.Select => node[0].IfPositive(below[1], below[2]),
                _ => node.Apply(Op.Abs).IfPositive(then, otherwise),
            };
        return Traversal.Fold<Expr>([condition], Branch)[0];
    }

    /// <summary>A function by its name in MathML, or null if there is none with this many arguments.</summary>
    public static Expr? Apply(ExpressionGraph graph, string name, IReadOnlyList<Expr> arguments) =>
        OfAnyNumber(graph, name, arguments)
        ?? arguments switch
        {
            [var x] => OfOne(name, x),
            [var x, var y] => OfTwo(name, x, y),
            _ => null,
        };

    /// <summary>Refuses a formula that would not fit on a line. Nested functions can double its length at each level.</summary>
    public static Expr RequireShort(Expr formula, string where)
    {
        double size = Traversal.Fold<double>([formula], (_, below) => 1 + below.Sum())[0];
        return size <= ModelLimits.LineLength
            ? formula
            : throw new InputException(
                $"{where}: written out, a formula has over {ModelLimits.LineLength} names, numbers and signs, which is the limit."
            );
    }

    private static Expr? OfAnyNumber(ExpressionGraph graph, string name, IReadOnlyList<Expr> arguments)
    {
        Expr All(IEnumerable<Expr> conditions) =>
            conditions.Aggregate(graph.One, (all, next) => Choose(all, Truth(next), graph.Zero));
        return name switch
        {
            "plus" => graph.Sum(arguments),
            "times" => arguments.Aggregate(graph.One, (product, factor) => product * factor),
            "min" when arguments.Count > 0 => arguments.Aggregate((x, y) => graph.Apply(Op.Min, x, y)),
            "max" when arguments.Count > 0 => arguments.Aggregate((x, y) => graph.Apply(Op.Max, x, y)),
            "and" => All(arguments),
            "or" => arguments.Aggregate(graph.Zero, (any, next) => Choose(any, graph.One, Truth(next))),
            "xor" => arguments.Aggregate(graph.Zero, (odd, next) => Choose(odd, Not(next), Truth(next))),
            "eq" or "neq" or "lt" or "leq" or "gt" or "geq" when arguments.Count > 1 => All(
                arguments.Zip(arguments.Skip(1), (x, y) => Compare(name, x, y))
            ),
            "piecewise" when arguments.Count > 0 => Piecewise(graph, arguments),
            _ => null,
        };
    }

    private static Expr? OfOne(string name, Expr x)
    {
        var one = x.Graph.One;
        var two = x.Graph.Constant(2);
        return name switch
        {
            "minus" => -x,
            "not" => Not(x),
            "abs" => x.Apply(Op.Abs),
            "sign" => x.IfPositive(one, (-x).IfPositive(-one, x.Graph.Zero)),
            "floor" => x.Apply(Op.Floor),
            "ceiling" => -(-x).Apply(Op.Floor),
            "exp" => x.Apply(Op.Exp),
            "ln" => x.Apply(Op.Log),
            "log10" => OfTwo("log", x, x.Graph.Constant(10)),
            "log2" => OfTwo("log", x, two),
            "sqrt" => x.Apply(Op.Sqrt),
            "sin" => x.Apply(Op.Sin),
            "cos" => x.Apply(Op.Cos),
            "tan" => x.Apply(Op.Sin) / x.Apply(Op.Cos),
            "sec" => 1 / x.Apply(Op.Cos),
            "csc" => 1 / x.Apply(Op.Sin),
            "cot" => x.Apply(Op.Cos) / x.Apply(Op.Sin),
            "sinh" => (x.Apply(Op.Exp) - (-x).Apply(Op.Exp)) / two,
            "cosh" => (x.Apply(Op.Exp) + (-x).Apply(Op.Exp)) / two,
            "tanh" => x.Apply(Op.Tanh),
            "sech" => 1 / OfOne("cosh", x)!,
            "csch" => 1 / OfOne("sinh", x)!,
            "coth" => 1 / x.Apply(Op.Tanh),
            "arcsinh" => (x + ((x * x) + 1).Apply(Op.Sqrt)).Apply(Op.Log),
            "arccosh" => (x + ((x * x) - 1).Apply(Op.Sqrt)).Apply(Op.Log),
            "arctanh" => ((one + x) / (one - x)).Apply(Op.Log) / two,
            "arcsech" => OfOne("arccosh", 1 / x),
            "arccsch" => OfOne("arcsinh", 1 / x),
            "arccoth" => OfOne("arctanh", 1 / x),
            _ => null,
        };
    }

    private static Expr? OfTwo(string name, Expr x, Expr y) =>
        name switch
        {
            "minus" => x - y,
            "divide" => x / y,
            "power" => x.Graph.Apply(Op.Power, x, y),
            "root" => y.Is(2) ? x.Apply(Op.Sqrt) : x.Graph.Apply(Op.Power, x, 1 / y),
            "log" => x.Apply(Op.Log) / y.Apply(Op.Log),
            "quotient" => TowardsZero(x / y),
            "rem" => x - (y * TowardsZero(x / y)),
            "implies" => Choose(x, Truth(y), x.Graph.One),
            _ => null,
        };

    private static Expr TowardsZero(Expr x) => (-x).IfPositive(-(-x).Apply(Op.Floor), x.Apply(Op.Floor));

    private static Expr Truth(Expr x) => Choose(x, x.Graph.One, x.Graph.Zero);

    private static Expr Not(Expr x) => Choose(x, x.Graph.Zero, x.Graph.One);

    private static Expr Compare(string relation, Expr x, Expr y)
    {
        var guard = relation switch
        {
            "gt" or "leq" => x - y,
            "lt" or "geq" => y - x,
            _ => (x - y).Apply(Op.Abs),
        };
        bool isStrict = relation is "gt" or "lt" or "neq";
        return isStrict ? guard.IfPositive(x.Graph.One, x.Graph.Zero) : guard.IfPositive(x.Graph.Zero, x.Graph.One);
    }

    /// <summary>Values and conditions in turn, and then perhaps the value where no condition holds.</summary>
    private static Expr Piecewise(ExpressionGraph graph, IReadOnlyList<Expr> arguments)
    {
        var result = arguments.Count % 2 == 1 ? arguments[^1] : Number(graph, double.NaN);
        for (int piece = (arguments.Count / 2) - 1; piece >= 0; piece--)
            result = Choose(arguments[(2 * piece) + 1], arguments[2 * piece], result);
        return result;
    }
}
