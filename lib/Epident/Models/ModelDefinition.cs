namespace Epident.Models;

internal sealed record State(string Name, Expr Rate, Expr Initial);

internal sealed record Known(string Name, double? Value);

internal sealed record Observable(string Name, Expr Mean, NoiseKind Noise, Expr? NoiseArgument);

internal sealed record DerivedQuantity(string Name, Expr Value);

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
    /// <summary>The numbers that a solve takes: the unknowns, then the knowns.</summary>
    public IReadOnlyList<string> Inputs =>
        [.. Unknowns.Select(unknown => unknown.Name), .. Knowns.Select(known => known.Name)];

    /// <summary>The model's value for each of <see cref="Inputs"/>, or NaN where it gives none.</summary>
    public double[] InputValues() =>
        [
            .. Unknowns.Select(unknown => unknown.Value ?? double.NaN),
            .. Knowns.Select(known => known.Value ?? double.NaN),
        ];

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
