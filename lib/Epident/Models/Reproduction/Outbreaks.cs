namespace Epident.Models;

/// <summary>A part of a model that has an epidemic of its own, and the labels that set it apart, if any do.</summary>
internal sealed record Outbreak(ModelDefinition Model, IReadOnlyList<string> Labels)
{
    public string Name(string number) => Labels.Count == 0 ? number : Names.Member(number, Labels);
}

/// <summary>Splits a model with groups into the parts that do not affect each other, each with its own reproduction numbers.</summary>
internal static class Outbreaks
{
    public static List<Outbreak> Of(ModelDefinition model)
    {
        if (model.Groups.All.Count == 0)
            return [new(model, [])];

        var graph = new ExpressionGraph();
        IReadOnlyList<Expr> Ends(Flow flow) => [.. new[] { flow.From, flow.To }.OfType<string>().Select(graph.Symbol)];
        var (parts, homes) = ConnectedParts.Of(model, model.States, [.. model.Flows.Select(Ends)]);
        var flows = model.Flows.Zip(homes).ToLookup(flow => flow.Second, flow => flow.First);
        var infected = model.Infected.Index().ToDictionary(state => state.Item, state => state.Index);
        var pieces = parts
            .Select(
                (states, part) =>
                    model with
                    {
                        States = states,
                        Flows = [.. flows[part]],
                        Infected =
                        [
                            .. states
                                .Select(state => state.Name)
                                .Where(infected.ContainsKey)
                                .OrderBy(name => infected[name]),
                        ],
                    }
            )
            .Where(piece => piece.Infected.Count > 0)
            .ToList();
        if (pieces.Count == 1)
            return [new(model, [])];

        var labels = pieces.ConvertAll(SharedLabels);
        var telling = model.Groups.All.Where(group => labels.TrueForAll(shared => shared.ContainsKey(group))).ToList();
        var outbreaks = pieces
            .Zip(labels, (piece, shared) => new Outbreak(Trimmed(piece), telling.ConvertAll(group => shared[group])))
            .ToList();
        bool areToldApart = outbreaks.DistinctBy(outbreak => outbreak.Name("")).Count() == outbreaks.Count;
        return areToldApart ? outbreaks : outbreaks.ConvertAll(outbreak => outbreak with { Labels = [] });
    }

    public static Expr Largest(IEnumerable<Expr> numbers) =>
        numbers.Aggregate((largest, number) => number.Graph.Apply(Op.Max, largest, number));

    private static Dictionary<Group, string> SharedLabels(ModelDefinition piece) =>
        piece
            .Infected.Select(state => piece.Groups.Of(state).AsEnumerable())
            .Aggregate(Enumerable.Intersect)
            .DistinctBy(index => index.Group)
            .ToDictionary();

    private static ModelDefinition Trimmed(ModelDefinition piece)
    {
        var used = Traversal
            .Names(piece.Flows.Select(flow => flow.Rate).Concat(piece.States.Select(state => state.Initial)))
            .ToHashSet();
        return piece with
        {
            Unknowns = [.. piece.Unknowns.Where(unknown => used.Contains(unknown.Name))],
            Knowns = [.. piece.Knowns.Where(known => used.Contains(known.Name))],
            Forcings = [.. piece.Forcings.Where(forcing => used.Contains(forcing.Name))],
        };
    }
}
