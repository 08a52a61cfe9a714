namespace Epident.Models;

/// <summary>
/// The uninfected states before anyone has had the disease. Each population is returned whole to its susceptibles, and
/// then settles to the equilibrium of births, deaths and vaccination, if there is one with anyone susceptible.
/// </summary>
internal sealed class DiseaseFreeState
{
    private readonly Infection infection;
    private readonly Dictionary<string, Expr> rates = [];

    /// <param name="model">The model.</param>
    /// <param name="infection">Its flows.</param>
    /// <param name="wanted">The uninfected states that the infected ones' rates read.</param>
    public DiseaseFreeState(ModelDefinition model, Infection infection, IEnumerable<string> wanted)
    {
        this.infection = infection;
        var needed = Reach.From(wanted, ReadBy);
        var start = Returned(model);
        var readers = needed
            .SelectMany(name => ReadBy(name).Select(read => (read, name)))
            .ToLookup(pair => pair.read, pair => pair.name);
        foreach (string name in infection.States.Where(needed.Contains).Where(name => !Values.ContainsKey(name)))
        {
            var connected = Reach.From([name], state => ReadBy(state).Concat(readers[state]));
            Settle([.. infection.States.Intersect(connected)], start);
        }
    }

    public Dictionary<string, Expr> Values { get; } = [];

    /// <summary>The states that keep their starting values for want of an equilibrium.</summary>
    public List<string> Unsettled { get; } = [];

    private ExpressionGraph Graph => infection.Graph;

    private IEnumerable<string> ReadBy(string state) =>
        Traversal.Names(RateOf(state)).Where(infection.Uninfected.Contains);

    // Imported infections are left out too, or nobody would stay uninfected.
    private Expr RateOf(string state)
    {
        if (rates.TryGetValue(state, out var rate))
            return rate;
        var infections = infection
            .Infected.SelectMany(name => infection.Ledger[name])
            .Where(entry => entry.IsGain && entry.Other == state);
        var withoutThem = infection.Rates[state] + Graph.Sum(infections.Select(entry => entry.Piece.Size));
        return rates[state] = infection.Limits.Without([withoutThem], infection.Infected)[0];
    }

    private void Settle(List<string> group, Dictionary<string, Expr> start)
    {
        var values = new Equilibrium(infection, group, rates, start).Find();
        var susceptible = group.FindAll(infection.Susceptible.Contains);
        bool isEmptied =
            values is not null
            && susceptible.TrueForAll(name => values[name].IsZero)
            && susceptible.Exists(name => !start[name].IsZero);
        if (values is null || isEmptied)
        {
            Unsettled.AddRange(group);
            values = start;
        }

        foreach (string name in group)
            Values[name] = values[name];
    }

    /// <summary>The initial values of the uninfected states, with everyone who is not susceptible put back among those who are.</summary>
    private Dictionary<string, Expr> Returned(ModelDefinition model)
    {
        var initial = infection.Limits.Values([.. model.States.Select(state => state.Initial)], _ => null);
        var parts = infection.Uninfected.ToDictionary(name => name, _ => new List<Expr>());
        foreach (var (state, value) in model.States.Zip(initial))
        {
            string? home = infection.HomeOf(state.Name);
            if (home is null && !infection.FollowsInfection(state.Name))
                home = state.Name;
            if (home is not null && (home == state.Name || !IsLeftOpen(state, model)))
                parts[home].Add(value);
        }

        Expr Total(List<Expr> values)
        {
            var sum = Terms.Sum(Graph, values);
            return infection.Facts.IsZero(sum) ? Graph.Zero : sum;
        }

        return parts.ToDictionary(entry => entry.Key, entry => Total(entry.Value));
    }

    // A removed state whose initial value the text leaves open is taken to be empty, or R0 could never be estimated.
    private bool IsLeftOpen(State state, ModelDefinition model)
    {
        string name = Names.InitialValue(state.Name);
        var others = model.States.Where(other => other != state).Select(other => other.Initial);
        return state.Initial.Name == name
            && infection.Uninfected.Contains(state.Name)
            && !model.Knowns.Any(known => known.Name == name && known.Value is not null)
            && !Traversal.Names(others).Contains(name);
    }
}
