using Epident.Models;

namespace Epident.Import;

/// <summary>What the ids in a problem's tables stand for: the model's own, and those of the mapping table.</summary>
internal sealed class Vocabulary(Network network, IEnumerable<TableRow> mapping)
{
    private readonly Dictionary<string, string> aliases = mapping
        .Where(row => row["modelEntityId"] != "")
        .DistinctBy(row => row.Required("petabEntityId"))
        .ToDictionary(row => row["petabEntityId"], row => row["modelEntityId"]);

    public Network Network => network;

    public string ModelId(string id) => aliases.GetValueOrDefault(id, id);

    /// <summary>The entity with this id. One that only the tables know is a new parameter.</summary>
    public Entity FindOrAdd(string id)
    {
        id = ModelId(id);
        network.Entities.TryAdd(id, new(id, EntityKind.Parameter));
        return network.Entities[id];
    }

    /// <summary>Reads a formula, in which the ids that <paramref name="isLocal"/> accepts stay as they are.</summary>
    public Expr Formula(TableRow row, string text, Func<string, bool>? isLocal = null)
    {
        Expr Symbol(string id)
        {
            if (isLocal?.Invoke(id) == true)
                return network.Graph.Symbol(id);
            if (network.Entities.ContainsKey(ModelId(id)))
                return network.Graph.Symbol(ModelId(id));
            return id is "time" or "t"
                ? network.Graph.Symbol(Functions.Time)
                : throw row.Error(
                    $"'{id}' is neither in the model nor in the parameter table. {Spelling.Hint(id, network.Entities.Keys)}"
                );
        }

        return PetabMath.Parse(text, network.Graph, Symbol, row.Error);
    }
}
