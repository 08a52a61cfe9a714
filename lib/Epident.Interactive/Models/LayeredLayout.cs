namespace Epident.Models;

/// <summary>Something to place: a state, or a point that an arrow passes. It needs room above and below its line.</summary>
internal sealed class LayoutNode(double width, double above, double below)
{
    public double Width { get; } = width;

    public double Above { get; } = above;

    public double Below { get; } = below;

    public int Layer { get; set; }

    public double X { get; set; }

    public double Y { get; set; }

    /// <summary>Gives way to the main chain: a counter, or part of an arrow that feeds one, skips layers or runs backwards.</summary>
    public bool Detour { get; set; }

    /// <summary>How many layers its arrow runs backwards. Such arrows pass above everything, the longest outermost.</summary>
    public int Return { get; init; }

    public List<LayoutNode> Neighbours { get; } = [];
}

internal sealed record LayoutEdge(LayoutNode From, LayoutNode To, double LabelWidth, bool Minor);

/// <summary>
/// Places a directed graph from left to right, by Sugiyama's method: states go in even layers, arrows pass through a point in
/// every layer on their way, and each layer is ordered and spaced by its neighbours' mean height.
/// </summary>
internal static class LayeredLayout
{
    private const double Gap = 12,
        LayerGap = 24,
        LabelHeight = 22,
        Margin = 4;
    private const int Sweeps = 160;

    /// <summary>Sets every node's place. Returns each edge's route from source to target; the middle point has room for its label.</summary>
    public static List<LayoutNode[]> Arrange(IReadOnlyList<LayoutNode> states, IReadOnlyList<LayoutEdge> edges)
    {
        AssignLayers(states, edges.ToLookup(edge => edge.From, edge => edge.To));
        var routes = edges.Select(Route).ToList();
        foreach (var state in states)
            state.Detour = edges.Where(edge => edge.From == state || edge.To == state).All(edge => edge.Minor);
        var nodes = states.Union(routes.SelectMany(route => route)).ToList();
        var layers = nodes
            .OrderByDescending(node => node.Return)
            .ThenBy(node => node.Detour)
            .GroupBy(node => node.Layer)
            .OrderBy(layer => layer.Key)
            .Select(layer => layer.ToList())
            .ToList();

        double left = Margin;
        foreach (var layer in layers)
        {
            double width = layer.Max(node => node.Width);
            layer.ForEach(node => node.X = left + width / 2);
            left += width + LayerGap;
            Space(layer, _ => 0);
        }

        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            int side = sweep % 2 == 0 ? -1 : 1;
            foreach (var layer in side < 0 ? layers : Enumerable.Reverse(layers))
            {
                // Early sweeps look one way, to untangle; later ones look both ways, to straighten.
                bool untangling = sweep < Sweeps / 16;
                var wanted = layer.ToDictionary(node => node, node => MeanHeight(node, untangling ? side : 0));
                if (untangling)
                {
                    var ordered = layer
                        .OrderByDescending(node => node.Return)
                        .ThenBy(node => Math.Round(wanted[node]))
                        .ToList();
                    layer.Clear();
                    layer.AddRange(ordered);
                }

                Space(layer, node => wanted[node]);
            }
        }

        foreach (var route in routes.OrderBy(route => route.Length))
            Level(route, layers);
        double top = nodes.Min(node => node.Y - node.Above) - Margin;
        nodes.ForEach(node => node.Y -= top);
        return routes;
    }

    /// <summary>Which point of a route carries the label: near the middle, and never in a layer of states.</summary>
    public static int LabelIndex(int routeLength) => (routeLength / 2 - 1) | 1;

    // In reverse post-order every edge runs forwards, except those that close a cycle.
    private static void AssignLayers(IReadOnlyList<LayoutNode> states, ILookup<LayoutNode, LayoutNode> targets)
    {
        var order = new List<LayoutNode>();
        var seen = new HashSet<LayoutNode>();
        void Visit(LayoutNode state)
        {
            if (!seen.Add(state))
                return;
            foreach (var target in targets[state])
                Visit(target);
            order.Insert(0, state);
        }

        foreach (var state in states)
            Visit(state);
        foreach (var (index, state) in order.Index())
        {
            foreach (var target in targets[state].Where(target => order.IndexOf(target) > index))
                target.Layer = Math.Max(target.Layer, state.Layer + 2);
        }
    }

    private static LayoutNode[] Route(LayoutEdge edge)
    {
        var (from, to, labelWidth, minor) = edge;
        int span = Math.Abs(to.Layer - from.Layer),
            step = Math.Sign(to.Layer - from.Layer);
        var points = Enumerable
            .Range(1, span - 1)
            .Select(index =>
            {
                bool labelled = index == LabelIndex(span + 1);
                return new LayoutNode(labelled ? labelWidth : 0, labelled ? LabelHeight : 4, 4)
                {
                    Layer = from.Layer + step * index,
                    Detour = minor || step < 0 || span > 2,
                    Return = step < 0 ? span : 0,
                };
            });
        LayoutNode[] route = [from, .. points, to];
        foreach (var (first, second) in route.Zip(route.Skip(1)))
        {
            first.Neighbours.Add(second);
            second.Neighbours.Add(first);
        }

        return route;
    }

    private static double MeanHeight(LayoutNode node, int side)
    {
        var near = node.Neighbours.FindAll(other =>
            (side == 0 || other.Layer == node.Layer + side) && (node.Detour || !other.Detour)
        );
        return near.Count > 0 ? near.Average(other => other.Y) : node.Y;
    }

    // Runs an arrow at one height if there is room, by choice that of the end where it has less company.
    private static void Level(LayoutNode[] route, List<List<LayoutNode>> layers)
    {
        var points = route[1..^1];
        double highest = double.NegativeInfinity,
            lowest = double.PositiveInfinity;
        foreach (var point in points)
        {
            var layer = layers.First(layer => layer.Contains(point));
            int place = layer.IndexOf(point);
            if (place > 0)
                highest = Math.Max(highest, layer[place - 1].Y + layer[place - 1].Below + Gap / 2 + point.Above);
            if (place < layer.Count - 1)
                lowest = Math.Min(lowest, layer[place + 1].Y - layer[place + 1].Above - Gap / 2 - point.Below);
        }

        static int Company(LayoutNode end, LayoutNode point) =>
            end.Neighbours.Count(other => other.Layer == point.Layer);

        if (highest > lowest)
            return;
        double height = Math.Clamp(
            (Company(route[0], points[0]) < Company(route[^1], points[^1]) ? route[0] : route[^1]).Y,
            highest,
            lowest
        );
        Array.ForEach(points, point => point.Y = height);
    }

    // The nearest heights to those wanted that keep the order and do not overlap: neighbours that collide move as one block.
    private static void Space(List<LayoutNode> layer, Func<LayoutNode, double> wanted)
    {
        var offsets = new double[layer.Count];
        var blocks = new Stack<(int First, double Weight, double Height)>();
        foreach (var (index, node) in layer.Index())
        {
            offsets[index] = index == 0 ? 0 : offsets[index - 1] + layer[index - 1].Below + Gap + node.Above;
            (int First, double Weight, double Height) block = (
                index,
                node.Detour ? 1e-4 : 1,
                wanted(node) - offsets[index]
            );
            while (blocks.Count > 0 && blocks.Peek().Height > block.Height)
            {
                var (first, weight, height) = blocks.Pop();
                block = (
                    first,
                    weight + block.Weight,
                    (weight * height + block.Weight * block.Height) / (weight + block.Weight)
                );
            }

            blocks.Push(block);
        }

        foreach (var (index, node) in layer.Index())
            node.Y = blocks.First(block => block.First <= index).Height + offsets[index];
    }
}
