using Epident.Import;
using Epident.Models;

namespace Epident;

/// <summary>Reads models in the core of SBML levels 2 and 3.</summary>
public static class SbmlModel
{
    /// <summary>
    /// The model in an SBML file. SBML does not say what is unknown or measured, so its constant parameters are unknowns, and its
    /// species and other variables are observed without noise. <see cref="Model.Fix"/> and <see cref="Model.Observe"/> change that.
    /// </summary>
    /// <exception cref="InputException">The file has a mistake, or uses something that is not supported. The message names it.</exception>
    public static Model Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        var network = SbmlReader.Read(path);
        var assigned = network.Events.SelectMany(happening => happening.Assignments.Keys).ToHashSet();
        foreach (var entity in network.Entities.Values.Where(entity => !assigned.Contains(entity.Id)))
        {
            if (entity is { Kind: EntityKind.Parameter, Rule: null, Rate: null, Initial: null or { Op: Op.Constant } })
                entity.Bounds = new(entity.Initial?.Value < 0 ? double.NegativeInfinity : 0, double.PositiveInfinity);
        }

        var writer = new ModelWriter(network, [Import.Experiment.Plain]);
        var computed = network.Entities.Values.Where(entity => entity is { Kind: EntityKind.Species, Rule: not null });
        var observing = writer.States.Concat(computed).Select(entity => $"observe {writer.NameOf(entity.Id)}");
        return writer.Model(path, observing, []);
    }
}
