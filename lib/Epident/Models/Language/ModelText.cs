namespace Epident.Models;

/// <summary>A model's text, read: its groups, its lines as typed, and the statements that those stand for.</summary>
internal sealed class ModelText
{
    private static readonly string[] ListKeywords = ["known", "param", "curve", "input"];

    /// <param name="text">The text.</param>
    /// <param name="graph">Where its expressions go.</param>
    /// <param name="isEdit">Whether a program wrote it from another model. Values and inputs may then lengthen it without limit.</param>
    public ModelText(string text, ExpressionGraph graph, bool isEdit = false)
    {
        List<SourceLine> lines = [.. SplitLines(text).Select((line, index) => new SourceLine(index + 1, line))];
        if (!isEdit)
            RequireShort(text, lines);
        (Groups, var others) = GroupLines.Read(lines);
        var sentences = Sentences(others).ToList();
        foreach (
            var sentence in sentences.Where(tokens => tokens[0].IsWord("curve") && tokens[1].Kind == TokenKind.Name)
        )
            Groups.Curves[sentence[1].Text] = sentence[1].Indices.Count;
        Patterns = [.. sentences.Select(tokens => new Pattern(tokens, Groups, graph))];
        Groups.IsComplete = true;
        RequireSmall(Patterns);
    }

    public GroupSet Groups { get; }

    public IReadOnlyList<Pattern> Patterns { get; }

    public static string[] SplitLines(string text) => text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);

    public static void RequireSmall(IEnumerable<Pattern> patterns)
    {
        double size = 0;
        foreach (var pattern in patterns)
        {
            size += pattern.Size;
            if (size > ModelLimits.ExpandedSize)
                throw pattern.First.Error(
                    FormattableString.Invariant(
                        $"written out for each member, the model would have over {ModelLimits.ExpandedSize:N0} names, numbers and signs by this line. Use smaller groups, or name a repeated sum with let."
                    )
                );
        }
    }

    /// <summary>The statements. Where two lines define one member, the line that covers fewer takes the other's place.</summary>
    public List<Statement> Expand()
    {
        List<Statement> statements = [];
        var places = new Dictionary<string, int>();
        foreach (var statement in Patterns.SelectMany(pattern => pattern.Expand()))
        {
            string? key = WhatItDefines(statement);
            if (key is null || places.TryAdd(key, statements.Count))
            {
                statements.Add(statement);
                continue;
            }

            var rival = statements[places[key]];
            if (rival.Pattern == statement.Pattern)
                throw Repeated(statement);
            int narrowing = rival.Pattern!.Breadth - statement.Pattern!.Breadth;
            if (narrowing == 0 || !Names.IsMember(statement.Name.Text))
                statements.Add(statement);
            else if (narrowing > 0)
                statements[places[key]] = statement;
        }

        return statements;
    }

    private static string? WhatItDefines(Statement statement) =>
        statement.Kind switch
        {
            StatementKind.Flow or StatementKind.Jump or StatementKind.Infected or StatementKind.Steady => null,
            StatementKind.Observe or StatementKind.Derivative or StatementKind.Prior =>
                $"{statement.Kind} {statement.Name.Text}",
            _ => statement.Name.Text,
        };

    private static ModelException Repeated(Statement statement)
    {
        var pattern = statement.Pattern!;
        var indices = Names.Labels(pattern.Written.Name.Text);
        var loose = pattern.Variables.FirstOrDefault(
            variable => !indices.Contains(variable.Name),
            pattern.Variables[^1]
        );
        string indexed = Names.Member(
            Names.Stem(Names.StateOf(statement.Name.Text) ?? statement.Name.Text),
            indices.Append(loose.Name)
        );
        return pattern.Written.Name.Error(
            $"this line stands for each member of {loose.Group.Name}, and would define '{statement.Name.Text}' again for each. "
                + $"Write {indexed}, or add the members up with sum(b in {loose.Group.Name}, …)."
        );
    }

    /// <summary>The tokens of each statement. A list of values goes on in the next line after a comma.</summary>
    private static IEnumerable<List<Token>> Sentences(List<SourceLine> lines)
    {
        List<Token> sentence = [];
        foreach (var tokens in lines.Select(Lexer.Split).Where(tokens => tokens.Count > 1))
        {
            if (sentence.Count > 0)
                sentence.RemoveAt(sentence.Count - 1);
            sentence.AddRange(tokens);
            int depth =
                tokens.Count(token => token.Is("(") || token.Is("["))
                - tokens.Count(token => token.Is(")") || token.Is("]"));
            if (depth == 0 && tokens[^2].Is(",") && ListKeywords.Any(sentence[0].IsWord))
                continue;
            yield return sentence;
            sentence = [];
        }

        if (sentence.Count > 0)
            yield return sentence;
    }

    private static void RequireShort(string text, List<SourceLine> lines)
    {
        if (text.Length > ModelLimits.TextLength)
            throw new InputException(
                FormattableString.Invariant(
                    $"The model has {text.Length:N0} characters, and the limit is {ModelLimits.TextLength:N0}. Is this a data file?"
                )
            );
        if (lines.Find(line => line.Text.Length > ModelLimits.LineLength) is { } longest)
            throw new ModelException(
                longest.Number,
                ModelLimits.LineLength + 1,
                longest.Text,
                $"this line is longer than {ModelLimits.LineLength} characters. Name its parts with let, or break a list after a comma."
            );
    }
}
