using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Tidy;

/// <summary>Reads a formula over columns, with R's operators and their order, and computes it as it goes.</summary>
internal sealed partial class Formula
{
    // Deeper than any formula that a person writes, and far from the end of the stack.
    private const int DeepestNesting = 100;

    private readonly string text;
    private readonly Rows rows;
    private int position;
    private int depth;

    private Formula(string text, Rows rows)
    {
        this.text = text;
        this.rows = rows;
    }

    /// <summary>A column by its name, however odd, or else a formula. The result has one value, or one for each row.</summary>
    public static Cells Compute(string text, Rows rows)
    {
        ArgumentNullException.ThrowIfNull(text);
        if (string.IsNullOrWhiteSpace(text))
            throw new InputException("A column's name or a formula is empty.");
        return rows.Has(text) || Phrase().IsMatch(text) ? rows[text] : new Formula(text.Trim(), rows).Whole();
    }

    /// <summary>A value for each row.</summary>
    public static Cells Column(string text, Rows rows) => Compute(text, rows).Filled(rows.Count);

    public static Cells Condition(string text, Rows rows)
    {
        var result = Column(text, rows);
        return result.Kind == CellKind.Truth
            ? result
            : throw new InputException($"'{text}' is not a condition. Write one such as \"noise > 0\".");
    }

    /// <summary>Splits "name = formula". Without a name, the formula is its own.</summary>
    public static (string Name, string Formula) Named(string text, Rows rows)
    {
        var match = Assignment().Match(text);
        return match.Success && !rows.Has(text)
            ? (match.Groups["name"].Value.Trim().Trim('`'), match.Groups["formula"].Value.Trim())
            : (text, text);
    }

    [GeneratedRegex(@"^\s*(?<name>`[^`]+`\s*|[^=<>!'`]+)=(?!=)(?<formula>.*)$", RegexOptions.Singleline)]
    private static partial Regex Assignment();

    // Words with spaces between them can only be meant as one name.
    [GeneratedRegex(@"^\p{L}\w*( +\w+)+$")]
    private static partial Regex Phrase();

    [GeneratedRegex(@"\G(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?")]
    private static partial Regex Numeral();

    [GeneratedRegex(@"\G[\p{L}_]\w*")]
    private static partial Regex Word();

    private Cells Whole()
    {
        var result = Either();
        if (position == text.Length)
            return result;
        throw Fault(text[position] == '=' ? "To compare two values, write ==." : "An operator is missing.");
    }

    private Cells Either() => Chain(Both, "||", "|");

    private Cells Both() => Chain(Negation, "&&", "&");

    private Cells Negation() => Accept("!") is null ? Comparison() : Operators.Not(Nested(Negation));

    private Cells Comparison()
    {
        var left = Sum();
        if (Accept("%in%", "in ", "in(") is { } word)
        {
            if (word != "in(")
                Expect("(");
            var matches = Arguments().Select(choice => Operators.Apply("==", left, choice));
            return matches.Aggregate(Operators.Truth(false), (any, match) => Operators.Apply("|", any, match));
        }

        return Accept("==", "!=", "<=", ">=", "<", ">") is { } sign ? Operators.Apply(sign, left, Sum()) : left;
    }

    private Cells Sum() => Chain(Product, "+", "-");

    private Cells Product() => Chain(Signed, "*", "/");

    private Cells Signed() => Accept("-") is null ? Power() : Operators.Apply("-", new Cells([0.0]), Nested(Signed));

    private Cells Power()
    {
        var left = Atom();
        return Accept("^") is null ? left : Operators.Apply("^", left, Nested(Signed));
    }

    private Cells Atom()
    {
        if (Accept("(") is not null)
        {
            var inner = Nested(Either);
            Expect(")");
            return inner;
        }

        if (Accept("'", "\"") is { } quote)
            return Braces.Fill(Until(quote), rows);
        if (Accept("`") is not null)
            return rows[Until("`")];
        if (Accept(Numeral()) is { } numeral)
            return new Cells([double.Parse(numeral, CultureInfo.InvariantCulture)]);
        return Named(Accept(Word()) ?? throw Fault("A number, a column or a bracket is missing."));
    }

    private Cells Named(string word)
    {
        // The names of a model, such as E(0) and I[child], need no backticks.
        string rest = text[(position - word.Length)..];
        bool IsBracketed(string name) =>
            name.Length > word.Length
            && name[word.Length] is '(' or '['
            && rest.StartsWith(name, StringComparison.Ordinal);
        if (rows.Names.FirstOrDefault(IsBracketed) is { } bracketed)
        {
            position += bracketed.Length - word.Length;
            return rows[bracketed];
        }

        if (Accept("(") is not null)
            return Functions.Call(word, Arguments(), rows.Count);
        if (!rows.Has(word) && word is "true" or "false" or "TRUE" or "FALSE")
            return Operators.Truth(word is "true" or "TRUE");
        if (
            !rows.Has(word)
            && rows.Names.FirstOrDefault(name => name.StartsWith(word + " ", StringComparison.Ordinal)) is { } spaced
        )
            throw new InputException($"There is no column '{word}'. In a formula, write `{spaced}` between backticks.");
        return rows[word];
    }

    private List<Cells> Arguments()
    {
        List<Cells> arguments = [];
        if (Accept(")") is not null)
            return arguments;
        do
        {
            arguments.Add(Nested(Either));
        } while (Accept(",") is not null);
        Expect(")");
        return arguments;
    }

    private Cells Chain(Func<Cells> operand, params string[] signs)
    {
        var result = operand();
        while (Accept(signs) is { } sign)
            result = Operators.Apply(sign[..1], result, operand());
        return result;
    }

    private Cells Nested(Func<Cells> part)
    {
        if (++depth > DeepestNesting)
            throw Fault("It is nested too deeply.");
        var result = part();
        depth--;
        return result;
    }

    private string? Accept(params string[] choices)
    {
        while (position < text.Length && char.IsWhiteSpace(text[position]))
            position++;
        string? found = Array.Find(choices, choice =>
            text.AsSpan(position).StartsWith(choice, StringComparison.Ordinal)
        );
        position += found?.Length ?? 0;
        return found;
    }

    private string? Accept(Regex pattern)
    {
        var match = pattern.Match(text, position);
        position += match.Length;
        return match.Success ? match.Value : null;
    }

    private void Expect(string sign)
    {
        if (Accept(sign) is null)
            throw Fault($"A '{sign}' is missing.");
    }

    private string Until(string quote)
    {
        int end = text.IndexOf(quote, position, StringComparison.Ordinal);
        if (end < 0)
            throw Fault($"The closing {quote} is missing.");
        string quoted = text[position..end];
        position = end + 1;
        return quoted;
    }

    private InputException Fault(string why) =>
        new($"Cannot read this formula. {why}\n  {text}\n  {new string(' ', position)}^");
}
