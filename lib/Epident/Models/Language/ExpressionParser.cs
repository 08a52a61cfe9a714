using System.Globalization;

namespace Epident.Models;

/// <summary>Reads one expression, by recursive descent.</summary>
internal sealed class ExpressionParser(TokenReader reader, ExpressionGraph graph)
{
    private static readonly Dictionary<string, Op> Functions = new()
    {
        ["exp"] = Op.Exp,
        ["log"] = Op.Log,
        ["sqrt"] = Op.Sqrt,
        ["sin"] = Op.Sin,
        ["cos"] = Op.Cos,
        ["abs"] = Op.Abs,
        ["min"] = Op.Min,
        ["max"] = Op.Max,
        ["if"] = Op.Select,
        ["increase"] = Op.Increase,
    };

    // The first format of the language lacked these, so a state may have one's name, and floor(0) is then its initial value.
    private static readonly string[] LaterFunctions = ["floor", "tanh", "log10", "mod", "sum"];

    private readonly List<Token> uses = [];
    private readonly List<(Token, Expr)> increases = [];
    private int depth;

    public static Formula Parse(TokenReader reader, ExpressionGraph graph)
    {
        var parser = new ExpressionParser(reader, graph);
        var first = reader.Current with { Member = reader.Indices.Member };
        var expr = parser.Sum();
        return new Formula(expr, first, reader.Previous.End, parser.uses, parser.increases);
    }

    private Expr Sum()
    {
        var sum = Product();
        while (reader.Current.Is("+") || reader.Current.Is("-"))
            sum = graph.Apply(reader.Take().Is("+") ? Op.Add : Op.Subtract, sum, Product());
        return sum;
    }

    private Expr Product()
    {
        var product = Signed();
        while (reader.Current.Is("*") || reader.Current.Is("/"))
            product = graph.Apply(reader.Take().Is("*") ? Op.Multiply : Op.Divide, product, Signed());

        var next = reader.Current;
        if (next.Is("**"))
            throw next.Error("a power is written with ^, as in x^2.");
        if (next.Is("["))
            throw next.Error(
                "an index follows its name with no space, as in I[age]. For arithmetic, use round brackets."
            );
        bool isStrayName = next.Kind == TokenKind.Name && !reader.Followers.Contains(next.Text);
        if (next.Is("(") || next.Kind == TokenKind.Number || isStrayName)
            throw next.Error($"an operator is missing before {next.Described}. To multiply, write *.");
        return product;
    }

    // Every recursion passes through here, so one count bounds the stack.
    private Expr Signed()
    {
        if (depth++ > ModelLimits.Nesting)
            throw reader.Current.Error(
                $"this is nested more than {ModelLimits.Nesting} deep. Name its parts with let."
            );
        var value =
            reader.Accept("-") ? -Signed()
            : reader.Accept("+") ? Signed()
            : Power();
        depth--;
        return value;
    }

    private Expr Power()
    {
        var atom = Atom();
        return reader.Accept("^") ? graph.Apply(Op.Power, atom, Signed()) : atom;
    }

    private Expr Atom()
    {
        var token = reader.Take();
        if (token.Kind == TokenKind.Number)
        {
            double value = double.Parse(token.Text, CultureInfo.InvariantCulture);
            return double.IsFinite(value)
                ? graph.Constant(value)
                : throw token.Error("this number is too large. The largest is about 1e308.");
        }

        if (token.Is("("))
        {
            var inner = Sum();
            reader.Expect(")", $"Close the bracket opened at column {token.Start + 1}.");
            return inner;
        }

        if (token.Kind != TokenKind.Name)
            throw token.Error(
                $"expected a number, a name or '(' but found {token.Described}. Complete the expression."
            );
        if (reader.Current.Is("(") && Functions.TryGetValue(token.Text, out var function))
            return Call(token, function);

        token = reader.AcceptInitial(token) ?? token;
        if (reader.Current.Is("("))
            return LaterFunctions.Contains(token.Text) ? LaterCall(token) : throw NotAFunction(token);
        if (reader.Indices.NumberOf(token) is { } number)
            return double.IsNaN(number) ? graph.Symbol(token.Text) : graph.Constant(number);
        uses.Add(token);
        return graph.Symbol(token.Text);
    }

    private ModelException NotAFunction(Token name) =>
        name.Error(
            $"'{name.Text}' is not a function. "
                + (
                    name.Text == "ln" ? "The natural logarithm is 'log'."
                    : name.Text == "pow" ? "Write a power as x^2."
                    : Spelling.Nearest(name.Text, Functions.Keys.Concat(LaterFunctions)) is { } nearest
                        ? $"Did you mean '{nearest}'?"
                    : reader.Peek(1).Text == Names.Time && reader.Peek(2).Is(")")
                        ? $"Write a state without (t): {name.Text}."
                    : $"To multiply, write {name.Text}*(…). The functions are {string.Join(", ", Functions.Keys.Concat(LaterFunctions))}."
                )
        );

    private Expr Call(Token name, Op function)
    {
        reader.Take();
        if (function == Op.Select)
            return Conditional();

        var arguments = Arguments(name);
        switch (function)
        {
            case Op.Min or Op.Max:
                return arguments.Count >= 2
                    ? arguments.Aggregate((left, right) => graph.Apply(function, left, right))
                    : throw name.Error($"{name.Text} needs at least two arguments, as in {name.Text}(a, b).");
            case Op.Increase:
                if (arguments.Count > 2 || (arguments.Count == 2 && arguments[1].IsZero))
                    throw name.Error("write increase(C), or increase(C, 7) with a window above zero.");
                increases.Add(
                    (name, graph.Apply(Op.Increase, arguments[0], arguments.Count == 2 ? arguments[1] : graph.Zero))
                );
                return increases[^1].Item2;
            default:
                return arguments.Count == 1
                    ? arguments[0].Apply(function)
                    : throw name.Error(
                        $"{name.Text} takes one argument, not {arguments.Count}. Write decimals with a point."
                    );
        }
    }

    private List<Expr> Arguments(Token function)
    {
        List<Expr> arguments = [Sum()];
        while (reader.Accept(","))
            arguments.Add(Sum());
        reader.Expect(")", $"Close the call of {function.Text}.");
        return arguments;
    }

    private Expr LaterCall(Token name)
    {
        reader.Take();
        if (name.Text == "sum")
            return GroupSum();
        var arguments = Arguments(name);
        return (name.Text, arguments) switch
        {
            ("floor", [var x]) => x.Apply(Op.Floor),
            ("tanh", [var x]) => x.Apply(Op.Tanh),
            ("log10", [_]) or ("mod", [_, _]) when reader.Indices.IsPattern => AsTyped(name.Text, arguments),
            ("log10", [var x]) => x.Apply(Op.Log) / graph.Constant(Math.Log(10)),
            ("mod", [var x, var period]) => x - (period * (x / period).Apply(Op.Floor)),
            ("mod", _) => throw name.Error("mod takes two arguments, as in mod(t, 7)."),
            _ => throw name.Error(
                $"{name.Text} takes one argument, not {arguments.Count}. Write decimals with a point."
            ),
        };
    }

    private Expr AsTyped(string function, List<Expr> arguments)
    {
        reader.Indices.NeedsExpanding = true;
        return graph.Apply(Op.Call, [graph.Symbol(function), .. arguments]);
    }

    private Expr GroupSum()
    {
        const string Example = "Write a sum as sum(b in age, I[b]).";
        var indices = reader.Indices;
        var name = reader.ExpectName(Example);
        reader.ExpectWord("in", Example);
        var variable = new IndexVariable(name.Text, indices.Groups.Require(reader.ExpectName(Example)));
        reader.Expect(",", Example);

        int start = reader.Position;
        double summedBefore = indices.SummedTokens;
        int count = variable.Group.Labels.Count;
        List<Expr> terms = [];
        for (int place = 0; place < (indices.IsPattern ? 1 : count); place++)
        {
            reader.Position = start;
            indices.Enter(variable, place);
            terms.Add(Sum());
            indices.Leave();
        }

        double tokensInTerm = reader.Position - start + indices.SummedTokens - summedBefore;
        indices.SummedTokens = summedBefore + (count * tokensInTerm);
        reader.Expect(")", Example);
        return indices.IsPattern
            ? AsTyped("sum", [graph.Symbol($"{variable.Name} in {variable.Group.Name}"), terms[0]])
            : graph.Sum(terms);
    }

    private Expr Conditional()
    {
        const string Example = "Write it as if(t < 30, a, b).";
        var comparisons = new List<(Expr Guard, bool Strict)>();
        var left = Sum();
        while (reader.Current is { Kind: TokenKind.Mark, Text: "<" or "<=" or ">" or ">=" })
        {
            string mark = reader.Take().Text;
            var right = Sum();
            comparisons.Add((mark is "<" or ">=" ? right - left : left - right, mark.Length == 1));
            left = right;
        }

        if (comparisons.Count == 0)
            throw reader.Current.Error(
                $"a condition compares with <, <=, > or >=, but here is {reader.Current.Described}. {Example}"
            );
        reader.Expect(",", Example);
        var result = Sum();
        reader.Expect(",", Example);
        var otherwise = Sum();
        reader.Expect(")", Example);

        foreach (var (guard, strict) in Enumerable.Reverse(comparisons))
            result = strict ? guard.IfPositive(result, otherwise) : guard.IfPositive(otherwise, result);
        return result;
    }
}
