namespace Epident.Models;

/// <summary>Sorts states into parts that have nothing to do with each other, such as regions without travel.</summary>
internal static class ConnectedParts
{
    public static List<List<State>> Of(ModelDefinition model) => Of(model, model.States, []).Parts;

    /// <summary>The parts, each in the order of the states, and the part of each of <paramref name="together"/>.</summary>
    /// <param name="model">The model.</param>
    /// <param name="states">Those of its states to sort.</param>
    /// <param name="together">Further sets of expressions, each of whose states must share a part. One with no state has −1.</param>
    public static (List<List<State>> Parts, int[] Homes) Of(
        ModelDefinition model,
        IReadOnlyList<State> states,
        IReadOnlyList<IReadOnlyList<Expr>> together
    )
    {
        var places = states.Index().ToDictionary(state => state.Item.Name, state => state.Index);
        int[] leaders = [.. Enumerable.Range(0, states.Count)];
        int Leader(int state)
        {
            while (leaders[state] != state)
                state = leaders[state] = leaders[leaders[state]];
            return state;
        }

        // Joins the parts of some states, and gives one of them. −1 stands for no state.
        int Join(IEnumerable<int> some)
        {
            int first = -1;
            foreach (int state in some.Where(state => state >= 0))
            {
                first = first < 0 ? state : first;
                leaders[Leader(state)] = Leader(first);
            }

            return first;
        }

        var seen = new Dictionary<Expr, int>();
        int StateIn(Expr root) =>
            Traversal.Extend(seen, root, (node, below) =>
                node.Op == Op.Symbol ? places.GetValueOrDefault(node.Name, -1) : Join(below)
            );

        foreach (var (place, state) in states.Index())
            Join([place, StateIn(state.Rate), .. model.JumpsOf[state.Name].Select(jump => StateIn(jump.Move.Rate))]);
        int[] anchors = [.. together.Select(set => Join([.. set.Select(StateIn)]))];

        var parts = states.Index().GroupBy(state => Leader(state.Index), state => state.Item).ToList();
        var numbers = parts.Index().ToDictionary(part => part.Item.Key, part => part.Index);
        return (
            parts.ConvertAll(part => part.ToList()),
            Array.ConvertAll(anchors, anchor => anchor < 0 ? -1 : numbers[Leader(anchor)])
        );
    }
}
