namespace Epident.Models;

internal sealed record State(string Name, Expr Rate, Expr Initial);

internal sealed record Known(string Name, double? Value)
{
    /// <summary>The value as arithmetic on the numbers in the text, before any rounding.</summary>
    public Expr? Arithmetic { get; init; }
}

internal sealed record Observable(string Name, Expr Mean, NoiseKind Noise, Expr? NoiseArgument);

internal sealed record DerivedQuantity(string Name, Expr Value)
{
    /// <summary>The value without the conditions under which a computed R0 is infinite, for people and for algebra.</summary>
    public Expr Formula { get; init; } = Value;
}

/// <summary>
/// What a model means. Named expressions are written out, so its symbols are only time, states, knowns and unknowns.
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
    /// <summary>The lines that the states' rates are the sums of, in the order of the text.</summary>
    public IReadOnlyList<Flow> Flows { get; init; } = [];

    /// <summary>The states that carry the infection, if the text lists them.</summary>
    public IReadOnlyList<string> Infected { get; init; } = [];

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
        var states = States.ToDictionary(state => state.Name);
        var names = new HashSet<string>();
        for (var next = roots.ToList(); next.Count > 0; )
        {
            var found = Traversal.Names(next).Where(names.Add).Where(states.ContainsKey).ToList();
            next = [.. found.SelectMany(name => new[] { states[name].Rate, states[name].Initial })];
        }

        return names;
    }
}
