using System.Globalization;
using System.Text.RegularExpressions;
using Epident.Models;

namespace Epident.Import;

/// <summary>Reads a formula from a cell of a PEtab table, by recursive descent.</summary>
internal sealed partial class PetabMath
{
    // The operators with two sides, from the loosest to the tightest. PEtab gives && and || the same rank.
    private static readonly Dictionary<string, string>[] Ranks =
    [
        new() { ["&&"] = "and", ["||"] = "or" },
        new()
        {
            ["<"] = "lt",
            ["<="] = "leq",
            [">"] = "gt",
            [">="] = "geq",
            ["=="] = "eq",
            ["!="] = "neq",
        },
        new() { ["+"] = "plus", ["-"] = "minus" },
        new() { ["*"] = "times", ["/"] = "divide" },
    ];

    private readonly Queue<string> tokens;
    private readonly ExpressionGraph graph;
    private readonly Func<string, Expr> symbol;
    private readonly Func<string, InputException> error;
    private int depth;

    private PetabMath(string text, ExpressionGraph graph, Func<string, Expr> symbol, Func<string, InputException> error)
    {
        tokens = new(Token().Matches(text).Select(match => match.Value));
        this.graph = graph;
        this.symbol = symbol;
        this.error = error;
    }

    private string Next => tokens.TryPeek(out string? token) ? token : "";

    /// <param name="text">The formula.</param>
    /// <param name="graph">Where it goes.</param>
    /// <param name="symbol">Gives what a name stands for.</param>
    /// <param name="error">Makes an error that says where the formula stands.</param>
    public static Expr Parse(
        string text,
        ExpressionGraph graph,
        Func<string, Expr> symbol,
        Func<string, InputException> error
    )
    {
        if (text.Length > ModelLimits.LineLength)
            throw error($"this formula is longer than {ModelLimits.LineLength} characters.");
        var parser = new PetabMath(text, graph, symbol, error);
        var formula = parser.Operation(0);
        return parser.Next == "" ? formula : throw parser.Unexpected();
    }

    private Expr Operation(int rank)
    {
        if (rank == Ranks.Length)
            return Signed();
        var value = Operation(rank + 1);
        while (Ranks[rank].TryGetValue(Next, out string? function))
        {
            tokens.Dequeue();
            value = Apply(function, [value, Operation(rank + 1)]);
        }

        return value;
    }

    // Every recursion passes through here, so one count bounds the stack.
    private Expr Signed()
    {
        if (depth++ > ModelLimits.Nesting)
            throw error($"this formula is nested more than {ModelLimits.Nesting} deep.");
        var value =
            Accept("-") ? -Signed()
            : Accept("+") ? Signed()
            : Accept("!") ? Apply("not", [Signed()])
            : Power();
        depth--;
        return value;
    }

    private Expr Power()
    {
        var atom = Atom();
        return Accept("^") || Accept("**") ? Apply("power", [atom, Signed()]) : atom;
    }

    private Expr Atom()
    {
        if (Accept("("))
        {
            var inner = Operation(0);
            return Accept(")") ? inner : throw Unexpected();
        }

        string token = Next;
        bool isName = token != "" && (char.IsAsciiLetter(token[0]) || token[0] == '_');
        if (!isName)
        {
            if (!double.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
                throw Unexpected();
            tokens.Dequeue();
            return Functions.Number(graph, number);
        }

        tokens.Dequeue();
        if (Accept("("))
            return Call(token);
        return token switch
        {
            "true" => graph.One,
            "false" => graph.Zero,
            "inf" => Functions.Number(graph, double.PositiveInfinity),
            _ => symbol(token),
        };
    }

    private Expr Call(string name)
    {
        List<Expr> arguments = [Operation(0)];
        while (Accept(","))
            arguments.Add(Operation(0));
        if (!Accept(")"))
            throw Unexpected();
        string function = name switch
        {
            "log" when arguments.Count == 1 => "ln",
            "pow" => "power",
            "Abs" or "Min" or "Max" => name.ToLowerInvariant(),
            _ => name,
        };
        return Apply(function, arguments);
    }

    private Expr Apply(string function, List<Expr> arguments) =>
        Functions.Apply(graph, function, arguments)
        ?? throw error(
            $"the function '{function}' with {Data.Wording.Count(arguments.Count, "argument")} is not supported."
        );

    private bool Accept(string mark) => Next == mark && tokens.TryDequeue(out _);

    private InputException Unexpected() =>
        error(
            Next == ""
                ? "the formula is missing, or ends too soon."
                : $"the formula cannot have {Data.Wording.Quote(Next)} where it does."
        );

    [GeneratedRegex(@"[A-Za-z_][A-Za-z0-9_]*|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?|\*\*|&&|\|\||[<>=!]=|\S")]
    private static partial Regex Token();
}
