namespace Epident.Models;

/// <summary>An arrow of a diagram; a missing end is the outside. One that <paramref name="Feeds"/> takes nothing from its source.</summary>
internal sealed record Arrow(string? From, string? To, Expr Rate, bool Feeds = false)
{
    public string Label { get; init; } = Rate.ToString();
}

/// <summary>
/// A model's arrows. Where it is written as derivatives, a term that one state loses and another gains is a flow between them.
/// </summary>
internal static class Arrows
{
    private const int MostTerms = 32;

    /// <summary>One box stands for all the members of a state.</summary>
    public static List<string> Boxes(Model model) =>
        [.. model.States.Select(model.Definition.Groups.Family).Distinct()];

    public static List<Arrow> Of(Model model)
    {
        var graph = new ExpressionGraph();
        var arrows = new List<Arrow>();
        var terms = new List<(string State, Term Term)>();
        string? BoxOf(string? state) => state is null ? null : model.Definition.Groups.Family(state);
        foreach (var flow in WrittenFlows.Of(model, graph))
        {
            if (!flow.IsDerivative)
                arrows.Add(new Arrow(BoxOf(flow.From), BoxOf(flow.To), flow.Rate) { Label = flow.RateText });
            else if (!flow.Rate.IsZero)
                terms.AddRange(Traversal.Fold<Term[]>([flow.Rate], Expand)[0].Select(term => (BoxOf(flow.To)!, term)));
        }

        foreach (var (jump, times) in WrittenFlows.Jumps(model, graph))
            arrows.Add(
                new Arrow(BoxOf(jump.From), BoxOf(jump.To), jump.Rate) { Label = $"at {times}: {jump.RateText}" }
            );

        var gains = terms.Where(entry => !entry.Term.Negative).ToList();
        foreach (var (state, loss) in terms.Where(entry => entry.Term.Negative))
        {
            int match = gains.FindIndex(gain => gain.State != state && gain.Term.Key == loss.Key);
            arrows.Add(new Arrow(state, match < 0 ? null : gains[match].State, loss.Size));
            if (match >= 0)
                gains.RemoveAt(match);
        }

        var states = Boxes(model).ToHashSet();
        foreach (var (state, gain) in gains)
        {
            string? source = arrows.Find(arrow => arrow.Rate == gain.Size && arrow.From != state)?.From
                ?? Traversal
                    .Names(gain.Size)
                    .Select(BoxOf)
                    .FirstOrDefault(name => name != state && states.Contains(name!));
            arrows.Add(new Arrow(source, state, gain.Size, Feeds: source is not null));
        }

        return
        [
            .. arrows
                .GroupBy(arrow => (arrow.From, arrow.To, arrow.Feeds))
                .Select(same => same.First() with { Label = string.Join(" + ", same.Select(arrow => arrow.Label)) }),
        ];
    }

    // Multiplies out, so that -(gamma + mu)*I is seen to hold gamma*I.
    private static Term[] Expand(Expr node, Term[][] parts)
    {
        static IEnumerable<Term> Negated(Term[] terms) => terms.Select(term => term with { Negative = !term.Negative });

        return node.Op switch
        {
            Op.Add => [.. parts[0], .. parts[1]],
            Op.Subtract => [.. parts[0], .. Negated(parts[1])],
            Op.Negate => [.. Negated(parts[0])],
            Op.Constant when node.Value < 0 => [Term.Whole(-node) with { Negative = true }],
            Op.Multiply when (long)parts[0].Length * parts[1].Length <= MostTerms =>
            [
                .. parts[0]
                    .SelectMany(
                        _ => parts[1],
                        (a, b) => new Term(a.Negative != b.Negative, a.Size * b.Size, [.. a.Factors, .. b.Factors])
                    ),
            ],
            Op.Divide =>
            [
                .. parts[0]
                    .Select(term => new Term(term.Negative, term.Size / node[1], [.. term.Factors, -node[1].Id])),
            ],
            _ => [Term.Whole(node)],
        };
    }

    /// <summary>A product. Its factors are node numbers, negated for divisors, so that their order does not matter.</summary>
    private sealed record Term(bool Negative, Expr Size, int[] Factors)
    {
        public string Key => field ??= string.Join(' ', Factors.Order());

        public static Term Whole(Expr node) => new(false, node, node.Is(1) ? [] : [node.Id]);
    }
}
