namespace Epident.Models;

/// <summary>Reads one statement. A keyword is special only at the start of a line, before a name.</summary>
internal sealed class StatementParser(TokenReader reader, ExpressionGraph graph)
{
    private static readonly string[] Keywords =
    [
        "known",
        "param",
        "let",
        "observe",
        "derive",
        "infected",
        "group",
        "input",
        "curve",
        "at",
        "steady",
        "prior",
    ];

    /// <summary>Where each of a declaration's values begins among the tokens, and then where the last ends.</summary>
    public List<int> ValueEdges { get; } = [];

    /// <summary>For a member of a declaration: where its own value begins, where the list ends, and the pattern.</summary>
    public (int Start, int End, Statement Pattern)? OnlyValue { get; init; }

    public Statement Line()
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
                    "~" => "Only an observe line has noise, and a prior has a line of its own.",
                    "in" => "Only a param or a curve has bounds.",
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

        if (
            first.IsWord("at")
            && !second.Is("'")
            && !second.Is("=")
            && !(reader.IsInitial(1) && reader.Peek(4).Is("="))
        )
            return Jump();

        first = reader.ExpectName(
            "A line starts with a keyword or a state, as in 'param beta = 0.5' or 'S -> I : beta*S*I'."
        );
        if (reader.Accept("'"))
            return Definition(StatementKind.Derivative, first, $"{first.Text}' = gamma*I");
        if (reader.AcceptInitial(first) is { } initial)
            return InitialValue(initial);
        if (second.Kind != TokenKind.Name)
            throw NoStatement(first, second);

        return first.Text switch
        {
            "known" => Declaration(StatementKind.Known),
            "param" => Declaration(StatementKind.Param),
            "let" => Definition(StatementKind.Let, reader.Take(), "let force = beta*I/N"),
            "derive" => Definition(StatementKind.Derive, reader.Take(), "derive R0 = beta/gamma"),
            "observe" => Observable(),
            "infected" => new Statement(StatementKind.Infected, first) { Infected = States("infected E, I") },
            "steady" => new Statement(StatementKind.Steady, first) { Steady = States("steady S, I, R") },
            "prior" => Prior(),
            "input" => Input(),
            "curve" => Curve(),
            "group" => throw second.Error("write a group as group age = child, adult, or as group stage = 1..4."),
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

    private Statement InitialValue(Token name) =>
        reader.Current.Is("=")
            ? WithValues(new Statement(StatementKind.Initial, name))
            : Definition(StatementKind.Initial, name, $"{name.Text} = 10");

    private Statement Declaration(StatementKind kind)
    {
        var name = DeclaredName();
        var statement = WithValues(new Statement(kind, reader.AcceptInitial(name) ?? name));
        return kind == StatementKind.Param ? WithBounds(statement) : statement;
    }

    // In contact[age, age] the second index is a variable of its own, which a prime sets apart.
    private Token DeclaredName()
    {
        var name = reader.Current;
        reader.Position++;
        List<Token> indices = [];
        foreach (var index in name.Indices)
        {
            bool isGroup = reader.Indices.Groups.Find(index.Text) is not null;
            int earlier = isGroup ? name.Indices.Take(indices.Count).Count(other => other.Text == index.Text) : 0;
            indices.Add(index with { Text = index.Text + new string('\'', earlier) });
        }

        return reader.Indices.Resolve(name with { Indices = indices });
    }

    private Statement WithValues(Statement statement)
    {
        if (!reader.Accept("="))
            return statement;
        if (reader.Current.IsWord("from") && reader.Peek(1).Kind == TokenKind.Quoted)
            return statement with { Source = (reader.Take(), reader.Take()) };
        if (OnlyValue is var (start, end, pattern))
        {
            reader.Position = start;
            var own = Formula();
            reader.Position = end;
            return statement with { Value = own, Values = pattern.Values };
        }

        List<Formula> values = [];
        do
        {
            ValueEdges.Add(reader.Position);
            values.Add(Formula());
        } while (reader.Accept(","));
        ValueEdges.Add(reader.Position);
        return statement with { Value = values[0], Values = values };
    }

    private Statement WithBounds(Statement statement)
    {
        const string Example = "Write bounds as in [0, 5].";
        if (!reader.AcceptWord("in"))
            return statement;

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

    private Statement Curve()
    {
        const string Example = "Write it as curve beta = 0.3 in [0, 2] at 0, 30, 60 linear.";
        reader.Followers = ["in", "at"];
        var statement = WithBounds(WithValues(new Statement(StatementKind.Curve, DeclaredName())));
        reader.ExpectWord("at", Example);
        var first = reader.Current;
        var knots = NumberLists.Times(reader);
        if (knots.Count is < 2 or > ModelLimits.Knots)
            throw first.Error($"a curve needs from 2 to {ModelLimits.Knots} knots. {Example}");
        return statement with { Knots = knots, Shape = ShapeWord(Shape.Linear, Shape.Step, Shape.Smooth) };
    }

    private Statement Input()
    {
        var statement = new Statement(StatementKind.Input, DeclaredName());
        if (reader.Accept("="))
        {
            var first = reader.Current;
            var readings = NumberLists.Values(reader);
            reader.ExpectWord("at", "Give an input's values with their times, as in input x = 1, 0.8 at 7, 14.");
            var times = NumberLists.Times(reader);
            if (readings.Count != times.Count)
                throw first.Error($"here are {readings.Count} values for {times.Count} times. Give one for each.");
            statement = statement with { Readings = readings, Knots = times };
        }

        return statement with
        {
            Shape = ShapeWord(Shape.Step, Shape.Linear),
        };
    }

    /// <summary>One of these shapes. The first needs no word.</summary>
    private Shape ShapeWord(params Shape[] shapes)
    {
        if (reader.Current.Kind != TokenKind.Name)
            return shapes[0];
        var word = reader.Take();
        var byWord = shapes.ToDictionary(shape => Words.Of(shape));
        return byWord.TryGetValue(word.Text, out var chosen)
            ? chosen
            : throw word.Error(
                $"'{word.Text}' is no shape that this line can have. {Spelling.Hint(word.Text, byWord.Keys)}"
            );
    }

    private Statement Jump()
    {
        reader.Take();
        List<Formula> times = [Formula()];
        while (reader.Accept(","))
            times.Add(Formula());

        const string Example = "Write an instant move as at 45: S -> V : 0.6*S.";
        reader.Expect(":", Example);
        if (!reader.Current.Is("->") && !(reader.Current.Kind == TokenKind.Name && reader.Peek(1).Is("->")))
            throw reader.Current.Error(
                $"at moves an amount between states. {Example} To change a rate, use if(t < 45, a, b)."
            );
        return Flow() with { Kind = StatementKind.Jump, Times = times };
    }

    private Statement Flow()
    {
        var from = reader.Current.Kind == TokenKind.Name ? reader.Take() : null;
        var arrow = reader.Take();
        var to = reader.Current.Kind == TokenKind.Name ? reader.Take() : null;
        if (from is null && to is null)
            throw arrow.Error("a flow needs a state on at least one side, as in -> S : mu*N.");
        if (from?.Text == to?.Text && reader.Indices.Member is null)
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
                ? new Statement(StatementKind.Observe, reader.Indices.Resolve(reader.Current)) { Value = Formula() }
                : Definition(StatementKind.Observe, reader.Take(), "observe cases = increase(C) ~ poisson");
        if (!reader.Accept("~"))
            return statement;

        var word = reader.ExpectName("Name the noise, as in ~ poisson.");
        if (!NoiseKinds.ByName.TryGetValue(word.Text, out var noise))
            throw word.Error($"'{word.Text}' is not a noise model. {Spelling.Hint(word.Text, NoiseKinds.ByName.Keys)}");
        if (noise.Argument() is not { } letter)
        {
            return reader.Current.Is("(")
                ? throw reader.Current.Error("poisson takes no argument: its mean is the observable. Write ~ poisson.")
                : statement with
                {
                    Noise = noise,
                };
        }

        string example = $"Write it as {word.Text}({letter}), with one argument.";
        reader.Expect("(", example);
        var argument = Formula();
        reader.Expect(")", example);
        return statement with { Noise = noise, NoiseArgument = argument };
    }

    private List<Token> States(string example)
    {
        List<Token> states = [reader.Take()];
        while (reader.Accept(","))
            states.Add(reader.ExpectName($"List states, as in {example}."));
        return states;
    }

    private Statement Prior()
    {
        const string Example = "Write it as prior beta ~ lognormal(0.3, 0.5).";
        var name = reader.Take();
        name = reader.AcceptInitial(name) ?? name;
        reader.Expect("~", Example);
        var word = reader.ExpectName(Example);
        if (!WrittenPrior.Forms.TryGetValue(word.Text, out string[]? expected))
            throw word.Error($"'{word.Text}' is not a prior. {Spelling.Hint(word.Text, WrittenPrior.Forms.Keys)}");

        string form = $"Write it as {WrittenPrior.Form(word.Text)}.";
        List<Formula> arguments = [];
        foreach (string _ in expected)
        {
            reader.Expect(arguments.Count == 0 ? "(" : ",", form);
            arguments.Add(Formula());
        }

        reader.Expect(")", form);
        return new Statement(StatementKind.Prior, name) { Prior = (word.Text, arguments) };
    }

    private Formula Formula() => ExpressionParser.Parse(reader, graph);
}
