namespace Epident.Models;

/// <summary>Reads a model's text into statements, one a line. A keyword is special only at the start of a line, before a name.</summary>
internal sealed class StatementParser(TokenReader reader, ExpressionGraph graph)
{
    private static readonly string[] Keywords = ["known", "param", "let", "observe", "derive", "infected"];

    public static string[] SplitLines(string text) => text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);

    public static List<Statement> Parse(string text, ExpressionGraph graph)
    {
        if (text.Length > ModelLimits.TextLength)
            throw new InputException(
                FormattableString.Invariant(
                    $"The model has {text.Length:N0} characters, and the limit is {ModelLimits.TextLength:N0}. Is this a data file?"
                )
            );

        var statements = new List<Statement>();
        foreach (var (index, line) in SplitLines(text).Index())
        {
            if (line.Length > ModelLimits.LineLength)
                throw new ModelException(
                    index + 1,
                    ModelLimits.LineLength + 1,
                    line,
                    $"this line is longer than {ModelLimits.LineLength} characters. Name its parts with let."
                );
            var reader = new TokenReader(Lexer.Split(new SourceLine(index + 1, line)));
            if (reader.Current.Kind != TokenKind.End)
                statements.Add(new StatementParser(reader, graph).Line());
        }

        return statements;
    }

    private Statement Line()
    {
        var statement = Any();
        var extra = reader.Current;
        if (extra.Kind == TokenKind.End)
            return statement;

        throw extra.Error(
            $"the statement should end before {extra.Described}. "
                + extra.Text switch
                {
                    "," => "Write decimals with a point, and one statement a line.",
                    ")" => "This bracket closes nothing: remove it.",
                    "~" => "Only an observe line has noise.",
                    "in" => "Only a param has bounds.",
                    "<" or ">" or "<=" or ">=" => "A comparison belongs inside if(t < 30, a, b).",
                    _ => "Write one statement a line, and start a comment with #.",
                }
        );
    }

    private Statement Any()
    {
        Token first = reader.Current,
            second = reader.Peek(1);
        if (first.Is("->") || (first.Kind == TokenKind.Name && second.Is("->")))
            return Flow();

        reader.ExpectName("A line starts with a keyword or a state, as in 'param beta = 0.5' or 'S -> I : beta*S*I'.");
        if (reader.Accept("'"))
            return Definition(StatementKind.Derivative, first, $"{first.Text}' = gamma*I");
        if (reader.AcceptInitial(first) is { } initial)
            return Definition(StatementKind.Initial, initial, $"{initial.Text} = 10");
        if (second.Kind != TokenKind.Name)
            throw NoStatement(first, second);

        return first.Text switch
        {
            "known" => Declaration(StatementKind.Known),
            "param" => Declaration(StatementKind.Param),
            "let" => Definition(StatementKind.Let, reader.Take(), "let force = beta*I/N"),
            "derive" => Definition(StatementKind.Derive, reader.Take(), "derive R0 = beta/gamma"),
            "observe" => Observable(),
            "infected" => Infected(first),
            _ => throw first.Error($"'{first.Text}' is not a keyword. {Spelling.Hint(first.Text, Keywords)}"),
        };
    }

    private ModelException NoStatement(Token first, Token second) =>
        second.Text switch
        {
            _ when Keywords.Contains(first.Text) => second.Error(
                $"expected a name after '{first.Text}' but found {second.Described}."
            ),
            "=" => first.Error(
                $"say what '{first.Text}' is: start the line with known, param or let. For a derivative, write {first.Text}' = …"
            ),
            "/" when first.Text.Length > 1 && first.Text[0] == 'd' => first.Error(
                $"write this derivative as {first.Text[1..]}' = …"
            ),
            "(" => reader.Peek(1).Error($"an initial value is given at time zero. Write {first.Text}(0) = …"),
            "," => first.Error("this is not a statement. Is this a data file rather than a model?"),
            _ => second.Error(
                $"expected ->, ' or (0) after '{first.Text}' but found {second.Described}. A flow is written as S -> I : beta*S*I."
            ),
        };

    private Statement Definition(StatementKind kind, Token name, string example)
    {
        reader.Expect("=", $"Write it as {example}.");
        return new Statement(kind, name) { Value = Formula() };
    }

    private Statement Declaration(StatementKind kind)
    {
        const string Example = "Write bounds as in [0, 5].";
        var name = reader.Take();
        name = reader.AcceptInitial(name) ?? name;
        var statement = new Statement(kind, name) { Value = reader.Accept("=") ? Formula() : null };
        if (kind != StatementKind.Param || reader.Current is not { Kind: TokenKind.Name, Text: "in" })
            return statement;

        reader.Take();
        reader.Expect("[", Example);
        var lower = Bound(negative: true);
        reader.Expect(",", Example);
        var upper = Bound(negative: false);
        reader.Expect("]", Example + " Decimals have a point.");
        return statement with { Lower = lower, Upper = upper };
    }

    private Formula Bound(bool negative)
    {
        var first = reader.Current;
        int sign = negative ? 1 : 0;
        if (
            (negative && !first.Is("-"))
            || reader.Peek(sign).Text != "inf"
            || !reader.Peek(sign + 1).Is(negative ? "," : "]")
        )
            return Formula();

        reader.Accept("-");
        return new Formula(
            graph.Constant(negative ? double.NegativeInfinity : double.PositiveInfinity),
            first,
            reader.Take().End,
            [],
            []
        );
    }

    private Statement Flow()
    {
        var from = reader.Current.Kind == TokenKind.Name ? reader.Take() : null;
        var arrow = reader.Take();
        var to = reader.Current.Kind == TokenKind.Name ? reader.Take() : null;
        if (from is null && to is null)
            throw arrow.Error("a flow needs a state on at least one side, as in -> S : mu*N.");
        if (from?.Text == to?.Text)
            throw to!.Error(
                $"a flow from '{to.Text}' to itself changes nothing. Name another state, or leave one side empty."
            );
        reader.Expect(":", "Write a flow as S -> I : beta*S*I.");
        return new Statement(StatementKind.Flow, arrow)
        {
            From = from,
            To = to,
            Value = Formula(),
        };
    }

    private Statement Observable()
    {
        // "observe I" is short for "observe I = I".
        var statement =
            reader.Peek(1).Kind == TokenKind.End || reader.Peek(1).Is("~")
                ? new Statement(StatementKind.Observe, reader.Current) { Value = Formula() }
                : Definition(StatementKind.Observe, reader.Take(), "observe cases = increase(C) ~ poisson");
        if (!reader.Accept("~"))
            return statement;

        var word = reader.ExpectName("Name the noise, as in ~ poisson.");
        if (!NoiseKinds.ByName.TryGetValue(word.Text, out var noise))
            throw word.Error($"'{word.Text}' is not a noise model. {Spelling.Hint(word.Text, NoiseKinds.ByName.Keys)}");
        if (noise == NoiseKind.Poisson)
        {
            return reader.Current.Is("(")
                ? throw reader.Current.Error("poisson takes no argument: its mean is the observable. Write ~ poisson.")
                : statement with
                {
                    Noise = noise,
                };
        }

        string example =
            $"Write it as {word.Text}({(noise == NoiseKind.NegativeBinomial ? "k" : "sd")}), with one number or unknown.";
        reader.Expect("(", example);
        var argument = Formula();
        reader.Expect(")", example);
        return statement with { Noise = noise, NoiseArgument = argument };
    }

    private Statement Infected(Token keyword)
    {
        List<Token> states = [reader.Take()];
        while (reader.Accept(","))
            states.Add(reader.ExpectName("List states, as in infected E, I."));
        return new Statement(StatementKind.Infected, keyword) { Infected = states };
    }

    private Formula Formula() => ExpressionParser.Parse(reader, graph);
}
