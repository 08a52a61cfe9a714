using System.Collections.ObjectModel;
using Epident.StructuralAnalysis;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>How a continuum of solutions was removed.</summary>
public enum RepairMethod
{
    /// <summary>There was none among the unknowns that affect the data.</summary>
    None,

    /// <summary>States and unknowns were rescaled. The new unknowns are products of powers of the old.</summary>
    Scaling,

    /// <summary>The new unknowns are identifiable combinations of the old.</summary>
    Combinations,

    /// <summary>
    /// After any rescaling, some unknowns had to be fixed. Estimates of the rest can depend on the values chosen.
    /// </summary>
    Fixing,
}

/// <summary>
/// A model with the same observables as another, and no continuum of solutions. It may still have several.
/// </summary>
public sealed class Reparametrisation
{
    internal Reparametrisation(
        Model model,
        RepairPlan plan,
        double mismatch,
        bool isIdentifiable,
        IReadOnlyList<string> warnings
    )
    {
        Model = model;
        Method = plan.Method;
        Mismatch = mismatch;
        Confirmed = isIdentifiable && mismatch <= Twin.Agreement;
        Warnings = [.. warnings];
        var defined = plan.Replacements.Select(one => KeyValuePair.Create(one.Name, one.DefinitionText));
        Definitions = new ReadOnlyDictionary<string, string>(new OrderedDictionary<string, string>(defined));
        Fixed = [.. plan.Fixed.Select(plan.NewName)];
    }

    /// <summary>The new model, with values and bounds carried over. Comments in its text define its unknowns.</summary>
    public Model Model { get; }

    /// <summary>How it was made.</summary>
    public RepairMethod Method { get; }

    /// <summary>
    /// Each new name, as an expression in the original's unknowns. Any other unknown means what it did, unless some
    /// were <see cref="Fixed"/>.
    /// </summary>
    public IReadOnlyDictionary<string, string> Definitions { get; }

    /// <summary>The unknowns that were turned into constants because no combination could replace them.</summary>
    public IReadOnlyList<string> Fixed { get; }

    /// <summary>The largest simulated difference between the two models' observables, as a share of the peak.</summary>
    public double Mismatch { get; }

    /// <summary>
    /// Whether a fresh analysis finds the same rank and no continuum, and simulation the same data to 1e-5.
    /// </summary>
    public bool Confirmed { get; }

    /// <summary>What to know before fitting the new model.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A row for each unknown of the new model: name, definition, value, lower and upper.</summary>
    public DataFrame ToDataFrame()
    {
        var unknowns = Model.Unknowns;
        return new(
            Columns.Of("name", unknowns.Select(unknown => unknown.Name)),
            Columns.Of(
                "definition",
                unknowns.Select(unknown => Definitions.GetValueOrDefault(unknown.Name, unknown.Name))
            ),
            Columns.Of("value", unknowns.Select(unknown => unknown.Value ?? double.NaN)),
            Columns.Of("lower", unknowns.Select(unknown => unknown.Lower)),
            Columns.Of("upper", unknowns.Select(unknown => unknown.Upper))
        );
    }
}
