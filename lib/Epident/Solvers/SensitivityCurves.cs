using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The derivative of each state and observable by each unknown, over time.</summary>
public sealed class SensitivityCurves
{
    private readonly IReadOnlyDictionary<string, Dictionary<string, double[]>> curves;

    internal SensitivityCurves(
        Model model,
        IReadOnlyList<double> times,
        IReadOnlyDictionary<string, Dictionary<string, double[]>> curves
    ) => (Model, Times, this.curves) = (model, times, curves);

    /// <summary>The model, whose values the derivatives are taken at.</summary>
    public Model Model { get; }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The observables, or the states if the model observes nothing.</summary>
    internal IReadOnlyList<string> Shown => Model.Observables.Count > 0 ? Model.Observables : Model.States;

    /// <summary>The derivative of a state or an observable by an unknown, for each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> this[string name, string unknown] =>
        curves.Named(name, "state or observable").Named(unknown, "unknown").AsReadOnly();

    /// <summary>The column t, then one for each observable and unknown.</summary>
    public DataFrame ToDataFrame() =>
        new([
            Columns.Of("t", Times),
            .. Shown.SelectMany(name =>
                Model.Unknowns.Select(unknown => Columns.Of($"d {name} / d {unknown.Name}", this[name, unknown.Name]))
            ),
        ]);
}
