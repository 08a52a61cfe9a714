using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// An increase stands for a derivative, which misses what an instant move adds to the count. So that is tallied in a
/// state of its own, and observed too.
/// </summary>
internal sealed class CountedMoves(IReadOnlyList<Jump> jumps, Func<Expr, bool> isSteady)
{
    private readonly Dictionary<string, State> tallies = [];

    public IEnumerable<State> Tallies => tallies.Values;

    /// <summary>The moves again, between the tallies.</summary>
    public IEnumerable<Jump> Jumps =>
        from jump in jumps
        let move = jump.Move with
        {
            From = TallyOf(jump.Move.From),
            To = TallyOf(jump.Move.To),
        }
        where (move.From ?? move.To) is not null
        select jump with
        {
            Move = move,
        };

    /// <summary>
    /// What moves have added to an observable so far. Null if none do, or if its share of them changes with time, in
    /// which case the sum would show more than the data do.
    /// </summary>
    public Expr? AddedTo(Expr mean)
    {
        var graph = mean.Graph;
        var added = graph.Zero;
        foreach (var increase in Traversal.PostOrder([mean]).Where(node => node.Op == Op.Increase))
        {
            var count = graph.Symbol("#count");
            var share = Derivatives.Partial(graph.Substitute(mean, node => node == increase ? count : null), count);
            foreach (string state in Traversal.Names(increase[0]).Where(IsMoved))
            {
                var weight = share * Derivatives.Partial(increase[0], graph.Symbol(state));
                if (!isSteady(weight))
                    return null;
                tallies.TryAdd(state, new($"{state}#moved", graph.Zero, graph.Zero));
                added += weight * graph.Symbol(tallies[state].Name);
            }
        }

        return added.IsZero ? null : added;
    }

    private bool IsMoved(string state) => jumps.Any(jump => jump.Move.From == state || jump.Move.To == state);

    private string? TallyOf(string? state) => state is null ? null : tallies.GetValueOrDefault(state)?.Name;
}
