using Epident.Display;
using static Epident.Models.ExpressionText;

namespace Epident.Models;

/// <summary>Writes an expression as MathML. Each result is a single element.</summary>
internal static class ExpressionMath
{
    private const string Minus = "<mo>−</mo>",
        Comma = "<mo>,</mo>";

    public static string Of(Expr root) => Traversal.Fold<string>([root], Write)[0];

    public static string Name(string name)
    {
        if (Names.StateOf(name) is { } state)
            return Row(Name(state), Brackets("<mn>0</mn>"));
        var (stem, subscript) = Symbols.Split(name);
        string tag = subscript.All(char.IsAsciiDigit) ? "mn"
            : subscript.Length == 1 || !Names.IsMember(name) ? "mi"
            : "mtext",
            letter = $"<mi>{Html.Escape(stem)}</mi>";
        return subscript.Length == 0 ? letter : $"<msub>{letter}<{tag}>{Html.Escape(subscript)}</{tag}></msub>";
    }

    public static string Call(string function, params string[] arguments) =>
        Row($"<mi>{function}</mi>", Brackets(string.Join(Comma, arguments)));

    private static string Row(params string[] parts) => $"<mrow>{string.Concat(parts)}</mrow>";

    // Stretched brackets are set wider, so they are kept for what is tall.
    private static string Brackets(string inside, char open = '(', char close = ')')
    {
        string size = inside.Contains("<mfrac>") || inside.Contains("<mtable") ? "" : " stretchy=\"false\"";
        return Row($"<mo{size}>{open}</mo>", inside, $"<mo{size}>{close}</mo>");
    }

    private static string Constant(double value)
    {
        string[] parts = Number(Math.Abs(value)).Split('e');
        string digits = $"<mn>{parts[0]}</mn>";
        if (parts.Length > 1)
            digits = $"{digits}<mo>×</mo><msup><mn>10</mn><mn>{parts[1].Replace('-', '−')}</mn></msup>";
        return Row(value < 0 ? Minus : "", digits);
    }

    private static string Write(Expr node, string[] arguments)
    {
        // A sum's sign reaches over all the factors after it.
        bool IsOpenSum(int index) => index == 0 && node.Op is Op.Multiply or Op.Power && EndsInSum(node[0]);
        string At(int index, int level) =>
            Level(node[index]) < level || IsOpenSum(index) ? Brackets(arguments[index]) : arguments[index];

        return node.Op switch
        {
            Op.Constant => Constant(node.Value),
            Op.Symbol => Name(node.Name),
            Op.Add => Row(arguments[0], "<mo>+</mo>", At(1, ProductLevel)),
            Op.Subtract => Row(arguments[0], Minus, At(1, ProductLevel)),
            Op.Multiply => Row(
                At(0, ProductLevel),
                NeedsDot(node[1]) ? "<mo>⋅</mo>" : "<mspace width=\"0.17em\"></mspace>",
                At(1, ProductLevel)
            ),
            Op.Divide => $"<mfrac>{arguments[0]}{arguments[1]}</mfrac>",
            Op.Negate => Row(Minus, At(0, ProductLevel)),
            Op.Power =>
                $"<msup>{(arguments[0].Contains("<msup>") ? Brackets(arguments[0]) : At(0, AtomLevel))}{arguments[1]}</msup>",
            Op.Sqrt => $"<msqrt>{arguments[0]}</msqrt>",
            Op.Abs => Brackets(arguments[0], '|', '|'),
            Op.Select => Row(
                "<mo>{</mo>",
                $"<mtable>{Case(arguments[1], $"<mtext>if&#160;</mtext>{Condition(node[0], arguments[0])}")}{Case(arguments[2], "<mtext>otherwise</mtext>")}</mtable>"
            ),
            Op.Call when node[0].Name == "sum" => Row(
                $"<munder><mo>∑</mo><mtext>{Html.Escape(node[1].Name.Replace(" in ", " ∈ "))}</mtext></munder>",
                At(2, ProductLevel)
            ),
            Op.Call => Call(node[0].Name, arguments[1..]),
            Op.Increase when node[1].IsZero => Call("increase", arguments[0]),
            _ => Call(node.Op.ToString().ToLowerInvariant(), arguments),
        };
    }

    private static bool EndsInSum(Expr node) =>
        (node.Op == Op.Multiply ? node[1] : node) is { Op: Op.Call, Arguments: [{ Name: "sum" }, ..] };

    // Side by side, 2 and 3 would read as 23, and 2 and 1/3 as a mixed number.
    private static bool NeedsDot(Expr right)
    {
        while (right.Op is Op.Multiply or Op.Divide or Op.Power)
            right = right[0];
        return right.Op == Op.Constant;
    }

    private static string Case(string value, string condition) =>
        $"<mtr><mtd>{value}</mtd><mtd>{condition}</mtd></mtr>";

    private static string Condition(Expr guard, string whole) =>
        guard.Op != Op.Subtract ? $"{whole}<mo>&gt;</mo><mn>0</mn>"
        : guard[0].Op == Op.Constant || guard[1] is { Op: Op.Symbol, Name: Names.Time }
            ? $"{Of(guard[1])}<mo>&lt;</mo>{Of(guard[0])}"
        : $"{Of(guard[0])}<mo>&gt;</mo>{Of(guard[1])}";
}
