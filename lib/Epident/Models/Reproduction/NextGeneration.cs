namespace Epident.Models;

/// <summary>The next-generation matrix F V⁻¹ of van den Driessche and Watmough (2002), and its spectral radius.</summary>
internal sealed class NextGeneration
{
    private readonly IReadOnlyList<string> listed;
    private readonly Infection infection;
    private readonly ExpressionGraph graph;
    private readonly Facts facts;

    /// <summary>Builds on the model's own graph, so the model must not be shared yet.</summary>
    /// <exception cref="NoR0Exception">The model has no R0.</exception>
    public NextGeneration(ModelDefinition model, Facts facts)
    {
        this.facts = facts;
        graph = model.States[0].Rate.Graph;
        listed = model.Infected;
        infection = new Infection(model, graph, facts);
        if (infection.NewInfections.Count == 0)
            throw new NoR0Exception(
                $"nobody is newly infected into {string.Join(", ", listed)}. List every state that carries the infection, from the first that people enter."
            );
        if (infection.UnlistedCarriers() is [_, ..] carriers)
            throw new NoR0Exception(
                $"infection also returns through {Words.List(carriers)}, which R0 would leave out. List every state that carries the infection."
            );

        var netRates = listed.Select(name => infection.Rates[name]).ToList();
        DiseaseFree = new DiseaseFreeState(
            model,
            infection,
            Traversal.Names(netRates).Where(infection.Uninfected.Contains)
        );
        Jacobian = Linearise(netRates);
        var f = Linearise(infection.ByState(listed, newInfections: true));
        var v = Linearise(infection.ByState(listed, newInfections: false).ConvertAll(rate => -rate));
        (Formula, var pivots) = Radius(f, v, facts);
        Conditions = MultipliesWithoutHosts(v) ? pivots.FindAll(pivot => facts.IsPositive(pivot) != true) : [];
    }

    public Expr Formula { get; }

    /// <summary>What must be positive for one case to die out if it infects nobody. Otherwise R0 is infinite.</summary>
    public List<Expr> Conditions { get; }

    public DiseaseFreeState DiseaseFree { get; }

    /// <summary>The slopes of the infected states' whole rates, which owe nothing to how those were split into F and V.</summary>
    public Expr[][] Jacobian { get; }

    /// <summary>The spectral radius of F V⁻¹, and what V was divided by on the way.</summary>
    /// <exception cref="NoR0Exception">V has no inverse.</exception>
    public static (Expr Radius, List<Expr> Pivots) Radius(Expr[][] f, Expr[][] v, Facts facts)
    {
        var graph = v[0][0].Graph;
        int[] entered = [.. Enumerable.Range(0, f.Length).Where(row => Array.Exists(f[row], slope => !slope.IsZero))];
        var stays = Stays(v, entered, facts);
        Expr[] Offspring(int side)
        {
            int[] visited = [.. Enumerable.Range(0, v.Length).Where(state => !stays.Solution(state, side).IsZero)];
            Expr In(int row, int state) =>
                f[row][state].IsZero ? graph.Zero : Terms.Ratio(f[row][state], stays.Solution(state, side), graph.One);
            return Array.ConvertAll(entered, row => graph.Sum(visited.Select(state => In(row, state))));
        }

        Expr[][] columns = [.. entered.Select((_, side) => Offspring(side))];
        Expr[][] matrix = [.. entered.Select((_, row) => Array.ConvertAll(columns, column => column[row]))];
        return (entered.Length == 0 ? graph.Zero : SpectralRadius.Of(matrix, facts), stays.Pivots);
    }

    /// <summary>Each rate's slope by each infected state, as a few infected enter the disease-free state in any proportions.</summary>
    private Expr[][] Linearise(List<Expr> rates)
    {
        var shares = listed.ToDictionary(name => name, name => graph.Symbol($"share of {name}"));
        Expansion? Near(string name)
        {
            if (shares.TryGetValue(name, out var share))
                return new Expansion(graph.Zero, share, 1);
            return DiseaseFree.Values.TryGetValue(name, out var value) ? Expansion.Constant(value) : null;
        }

        var expansions = infection.Limits.Expand(rates, Near);
        var atZero = infection.Limits.Values(rates, name =>
            Near(name) is { } near ? Expansion.Constant(near.Value) : null
        );
        bool jumps = expansions
            .Zip(atZero)
            .Any(pair => facts.IsDefined(pair.Second) && !facts.AreEqual(pair.First.Value, pair.Second));
        if (jumps || !Array.TrueForAll(expansions, expansion => expansion.Order >= 1))
            throw new NoR0Exception(
                "the rates have no slope where nobody is infected, as with a power of I that is unknown or below 1, a jump such as if(I > 0, r, 0), or a division by an empty population, so R0 has no finite value. Write R0 with derive instead."
            );

        var changes = Array.ConvertAll(expansions, expansion => expansion.At(1));
        var directions = listed
            .Index()
            .ToDictionary(
                state => shares[state.Item],
                state => new Dictionary<int, Expr> { [state.Index] = graph.One }
            );
        var gradients = Derivatives.Sparse(changes, directions.GetValueOrDefault);
        Expr[] Row(IReadOnlyDictionary<int, Expr> gradient)
        {
            var even = graph.Substitute([.. gradient.Values], node => directions.ContainsKey(node) ? graph.One : null);
            Expr[] row = [.. listed.Select(_ => graph.Zero)];
            foreach (var (column, slope) in gradient.Keys.Zip(even))
                row[column] = Simplest(slope);
            return row;
        }

        var rows = Array.ConvertAll(gradients, Row);
        foreach (var (change, slopes) in changes.Zip(rows))
        {
            if (!facts.AreEqual(change, graph.Sum(slopes.Zip(listed, (slope, name) => slope * shares[name]))))
                throw new NoR0Exception(
                    "the rates are not proportional to each infected state while those are few, as with min(I, J) or I*J/(I + J), so there is no next-generation matrix. Write R0 with derive instead."
                );
        }

        return rows;
    }

    private Expr Simplest(Expr slope)
    {
        if (facts.IsZero(slope))
            return graph.Zero;
        return Terms.Sum(
            graph,
            Terms.Of(slope).Select(term => term.Sign * Terms.Ratio(term.Value, graph.One, graph.One))
        );
    }

    /// <summary>The time that one new case in each of the entered states spends in each state.</summary>
    private static LinearEquations Stays(Expr[][] v, int[] entered, Facts facts)
    {
        var graph = v[0][0].Graph;
        var stays = new LinearEquations(v.Length, facts);
        foreach (var (row, outflows) in v.Index())
            stays.Add([.. outflows, .. entered.Select(entry => entry == row ? graph.One : graph.Zero)]);
        return stays.IsSolved
            ? stays
            : throw new NoR0Exception(
                "someone in these states never leaves them, so R0 has no value. List only the states that people pass through while infected."
            );
    }

    // A gain that is nobody's loss, as by birth or by growth in a reservoir, and that leads back to what drives it.
    private bool MultipliesWithoutHosts(Expr[][] v)
    {
        int[] all = [.. Enumerable.Range(0, listed.Count)];
        bool LeadsBack(int state, Entry gain) =>
            gain.Mentions(
                Reach
                    .From([state], column => all.Where(row => !v[row][column].IsZero))
                    .Select(row => listed[row])
                    .ToHashSet()
            );
        return all.Any(state =>
            infection
                .Ledger[listed[state]]
                .Any(entry =>
                    entry is { IsGain: true, Other: null }
                    && !infection.NewInfections.Contains(entry)
                    && LeadsBack(state, entry)
                )
        );
    }
}
