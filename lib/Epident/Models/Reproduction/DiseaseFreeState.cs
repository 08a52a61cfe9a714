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
        var groups = infection
            .States.Where(needed.Contains)
            .Select(name => Reach.From([name], state => ReadBy(state).Concat(readers[state])))
            .Select(connected => infection.States.Intersect(connected).ToList())
            .DistinctBy(group => group[0])
            .ToList();
        foreach (var group in groups)
        {
            var settled = new Equilibrium(infection, group, rates, start).Find();
            group.ForEach(name => Values[name] = (settled ?? start)[name]);
            if (settled is null)
                Unsettled.AddRange(group);
        }

        foreach (var group in groups.FindAll(group => IsEmptied(group, start)))
        {
            group.ForEach(name => Values[name] = start[name]);
            Unsettled.AddRange(group);
        }

        var people = infection.PopulationOf(infection.Susceptible.Union(infection.Infected)).ToHashSet();
        var homes = infection.Infected.Select(infection.HomeOf).ToHashSet();
        bool IsDriver(string name) =>
            !people.Contains(name)
            && start[name].Name != Names.InitialValue(name)
            && !Traversal.Names(infection.Rates[name]).Any(people.Contains);
        bool IsDeserted(string name) => homes.Contains(name) && Values[name].IsZero;
        Surprising = needed.FindAll(name =>
            (IsDriver(name) || IsDeserted(name)) && !infection.Facts.AreEqual(Values[name], start[name])
        );
    }

    public Dictionary<string, Expr> Values { get; } = [];

    /// <summary>The states that keep their starting values for want of an equilibrium.</summary>
    public List<string> Unsettled { get; } = [];

    /// <summary>
    /// The states whose equilibrium may not be what a modeller has in mind: a rate that is written as a state and drifts from
    /// its initial value, or the first susceptibles when all of them end up vaccinated.
    /// </summary>
    public List<string> Surprising { get; }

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
            .Where(entry => entry.Other == state && (entry.IsGain || infection.NewInfections.Contains(entry)));
        var withoutThem = infection.Rates[state] + Graph.Sum(infections.Select(entry => entry.Change));
        return rates[state] = infection.Limits.Without([withoutThem], infection.Infected)[0];
    }

    // As by vaccination that never wanes, or by deaths without births.
    private bool IsEmptied(List<string> group, Dictionary<string, Expr> start)
    {
        var susceptible = infection
            .PopulationOf(group)
            .Where(infection.Susceptible.Contains)
            .Where(Values.ContainsKey)
            .ToList();
        return susceptible.TrueForAll(name => Values[name].IsZero)
            && susceptible.Intersect(group).Any(name => !start[name].IsZero);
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
