namespace Epident.Models;

/// <summary>A statement as it was typed, with its indices, and the statements that it stands for.</summary>
internal sealed class Pattern
{
    private readonly List<Token> tokens;
    private readonly GroupSet groups;
    private readonly IndexScope scope;
    private readonly ExpressionGraph graph;
    private readonly List<int> valueEdges;

    public Pattern(List<Token> tokens, GroupSet groups, ExpressionGraph graph)
    {
        this.tokens = tokens;
        this.groups = groups;
        this.graph = graph;
        scope = new IndexScope(groups, isPattern: true);
        Clause = ForClause.Detach(tokens, scope);
        var parser = new StatementParser(new TokenReader(tokens, scope), graph);
        Written = parser.Line() with { Pattern = this };
        valueEdges = parser.ValueEdges;
        Clause.Mention(scope);
    }

    public Statement Written { get; }

    public ForClause Clause { get; }

    public Token First => tokens[0];

    /// <summary>The last token before the clause.</summary>
    public Token Last => tokens[^2];

    public IReadOnlyList<IndexVariable> Variables => scope.Free;

    /// <summary>A line with fewer variables replaces this one for the members that both cover. A curve's knots count as one.</summary>
    public int Breadth => Variables.Count + (Written.Kind == StatementKind.Curve ? 1 : 0);

    /// <summary>How many values a list must have.</summary>
    public int Count => Members.Count * KnotCount;

    /// <summary>About how many words and numbers it comes to when written out.</summary>
    public double Size
    {
        get
        {
            double members = Variables.Aggregate(1.0, (product, variable) => product * variable.Group.Labels.Count);
            int listed = Written.Values.Count > 1 ? valueEdges[^1] - valueEdges[1] : 0;
            return members * KnotCount * (tokens.Count - listed + scope.SummedTokens);
        }
    }

    private int KnotCount => Written.Kind == StatementKind.Curve ? Written.Knots.Count : 1;

    // The last variable changes fastest, so that a matrix is listed row by row.
    private List<int[]> Members =>
        field ??= [
            .. Variables
                .Aggregate(
                    (IEnumerable<int[]>)
                        [
                            [],
                        ],
                    (chosen, variable) =>
                        chosen.SelectMany(places =>
                            variable.Group.Labels.Select((_, place) => (int[])[.. places, place])
                        )
                )
                .Where(places => Clause.Holds(IndexScope.For(groups, Variables, places))),
        ];

    public IEnumerable<Statement> Expand()
    {
        RequireValueForEach();
        if (!scope.NeedsExpanding && Breadth == 0)
            return [Written];
        if (Written.Kind == StatementKind.Curve)
            return Members.Index().SelectMany(member => ExpandCurve(member.Item, member.Index));

        // Among the flows between all pairs of members, those from one to itself change nothing.
        var all = Members.Select((places, index) => Read(places, Written.Values.Count > 1 ? index : 0));
        return all.Where(statement => statement.From is null || statement.From.Text != statement.To?.Text);
    }

    private IEnumerable<Statement> ExpandCurve(int[] places, int member)
    {
        int listed = Written.Values.Count;
        int first = listed > KnotCount ? member * KnotCount : 0;
        List<Statement> knots =
        [
            .. Enumerable.Range(0, KnotCount).Select(knot => Read(places, listed > 1 ? first + knot : 0)),
        ];
        return Curves.Declarations(knots, graph);
    }

    private Statement Read(int[] places, int value)
    {
        var reader = new TokenReader(tokens, IndexScope.For(groups, Variables, places));
        var parser = new StatementParser(reader, graph)
        {
            OnlyValue = Written.Values.Count > 0 ? (valueEdges[value], valueEdges[^1], Written) : null,
        };
        return parser.Line() with
        {
            Pattern = this,
            Labels = [.. Variables.Zip(places, (variable, place) => variable.Group.Labels[place])],
        };
    }

    private void RequireValueForEach()
    {
        int listed = Written.Values.Count;
        if (listed <= 1 || listed == Count || (Written.Kind == StatementKind.Curve && listed == KnotCount))
            return;
        if (Count == 1)
            throw tokens[valueEdges[1] - 1]
                .Error("the statement should end before ','. Write decimals with a point, and one statement a line.");

        var sizes = Variables.Select(variable => $"{variable.Group.Labels.Count} for {variable.Group.Name}");
        if (Written.Kind == StatementKind.Curve)
            sizes = sizes.Append($"{KnotCount} knots");
        throw Written
            .Values[0]
            .First.Error(
                $"'{Written.Name.Text}' has {Count} members ({string.Join(" × ", sizes)}), but here are {listed} values. Give one for each, row by row, or one for all."
            );
    }
}
