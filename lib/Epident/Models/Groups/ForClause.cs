namespace Epident.Models;

/// <summary>The end of a line such as <c>for stage &lt; 4</c> or <c>for b in region, b != region</c>: which members it stands for.</summary>
internal sealed class ForClause
{
    private const string Example = "Write it as: for stage < 4, for age = child, or for b in region, b != region.";

    private static readonly string[] Comparisons = ["<", "<=", ">", ">=", "=", "==", "!="];

    private readonly List<IndexVariable> variables = [];
    private readonly List<(Token Left, string Mark, Token Right)> conditions = [];

    private ForClause(string text) => Text = text;

    /// <summary>As it was typed, or empty if the line has none.</summary>
    public string Text { get; }

    /// <summary>Takes the clause off the end of a statement's tokens, and declares its variables.</summary>
    public static ForClause Detach(List<Token> tokens, IndexScope pattern)
    {
        // Nowhere else can a name follow a complete expression, so "for" is free to be a name as well.
        bool Opens(int at) =>
            tokens[at].IsWord("for") && (tokens[at - 1].Kind != TokenKind.Mark || tokens[at - 1].Text is ")" or "]");
        int start = Enumerable.Range(0, tokens.Count).Skip(2).FirstOrDefault(Opens);
        if (start == 0)
            return new ForClause("");

        var word = tokens[start];
        var clause = new ForClause(word.Line.Text[word.Start..tokens[^1].End]);
        List<Token> part = [];
        foreach (var token in tokens[(start + 1)..])
        {
            if (token.Is(",") || token.IsWord("and") || token.Kind == TokenKind.End)
            {
                clause.Add(part, token, pattern);
                part = [];
                continue;
            }

            part.Add(token);
        }

        tokens.RemoveRange(start, tokens.Count - start);
        tokens.Add(word with { Kind = TokenKind.End, Text = "" });
        return clause;
    }

    /// <summary>Counts the clause's variables among the line's. Call after the rest is read, so that they come last.</summary>
    public void Mention(IndexScope pattern)
    {
        foreach (var (left, _, right) in conditions)
        {
            if ((pattern.Read(left).Group ?? pattern.Read(right).Group) is null)
                throw left.Error(
                    $"'{left.Text}' is no group. {Spelling.Hint(left.Text, pattern.Groups.All.Select(group => group.Name))} For a condition on time, use if(t < 30, a, b)."
                );
            pattern.Read(right);
        }

        pattern.Free.AddRange(variables.Except(pattern.Free).ToList());
    }

    public bool Holds(IndexScope member) =>
        conditions.TrueForAll(condition => Holds(condition.Left, condition.Mark, condition.Right, member));

    private static bool Holds(Token left, string mark, Token right, IndexScope member)
    {
        var first = member.Read(left);
        var second = member.Read(right);
        var group = (first.Group ?? second.Group)!;
        if (first.Group is not null && second.Group is not null && mark is "=" or "==" or "!=")
            return first.Label == second.Label == (mark != "!=");

        int Rank(Token side, string? label) =>
            (
                label is null ? null
                : group.IsNumbered ? Group.WholeNumber(label)
                : group.PlaceOf(label)
            )
            ?? throw side.Error($"'{side.Text}' is no label of {group.Name}. {Spelling.Hint(side.Text, group.Labels)}");
        int order = Rank(left, first.Label).CompareTo(Rank(right, second.Label));
        return mark switch
        {
            "<" => order < 0,
            "<=" => order <= 0,
            ">" => order > 0,
            ">=" => order >= 0,
            "!=" => order != 0,
            _ => order == 0,
        };
    }

    private void Add(List<Token> part, Token after, IndexScope pattern)
    {
        if (part is [{ Kind: TokenKind.Name } name, var word, var source] && word.IsWord("in"))
        {
            var variable = new IndexVariable(name.Text, pattern.Groups.Require(source));
            variables.Add(variable);
            pattern.Declare(variable);
            return;
        }

        List<int> marks =
        [
            .. Enumerable
                .Range(0, part.Count)
                .Where(at => part[at].Kind == TokenKind.Mark && Comparisons.Contains(part[at].Text)),
        ];
        List<int> edges = [-1, .. marks, part.Count];
        var sides = edges.Zip(edges.Skip(1), (before, end) => part[(before + 1)..end]).ToList();
        if (marks.Count == 0 || sides.Exists(side => side.Count == 0))
            throw part.FirstOrDefault(after).Error($"this is no condition on a group. {Example}");
        foreach (var (index, mark) in marks.Index())
            conditions.Add((Joined(sides[index]), part[mark].Text, Joined(sides[index + 1])));
    }

    private static Token Joined(List<Token> side) =>
        side is [var only] ? only : side[0] with { Text = side[0].Line.Text[side[0].Start..side[^1].End] };
}
