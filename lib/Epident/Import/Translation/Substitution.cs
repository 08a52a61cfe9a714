using Epident.Models;

namespace Epident.Import;

/// <summary>Replaces symbols by what they stand for, which may need further replacing. Each is worked out once.</summary>
/// <param name="network">The model.</param>
/// <param name="meaning">Gives a symbol's replacement, or null to keep it. It may use this substitution for the parts of that.</param>
internal sealed class Substitution(Network network, Func<string, Substitution, Expr?> meaning)
{
    private readonly Dictionary<string, Expr?> found = [];
    private readonly HashSet<string> open = [];

    public Expr In(Expr formula) => network.Graph.Replace(formula, Of);

    private Expr? Of(string id)
    {
        if (found.TryGetValue(id, out var known))
            return known;
        if (!open.Add(id))
            throw network.Error($"'{id}' is defined by itself. Break the circle.");
        if (open.Count > ModelLimits.Nesting)
            throw network.Error(
                $"'{id}' is reached through more than {ModelLimits.Nesting} nested rules, which is the limit."
            );
        var value = found[id] = meaning(id, this);
        open.Remove(id);
        return value;
    }
}
