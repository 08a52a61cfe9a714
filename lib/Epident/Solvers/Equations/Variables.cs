using Epident.Models;

namespace Epident.Solvers;

/// <summary>The jumps of one time: what they add to each state, and then to each counter.</summary>
internal sealed record Moment(Expr Time, Expr[] Changes);

/// <summary>
/// What must be integrated to give some outputs: the states that can affect them, then one counter for each expression
/// under an <c>increase</c>. A counter restarts from zero at every step, so a small increase of a large total keeps its digits.
/// </summary>
internal sealed class Variables
{
    private readonly ExpressionGraph graph = new();
    private readonly ModelDefinition model;
    private readonly Expr[] counted;
    private readonly Expr[] counterRates;

    /// <param name="model">The model.</param>
    /// <param name="outputs">What will be read from the solution.</param>
    /// <param name="among">The states to choose from, in their order, if not all can matter.</param>
    public Variables(ModelDefinition model, IReadOnlyList<Expr> outputs, IReadOnlyList<State>? among = null)
    {
        this.model = model;
        Increases = [.. Traversal.PostOrder(outputs).Where(node => node.Op == Op.Increase)];
        Counted = [.. Increases.Select(increase => increase[0]).Distinct()];
        counted = graph.Import(Counted);
        counterRates = Derivatives.Along(counted, RateOf);
        CounterTerms =
        [
            .. counted.Zip(counterRates, (total, rate) => (IReadOnlyList<Expr>)[rate, .. JumpTerms(total)]),
        ];
        var outsideIncreases = graph.Substitute(outputs, node =>
            node.Op == Op.Increase ? graph.Symbol($"increase {node.Id}") : null
        );

        Influences = model.Influences([
            .. outsideIncreases,
            .. CounterTerms.SelectMany(terms => terms),
            .. Increases.Select(increase => increase[1]),
        ]);
        States = [.. (among ?? model.States).Where(state => Influences.Contains(state.Name))];
        Read = [.. Traversal.Names(outsideIncreases)];
        Shown = [.. Enumerable.Range(0, States.Count).Where(index => Read.Contains(States[index].Name))];
    }

    public IReadOnlyList<State> States { get; }

    /// <summary>The names that the outputs read directly.</summary>
    public HashSet<string> Read { get; }

    /// <summary>The positions in <see cref="States"/> of those that an output reads directly.</summary>
    public IReadOnlyList<int> Shown { get; }

    public List<Expr> Counted { get; }

    public List<Expr> Increases { get; }

    /// <summary>For each counter, the expressions that its growth is made of.</summary>
    public IReadOnlyList<IReadOnlyList<Expr>> CounterTerms { get; }

    /// <summary>Every name that the outputs depend on.</summary>
    public HashSet<string> Influences { get; }

    /// <summary>The rates of the states, then of the counters.</summary>
    public Expr[] Rates() => [.. graph.Import([.. States.Select(state => state.Rate)]), .. counterRates];

    public List<Moment> Moments()
    {
        Expr[] all = [.. States.Select(state => graph.Symbol(state.Name)), .. counted];
        return
        [
            .. JumpTimes(all).Select(time => new Moment(time, Array.ConvertAll(all, total => Change(total, time)))),
        ];
    }

    private Expr? RateOf(Expr leaf)
    {
        if (leaf.Op != Op.Symbol)
            return null;
        if (leaf.Name == Names.Time)
            return graph.One;
        return model.StateNamed.TryGetValue(leaf.Name, out var state) ? graph.Import([state.Rate])[0] : null;
    }

    private Expr[] JumpTimes(params Expr[] totals) =>
        [
            .. graph
                .Import([.. Traversal.Names(totals).SelectMany(name => model.JumpsOf[name]).Select(jump => jump.Time)])
                .Distinct(),
        ];

    private IEnumerable<Expr> JumpTerms(Expr total) =>
        JumpTimes(total).SelectMany(time => new[] { time, Change(total, time) });

    /// <summary>What the jumps of one time add to an expression in the states.</summary>
    private Expr Change(Expr total, Expr time)
    {
        Expr? Moved(Expr leaf)
        {
            var jumps = model.JumpsOf[leaf.Name].Where(jump => graph.Import([jump.Time])[0] == time);
            return graph.Sum(
                jumps.Select(jump => (jump.Move.To == leaf.Name ? 1 : -1) * graph.Import([jump.Move.Rate])[0])
            );
        }

        // A sum of states changes by the amounts alone, whatever it had reached.
        var states = Traversal.Names(total).Where(model.StateNamed.ContainsKey).ToList();
        bool isLinear = !Traversal
            .Names(states.Select(state => Derivatives.Partial(total, graph.Symbol(state))))
            .Any(states.Contains);
        return isLinear
            ? Derivatives.Along([total], Moved)[0]
            : graph.Substitute(total, node => node.Op == Op.Symbol ? node + Moved(node)! : null) - total;
    }
}
