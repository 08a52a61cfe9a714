using Epident.Models;

namespace Epident.Solvers;

/// <summary>
/// What must be integrated to give some outputs: the states that can affect them, then one counter for each expression
/// under an <c>increase</c>. A counter restarts from zero at every step, so a small increase of a large total keeps its digits.
/// </summary>
internal sealed class Variables
{
    public Variables(ModelDefinition model, IReadOnlyList<Expr> outputs)
    {
        var graph = new ExpressionGraph();
        var allRates = model
            .States.Select(state => state.Name)
            .Zip(graph.Import([.. model.States.Select(state => state.Rate)]))
            .ToDictionary();
        Increases = [.. Traversal.PostOrder(outputs).Where(node => node.Op == Op.Increase)];
        Counted = [.. Increases.Select(increase => increase[0]).Distinct()];
        var counterRates = Derivatives.Along(graph.Import(Counted), leaf => leaf.Op != Op.Symbol ? null
            : leaf.Name == Names.Time ? graph.One
            : allRates.GetValueOrDefault(leaf.Name));
        var outsideIncreases = graph.Substitute(outputs, node =>
            node.Op == Op.Increase ? graph.Symbol($"increase {node.Id}") : null
        );

        Influences = model.Influences([
            .. outsideIncreases,
            .. counterRates,
            .. Increases.Select(increase => increase[1]),
        ]);
        States = [.. model.States.Where(state => Influences.Contains(state.Name))];
        Rates = [.. States.Select(state => allRates[state.Name]), .. counterRates];
        var named = Traversal.Names(outsideIncreases).ToHashSet();
        Shown = [.. Enumerable.Range(0, States.Count).Where(index => named.Contains(States[index].Name))];
    }

    public IReadOnlyList<State> States { get; }

    /// <summary>The positions in <see cref="States"/> of those that an output reads directly.</summary>
    public IReadOnlyList<int> Shown { get; }

    public List<Expr> Counted { get; }

    public List<Expr> Increases { get; }

    /// <summary>The rates of the states, then of the counters.</summary>
    public IReadOnlyList<Expr> Rates { get; }

    /// <summary>Every name that the outputs depend on.</summary>
    public HashSet<string> Influences { get; }
}
