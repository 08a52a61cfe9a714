namespace Epident.Models;

/// <summary>
/// The uninfected states before anyone has had the disease: the equilibrium of births, deaths and vaccination if there is one,
/// and otherwise each population returned whole to its susceptibles.
/// </summary>
internal sealed class DiseaseFreeState
{
    private readonly ExpressionGraph graph;
    private readonly Dictionary<string, State> states;
    private readonly HashSet<string> infected,
        susceptible;
    private readonly List<HashSet<string>> populations;
    private readonly List<string> needed = [];
    private readonly List<Expr> rates = [];

    /// <param name="states">All the states.</param>
    /// <param name="infected">Those that carry the disease.</param>
    /// <param name="susceptible">Those that new infections are taken from.</param>
    /// <param name="populations">The sets of states with a fixed total.</param>
    /// <param name="readers">The expressions that the state is wanted for.</param>
    public DiseaseFreeState(
        IReadOnlyList<State> states,
        HashSet<string> infected,
        HashSet<string> susceptible,
        List<HashSet<string>> populations,
        IEnumerable<Expr> readers
    )
    {
        (graph, this.states, this.infected, this.susceptible, this.populations) = (
            states[0].Rate.Graph,
            states.ToDictionary(state => state.Name),
            infected,
            susceptible,
            populations
        );
        for (var next = readers.ToList(); next.Count > 0; )
        {
            var found = Traversal.Names(next).Where(this.states.ContainsKey).Except(infected).Except(needed).ToList();
            next = [.. WithoutDisease([.. found.Select(name => this.states[name].Rate)])];
            needed.AddRange(found);
            rates.AddRange(next);
        }
    }

    public bool HasDynamics => rates.Exists(rate => !rate.IsZero);

    /// <summary>The expressions with nobody infected, at time zero.</summary>
    public Expr[] WithoutDisease(IReadOnlyList<Expr> roots) =>
        graph.Substitute(roots, node =>
            node.Op == Op.Symbol && (infected.Contains(node.Name) || node.Name == Names.Time) ? graph.Zero : null
        );

    /// <summary>Null if the equations are not linear, or leave nobody susceptible.</summary>
    public Dictionary<string, Expr>? Equilibrium()
    {
        var slopes = needed.ConvertAll(name => Derivatives.Partial(rates, graph.Symbol(name)));
        if (Traversal.Names(slopes.SelectMany(column => column)).Any(states.ContainsKey))
            return null;
        var inflows = graph.Substitute(rates, node =>
            node.Op == Op.Symbol && states.ContainsKey(node.Name) ? graph.Zero : null
        );
        var equations = new LinearEquations(needed.Count);
        for (int row = 0; row < needed.Count; row++)
            equations.Add([.. slopes.Select(column => Terms.Sum(graph, -column[row])), inflows[row]]);
        var values = Complete(equations, name => rates[needed.IndexOf(name)].IsZero);
        return
            needed.Exists(name => susceptible.Contains(name))
            && needed.Where(susceptible.Contains).All(name => values[name].IsZero)
            ? null
            : values;
    }

    public Dictionary<string, Expr> FromInitialValues() => Complete(new LinearEquations(needed.Count), _ => true);

    // In order of precedence. Each equation counts only if the earlier ones leave it something to decide.
    private Dictionary<string, Expr> Complete(LinearEquations equations, Func<string, bool> isStill)
    {
        void Require(Func<string, bool> summed, Expr total) =>
            equations.Add([.. needed.Select(name => summed(name) ? graph.One : graph.Zero), total]);
        var exposed = populations.FindAll(population => population.Overlaps(susceptible));
        foreach (
            string removed in needed.Where(name =>
                isStill(name) && !susceptible.Contains(name) && exposed.Exists(population => population.Contains(name))
            )
        )
            Require(removed.Equals, graph.Zero);
        foreach (var population in exposed)
            Require(population.Contains, Total(population));
        foreach (string name in states.Keys.Where(needed.Contains).Reverse())
            Require(name.Equals, states[name].Initial);
        return needed.Index().ToDictionary(entry => entry.Item, entry => equations.Solution(entry.Index));
    }

    // A removed state whose initial value the text leaves open is taken to be empty, or R0 could never be estimated.
    private Expr Total(HashSet<string> population)
    {
        bool IsLeftOpen(State state) =>
            state.Initial == graph.Symbol(Names.InitialValue(state.Name))
            && !infected.Contains(state.Name)
            && !susceptible.Contains(state.Name)
            && !Traversal
                .Names(states.Values.Where(other => other != state).Select(other => other.Initial))
                .Contains(state.Initial.Name);
        return Terms.Sum(
            graph,
            states
                .Values.Where(state => population.Contains(state.Name) && !IsLeftOpen(state))
                .Select(state => state.Initial)
        );
    }
}
