namespace Epident.Models;

/// <summary>The next-generation matrix F V⁻¹ of van den Driessche and Watmough (2002), and its spectral radius.</summary>
internal sealed class NextGeneration
{
    private readonly ModelDefinition model;
    private readonly Token line;
    private readonly ExpressionGraph graph;
    private readonly List<string> infected;
    private readonly Dictionary<string, List<Summand>> terms;

    public NextGeneration(ModelDefinition model, IReadOnlyList<Statement> statements)
    {
        var lines = statements.Where(statement => statement.Kind == StatementKind.Infected).ToList();
        (this.model, line, graph) = (model, lines[0].Name, model.States[0].Rate.Graph);
        infected = [.. lines.SelectMany(statement => statement.Infected).Select(name => name.Text).Distinct()];
        var names = model.States.Select(state => state.Name).ToHashSet();
        var hasState = Traversal.Annotate<bool>(model.States.Select(state => state.Rate), (node, parts) =>
            parts.Contains(true) || (node.Op == Op.Symbol && names.Contains(node.Name))
        );
        terms = model.States.ToDictionary(state => state.Name, state => Terms.Of(state.Rate, node => hasState[node]));

        var infections = NewInfections();
        Expr[] arriving = [.. infected.Select(name => graph.Sum(infections[name]))];
        Expr[] leaving =
        [
            .. infected.Select(name =>
                graph.Sum(
                    terms[name]
                        .Where(term => term.Sign < 0 || !infections[name].Contains(term.Value))
                        .Select(term => -term.Sign * term.Value)
                )
            ),
        ];
        Expr[] slopes =
        [
            .. infected.SelectMany(name => Derivatives.Partial([.. arriving, .. leaving], graph.Symbol(name))),
        ];
        var susceptible = names
            .Except(infected)
            .Where(name =>
                terms[name].Exists(term => term.Sign < 0 && Traversal.Names(term.Value).Intersect(infected).Any())
            )
            .Intersect(Traversal.Names(arriving))
            .ToHashSet();
        var healthy = new DiseaseFreeState(
            model.States,
            [.. infected],
            susceptible,
            Populations.Of(model.States, statements, terms),
            slopes
        );
        var equilibrium = healthy.Equilibrium();
        if (equilibrium is null && healthy.HasDynamics)
            Warning =
                "R0 is computed for the initial population, because the equations without disease have no linear equilibrium with anyone susceptible.";
        var values = equilibrium ?? healthy.FromInitialValues();
        Radius = Solve([
            .. graph
                .Substitute(healthy.WithoutDisease(slopes), node =>
                    node.Op == Op.Symbol ? values.GetValueOrDefault(node.Name) : null
                )
                .Chunk(2 * infected.Count),
        ]);
        if (Carriers(susceptible) is [_, ..] carriers)
            throw line.Error(
                $"infection also returns through {Words.List(carriers)}, which R0 would leave out. List every state that carries the infection."
            );
    }

    public Expr Radius { get; }

    public string? Warning { get; }

    // An inflow that is no other infected state's outflow, and that needs someone uninfected. A linear model has none such, and infects its first state.
    private ILookup<string, Expr> NewInfections()
    {
        var transfers = infected
            .SelectMany(name => terms[name])
            .Where(term => term.Sign < 0)
            .Select(term => term.Value)
            .ToHashSet();
        var inflows = (
            from name in infected
            from term in terms[name]
            let states = Traversal.Names(term.Value).Where(terms.ContainsKey).ToList()
            where term.Sign > 0 && !transfers.Contains(term.Value) && states.Exists(infected.Contains)
            select (
                Name: name,
                term.Value,
                NeedsHost: !states.TrueForAll(infected.Contains) || Saturates(name, states[0])
            )
        ).ToList();
        bool anyHost = inflows.Exists(inflow => inflow.NeedsHost);
        return inflows
            .Where(inflow => anyHost ? inflow.NeedsHost : inflow.Name == infected[0])
            .ToLookup(inflow => inflow.Name, inflow => inflow.Value);
    }

    // Unlisted states that the infected feed, and that feed the infected in turn with no help from those listed.
    private List<string> Carriers(HashSet<string> susceptible)
    {
        double Without(Expr term, IEnumerable<string> empty) =>
            LinearEquations.Sample(
                graph.Substitute(term, node => node.Op == Op.Symbol && empty.Contains(node.Name) ? graph.Zero : null)
            );
        IEnumerable<Expr> Inflows(string name) => terms[name].Where(term => term.Sign > 0).Select(term => term.Value);
        bool Needs(Expr term, IEnumerable<string> states) => Without(term, states) == 0;

        var unaided = infected.SelectMany(Inflows).Where(term => !Needs(term, infected)).ToList();
        return
        [
            .. Traversal
                .Names(unaided)
                .Where(terms.ContainsKey)
                .Except(infected)
                .Except(susceptible)
                .Where(name =>
                    Inflows(name).Any(term => Needs(term, infected))
                    && unaided.Exists(term => Needs(term, infected.Append(name)))
                ),
        ];
    }

    // Those not yet infected may be written as N − I, which leaves an outflow of second order beside the inflow.
    private bool Saturates(string state, string source) =>
        terms[state]
            .Exists(term =>
                term.Sign < 0
                && Traversal.Names(Derivatives.Partial(term.Value, graph.Symbol(source))).Contains(state)
                && Traversal.Names(term.Value).Where(terms.ContainsKey).All(infected.Contains)
            );

    /// <param name="columns">For each infected state, the derivatives by it of the new infections and then of the net outflows.</param>
    private Expr Solve(Expr[][] columns)
    {
        int size = infected.Count;
        int[] entries =
        [
            .. Enumerable.Range(0, size).Where(row => columns.Any(column => LinearEquations.Sample(column[row]) != 0)),
        ];
        if (!columns.All(column => column.All(slope => double.IsFinite(LinearEquations.Sample(slope)))))
            throw line.Error(
                "the rates have no slope where nobody is infected, as with a power of I below 1, so R0 has no finite value. Write R0 with derive instead."
            );
        if (entries.Length == 0)
            throw line.Error(
                $"nobody is newly infected into {string.Join(", ", infected)}. List every state that carries the infection, from the first that people enter."
            );
        if (entries.Length > SpectralRadius.LargestSize)
            throw line.Error(
                $"new infections enter {entries.Length} states, and the limit is {SpectralRadius.LargestSize}. Write R0 with derive instead."
            );

        // The time that one new case spends in each state.
        var stays = new LinearEquations(size);
        for (int row = 0; row < size; row++)
            stays.Add([
                .. columns.Select(column => Terms.Sum(graph, column[size + row])),
                .. entries.Select(entry => entry == row ? graph.One : graph.Zero),
            ]);
        if (!stays.IsSolved)
            throw line.Error(
                "someone in these states never leaves them, so R0 has no value. List only the states that people pass through while infected."
            );

        var radius = SpectralRadius.Of([
            .. entries.Select(row =>
                entries
                    .Select(
                        (_, side) =>
                            graph.Sum(
                                columns.Select(
                                    (column, state) => Terms.Ratio(column[row], stays.Solution(state, side), graph.One)
                                )
                            )
                    )
                    .ToArray()
            ),
        ]);
        return Traversal.Names(radius).All(model.Inputs.Contains) && LinearEquations.Sample(radius) != 0
            ? radius
            : throw line.Error(
                "no chain of infection runs through these states. List every state that carries the infection."
            );
    }
}
