namespace Epident.Models;

/// <summary>A model's flows, read for how infection spreads: who is newly infected, and who was susceptible.</summary>
internal sealed class Infection
{
    private readonly ILookup<string, string> sources;
    private readonly ILookup<string, string> targets;

    /// <param name="model">The model.</param>
    /// <param name="graph">Where new expressions go.</param>
    /// <param name="facts">What is known of the names.</param>
    /// <param name="atStart">Whether to take the flows as they are at t = 0, or to keep time in them.</param>
    public Infection(ModelDefinition model, ExpressionGraph graph, Facts facts, bool atStart = true)
    {
        Graph = graph;
        Facts = facts;
        Limits = new Limits(graph, facts);
        Infected = model.Infected.ToHashSet();
        States = [.. model.States.Select(state => state.Name)];
        Uninfected = States.Except(Infected).ToHashSet();

        // Just after zero, as the solver reads a condition such as t > 0. Facts take an input for positive, so any other is written out.
        var start = model
            .Forcings.Where(forcing => forcing.From(0).Value <= 0)
            .ToDictionary(
                forcing => forcing.Name,
                forcing => (Expansion?)Expansion.Constant(graph.Constant(forcing.From(0).Value))
            );
        start[Names.Time] = new Expansion(graph.Zero, graph.One, 1);
        var flows = model.FlowsIn(rates =>
            atStart ? Limits.Values(rates, start.GetValueOrDefault) : graph.Import(rates)
        );
        Rates = Flow.NetRates(flows, graph, flow => flow.Rate);
        States.ForEach(state => Rates.TryAdd(state, graph.Zero));
        Ledger = new Ledger(flows, facts, Infected);
        NewInfections = [.. FindNewInfections(model.Infected)];
        Susceptible = [.. NewInfections.SelectMany(HostsOf)];

        var moves = Ledger
            .Entries.Where(entry => entry is { IsGain: true, Other: not null } && !IsUnprompted(entry))
            .ToList();
        sources = moves.ToLookup(move => move.State, move => move.Other!);
        targets = moves.ToLookup(move => move.Other!, move => move.State);
    }

    public ExpressionGraph Graph { get; }

    public Facts Facts { get; }

    public Limits Limits { get; }

    public Ledger Ledger { get; }

    /// <summary>All the states, in the order of the text.</summary>
    public List<string> States { get; }

    public HashSet<string> Infected { get; }

    public HashSet<string> Uninfected { get; }

    /// <summary>The states that new infections are taken from.</summary>
    public HashSet<string> Susceptible { get; }

    public Dictionary<string, Expr> Rates { get; }

    public HashSet<Entry> NewInfections { get; }

    /// <summary>The sum of each listed state's new infections, or else of all its other gains and losses.</summary>
    public List<Expr> ByState(IEnumerable<string> listed, bool newInfections) =>
        [
            .. listed.Select(name =>
                Graph.Sum(
                    Ledger[name]
                        .Where(entry => NewInfections.Contains(entry) == newInfections)
                        .Select(entry => entry.Change)
                )
            ),
        ];

    /// <summary>The susceptible state that those in a state came from, or will go to. Null if there is none.</summary>
    public string? HomeOf(string state)
    {
        if (Susceptible.Contains(state))
            return state;
        var before = Reach.From([state], name => sources[name]).FindAll(Susceptible.Contains);
        if (before.Count == 0)
            return Reach.From([state], name => targets[name]).Find(Susceptible.Contains);

        // Those who recover may be infected again, but they were somewhere else first.
        string first = States.Find(before.Contains)!;
        var fresh = before.FindAll(name => name == first || !sources[name].Any(Infected.Contains));
        for (List<string> level = [state]; ; level = [.. level.SelectMany(name => sources[name]).Distinct()])
        {
            if (States.Find(name => level.Contains(name) && fresh.Contains(name)) is { } home)
                return home;
        }
    }

    /// <summary>The states that people move between, starting from these.</summary>
    public List<string> PopulationOf(IEnumerable<string> states) =>
        Reach.From(states, name => sources[name].Concat(targets[name]));

    public bool FollowsInfection(string state) => Reach.From([state], name => sources[name]).Exists(Infected.Contains);

    /// <summary>Unlisted states that the infected feed, and that feed the infected in turn with no help from those listed.</summary>
    public List<string> UnlistedCarriers()
    {
        var unaided = Infected
            .SelectMany(name => Ledger[name])
            .Where(entry => entry.IsGain && !Limits.Vanishes(entry.Piece.Size, Infected))
            .SelectMany(entry => new RateSplitter(Uninfected).Split(entry.Piece.Size))
            .Where(piece => piece.Sign > 0 && !Limits.Vanishes(piece.Size, Infected))
            .ToList();
        if (unaided.Count == 0)
            return [];

        var fed = FedByInfection();
        return
        [
            .. unaided
                .Where(piece => Limits.Vanishes(piece.Size, fed))
                .SelectMany(piece => Drivers(piece.Size, fed))
                .Distinct(),
        ];
    }

    // Of the fed states in a rate, those that keep it going alone, or all of them if none does.
    private List<string> Drivers(Expr rate, HashSet<string> fed)
    {
        var named = Traversal.Names(rate).Intersect(fed).Except(Infected).ToList();
        var alone = named.FindAll(name => !Limits.Vanishes(rate, fed.Except([name]).ToHashSet()));
        return alone.Count > 0 ? alone : named;
    }

    /// <summary>The infected states, and those with a gain that only infection drives.</summary>
    private HashSet<string> FedByInfection()
    {
        var fed = new HashSet<string>(Infected);
        var candidates = Uninfected.Except(Infected.Select(HomeOf).OfType<string>()).ToList();
        bool IsFed(string state) =>
            Ledger[state].Any(entry => entry.IsGain && entry.Mentions(fed) && Limits.Vanishes(entry.Piece.Size, fed));
        while (candidates.Find(IsFed) is { } state)
        {
            candidates.Remove(state);
            fed.Add(state);
        }

        return fed;
    }

    // An import or a relapse: someone uninfected falls ill with nobody to infect them.
    private bool IsUnprompted(Entry move) =>
        Infected.Contains(move.State)
        && Uninfected.Contains(move.Other!)
        && !move.Mentions(Infected)
        && !move.Piece.Size.IsZero;

    // A linear model has no term that needs a host, and infects the first state listed that gains anything.
    private IEnumerable<Entry> FindNewInfections(IReadOnlyList<string> listed)
    {
        var driven = listed.SelectMany(name => Ledger[name]).Where(entry => entry.Mentions(Infected)).ToList();
        bool IsMove(Entry entry) => entry.Other is { } other && Infected.Contains(other);
        var contacts = driven.FindAll(entry => !IsMove(entry) && NeedsHost(entry));
        if (contacts.Count > 0)
            return contacts;

        var gains = driven.FindAll(entry => entry.IsGain && entry.Flow.From is null);
        var births = gains.Exists(entry => !IsMove(entry)) ? gains.FindAll(entry => !IsMove(entry)) : gains;
        return births.Where(entry => entry.State == births[0].State);
    }

    private bool NeedsHost(Entry entry)
    {
        bool readsUninfected = Traversal.Names(entry.Piece.Numerators).Any(Uninfected.Contains);
        if (entry.IsGain)
            return entry.Other is not null || readsUninfected || LeavesRoom(entry);

        // What is taken with nobody infected is no loss, but part of a gain such as S - S*exp(-k*I).
        return entry.Flow.From is null && readsUninfected && !Limits.Vanishes(entry.Piece.Size, Infected);
    }

    // The susceptibles may be written as N - I, or that may be multiplied out.
    private bool LeavesRoom(Entry gain)
    {
        var own = Graph.Symbol(gain.State);
        bool IsRoom(Expr factor) =>
            Terms.Expanded(factor).Exists(term => term.Sign < 0 && Terms.Factors(term.Value).Powers.ContainsKey(own));
        string crowding = gain.Piece.ShapeTimes(own);
        return gain.Piece.Numerators.Any(IsRoom)
            || Ledger[gain.State].Any(entry => !entry.IsGain && entry.Piece.Shape == crowding);
    }

    private IEnumerable<string> HostsOf(Entry infection)
    {
        if (infection.Other is { } source && Uninfected.Contains(source))
            return [source];
        return Traversal
            .Names(infection.Piece.Numerators)
            .Where(Uninfected.Contains)
            .Where(name => Ledger[name].Any(entry => !entry.IsGain && entry.Mentions(Infected)));
    }
}
