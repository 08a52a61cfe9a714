using Epident.Models;

namespace Epident.Import;

internal enum EntityKind
{
    Compartment,
    Species,
    Parameter,
    Stoichiometry,
    Reaction,
}

/// <summary>Anything that has an id and a value. A species stands for its amount or its concentration, as it does in formulas.</summary>
internal sealed class Entity(string id, EntityKind kind)
{
    public string Id => id;

    public EntityKind Kind => kind;

    /// <summary>Its value at the start, if the model gives one.</summary>
    public Expr? Initial { get; set; }

    /// <summary>What it equals at all times, if it is a reaction or has an assignment rule.</summary>
    public Expr? Rule { get; set; }

    /// <summary>Its derivative, if it has a rate rule.</summary>
    public Expr? Rate { get; set; }

    /// <summary>The compartment that it is a concentration in, if it is one.</summary>
    public string? Volume { get; init; }

    /// <summary>Its bounds, if it is estimated.</summary>
    public Interval? Bounds { get; set; }

    /// <summary>Its prior, as the model language writes it.</summary>
    public string? Prior { get; set; }
}

/// <summary>A reaction, and the amount of each species that one unit of it makes. What it uses up is negative.</summary>
internal sealed record Reaction(string Id, IReadOnlyDictionary<string, Expr> Changes);

/// <param name="Where">Its place in the file and its id, for messages.</param>
/// <param name="Trigger">It happens when this turns true.</param>
/// <param name="MayStart">Whether it also happens if the trigger is true from the start.</param>
/// <param name="Assignments">The new values.</param>
internal sealed record Event(string Where, Expr Trigger, bool MayStart, IReadOnlyDictionary<string, Expr> Assignments);

/// <summary>What an SBML file says, with its ids as symbols.</summary>
internal sealed class Network(string source)
{
    public string Source => source;

    public ExpressionGraph Graph { get; } = new();

    public OrderedDictionary<string, Entity> Entities { get; } = [];

    public List<Reaction> Reactions { get; } = [];

    public List<Event> Events { get; } = [];

    /// <summary>Where the translation departs from the files, or leaves something out.</summary>
    public List<string> Warnings { get; } = [];

    public InputException Error(string problem) => new($"{source}: {problem}");
}
