using System.Runtime.CompilerServices;

namespace Epident.Models;

internal sealed record State(string Name, Expr Rate, Expr Initial);

internal sealed record Known(string Name, double? Value)
{
    /// <summary>The value as arithmetic on the numbers in the text, before any rounding.</summary>
    public Expr? Arithmetic { get; init; }
}

internal sealed record Observable(string Name, Expr Mean, NoiseKind Noise, Expr? NoiseArgument);

/// <summary>An instant move, at a time made of constants and unknowns. The move's rate is the amount, from the state just before.</summary>
internal sealed record Jump(Expr Time, Flow Move);

/// <summary>A rate that changes, as an expression in time and in its values at the knots.</summary>
internal sealed record Curve(string Name, Expr Value, IReadOnlyList<double> Knots, Shape Shape);

internal sealed record DerivedQuantity(string Name, Expr Value)
{
    /// <summary>The value without the conditions under which a computed R0 is infinite, for people and for algebra.</summary>
    public Expr Formula { get; init; } = Value;

    /// <summary>A computed R0's formula with the names of any inputs in it, for people alone.</summary>
    public Expr? InPrint { get; init; }
}

/// <summary>
/// What a model means. Named expressions are written out, so its symbols are only time, states, forcings, knowns and unknowns.
/// Its graph is shared between threads: copy an expression out before building on it.
/// </summary>
internal sealed record ModelDefinition(
    IReadOnlyList<State> States,
    IReadOnlyList<Known> Knowns,
    IReadOnlyList<Unknown> Unknowns,
    IReadOnlyList<Observable> Observables,
    IReadOnlyList<DerivedQuantity> Derived
)
{
    // Kept beside the record, since a copy of it may have other states.
    private static readonly ConditionalWeakTable<IReadOnlyList<State>, Dictionary<string, State>> StatesByName = [];

    /// <summary>The lines that the states' rates are the sums of, in the order of the text.</summary>
    public IReadOnlyList<Flow> Flows { get; init; } = [];

    /// <summary>The states that carry the infection, if the text lists them.</summary>
    public IReadOnlyList<string> Infected { get; init; } = [];

    /// <summary>The states that run from their initial values to rest before t = 0. Their rates read no other state that changes.</summary>
    public IReadOnlySet<string> Steady { get; init; } = new HashSet<string>();

    /// <summary>The text's priors, by the names that they are for.</summary>
    public IReadOnlyDictionary<string, WrittenPrior> Priors { get; init; } = new Dictionary<string, WrittenPrior>();

    public IReadOnlyDictionary<string, State> StateNamed =>
        StatesByName.GetValue(States, all => all.ToDictionary(state => state.Name));

    /// <summary>The instant moves. Those with the same time happen together.</summary>
    public IReadOnlyList<Jump> Jumps
    {
        get;
        init
        {
            field = value;
            JumpsOf = value
                .SelectMany(
                    jump => new[] { jump.Move.From, jump.Move.To }.OfType<string>(),
                    (jump, state) => (jump, state)
                )
                .ToLookup(pair => pair.state, pair => pair.jump);
        }
    } = [];

    /// <summary>The jumps that change each state.</summary>
    public ILookup<string, Jump> JumpsOf { get; private init; } = Array.Empty<Jump>().ToLookup(_ => "");

    /// <summary>The text's <c>input</c> lines.</summary>
    public IReadOnlyList<Forcing> Forcings { get; init; } = [];

    public IReadOnlyList<Curve> Curves { get; init; } = [];

    public GroupSet Groups { get; init; } = new(new Dictionary<string, int>());

    /// <summary>Rt and its members. They are worked out when first asked for, on a graph of their own.</summary>
    public Lazy<IReadOnlyList<(string Name, Expr Value)>> Effective { get; init; } = new([]);

    /// <summary>The quantities that change with time but are no states or observables: the curves, and Rt.</summary>
    public OrderedDictionary<string, Expr> OverTime =>
        new(
            Curves
                .Select(curve => (curve.Name, curve.Value))
                .Concat(Effective.Value)
                .Select(entry => KeyValuePair.Create(entry.Name, entry.Value))
        );

    /// <summary>The numbers that a solve takes: the unknowns, then the knowns.</summary>
    public IReadOnlyList<string> Inputs =>
        [.. Unknowns.Select(unknown => unknown.Name), .. Knowns.Select(known => known.Name)];

    /// <summary>The model's value for each of <see cref="Inputs"/>, or NaN where it gives none.</summary>
    public double[] InputValues() =>
        [
            .. Unknowns.Select(unknown => unknown.Value ?? double.NaN),
            .. Knowns.Select(known => known.Value ?? double.NaN),
        ];

    /// <summary>The flows, with the rates that <paramref name="copy"/> makes of theirs.</summary>
    public List<Flow> FlowsIn(Func<IReadOnlyList<Expr>, Expr[]> copy) =>
        [.. Flows.Zip(copy([.. Flows.Select(flow => flow.Rate)]), (flow, rate) => flow with { Rate = rate })];

    /// <summary>Every name that can change these expressions, directly or through the states in them.</summary>
    public HashSet<string> Influences(IEnumerable<Expr> roots)
    {
        var states = StateNamed;
        var names = new HashSet<string>();
        for (var next = roots.ToList(); next.Count > 0; )
        {
            var found = Traversal.Names(next).Where(names.Add).Where(states.ContainsKey).ToList();
            next =
            [
                .. found.SelectMany(name => new[] { states[name].Rate, states[name].Initial }.Concat(JumpTerms(name))),
            ];
        }

        return names;
    }

    /// <summary>The times and amounts of the jumps that change a state.</summary>
    public IEnumerable<Expr> JumpTerms(string state) =>
        JumpsOf[state].SelectMany(jump => new[] { jump.Time, jump.Move.Rate });

    /// <summary>The value at one time of t and of each forcing.</summary>
    public IEnumerable<KeyValuePair<string, double>> ClockAt(double time) =>
        Forcings.Select(forcing => KeyValuePair.Create(forcing.Name, forcing.At(time))).Append(new(Names.Time, time));

    /// <summary>What to say of these expressions at a time beyond the end of a forcing that they depend on.</summary>
    public IEnumerable<string> BeyondForcings(IEnumerable<Expr> roots, double time)
    {
        if (Forcings.Count == 0)
            return [];
        var influences = Influences(roots);
        return Forcing.Beyond(Forcings.Where(forcing => influences.Contains(forcing.Name)), time);
    }
}
