namespace Epident.Models;

/// <summary>
/// Shares a rate out among the infected who cause it, as they are now. Unlike a slope at zero, that keeps the infected in a
/// total such as S + I + R, and in a saturation. The shares times the infected add up to the rate, less what it would be without them.
/// </summary>
internal sealed class PerCase(IReadOnlyList<string> infected, ExpressionGraph graph)
{
    // A smaller change in a function is mostly rounding error, and its slope is as good.
    private const double Resolved = 1e-7;

    private readonly Dictionary<string, int> places = infected
        .Index()
        .ToDictionary(state => state.Item, state => state.Index);

    /// <summary>For each rate, its share for one member of each infected state.</summary>
    public Expr[][] Of(IReadOnlyList<Expr> rates) =>
        Array.ConvertAll(Traversal.Fold<Form>(rates, Split), form =>
            infected.Select((_, state) => Share(form, state)).ToArray()
        );

    private Expr Share(Form form, int state) => form.Shares.GetValueOrDefault(state, graph.Zero);

    private Form Split(Expr node, Form[] parts)
    {
        if (node.Op == Op.Symbol && places.TryGetValue(node.Name, out int place))
            return new(graph.Zero, new() { [place] = graph.One });
        if (Array.TrueForAll(parts, part => part.Shares.Count == 0))
            return new(node, []);

        Form From(Expr rest, Func<Expr[], Expr> share) =>
            new(
                rest,
                parts
                    .SelectMany(part => part.Shares.Keys)
                    .Distinct()
                    .Select(state => (State: state, Share: share(Array.ConvertAll(parts, part => Share(part, state)))))
                    .Where(entry => !entry.Share.IsZero)
                    .ToDictionary()
            );
        var without = graph.Rebuild(node, Array.ConvertAll(parts, part => part.Rest));
        return node.Op switch
        {
            Op.Add or Op.Subtract or Op.Negate => From(without, shares => graph.Rebuild(node, shares)),
            Op.Divide => From(parts[0].Rest / node[1], shares => shares[0] / node[1]),
            Op.Select => From(node[0].IfPositive(parts[1].Rest, parts[2].Rest), shares =>
                node[0].IfPositive(shares[1], shares[2])
            ),

            // The factor that vanishes with the infected is the one that carries the infection.
            Op.Multiply when parts[0].Rest.IsZero => From(without, shares => shares[0] * node[1]),
            Op.Multiply => From(without, shares => (node[0] * shares[1]) + (shares[0] * parts[1].Rest)),
            _ => From(without, shares => ThroughFunction(node, parts, without, shares)),
        };
    }

    private Expr ThroughFunction(Expr node, Form[] parts, Expr without, Expr[] shares)
    {
        var rise = node - without;
        var run = graph.Sum(node.Arguments.Zip(parts, (argument, part) => argument - part.Rest));
        var isResolved = rise.Apply(Op.Abs) - (Resolved * without.Apply(Op.Abs));
        return isResolved.IfPositive(rise / run * graph.Sum(shares), Derivatives.Rule(node, shares));
    }

    /// <summary>An expression as a rest, plus a share times each infected state.</summary>
    private sealed record Form(Expr Rest, Dictionary<int, Expr> Shares);
}
