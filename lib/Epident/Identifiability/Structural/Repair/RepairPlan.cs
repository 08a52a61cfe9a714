using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>A new unknown that takes the place of an old one.</summary>
/// <param name="Old">The old unknown.</param>
/// <param name="Name">The new one.</param>
/// <param name="Definition">The new one in terms of the original model.</param>
/// <param name="DefinitionText">The same, as it is shown.</param>
internal sealed record Replacement(string Old, string Name, Expr Definition, string DefinitionText)
{
    /// <summary>What stands for the old unknown in the new model, or null if that is simply the new one.</summary>
    public Expr? Formula { get; init; }
}

/// <summary>
/// A change of unknowns. Every continuum of solutions passes through a point where the held unknowns have these values,
/// so a model that holds them there still gives all the data that the original does.
/// </summary>
internal sealed record RepairPlan(
    RepairMethod Method,
    IReadOnlyDictionary<string, double> Held,
    IReadOnlyList<Replacement> Replacements
)
{
    public static RepairPlan Nothing => new(RepairMethod.None, new Dictionary<string, double>(), []);

    /// <summary>Each rescaled state, in terms of the original model.</summary>
    public IReadOnlyList<(string State, string Definition)> States { get; init; } = [];

    /// <summary>Old unknowns that become constants at their values, after any replacement.</summary>
    public IReadOnlyList<string> Fixed { get; init; } = [];

    /// <summary>Old unknowns that cannot affect the data, and become constants too.</summary>
    public IReadOnlyList<string> Idle { get; init; } = [];

    /// <summary>
    /// Whether a held value disappears from the equations, where any other stays as a named constant.
    /// </summary>
    public static bool Vanishes(double held) => held is 0 or 1;

    public string NewName(string old) => Replacements.FirstOrDefault(one => one.Old == old)?.Name ?? old;
}
