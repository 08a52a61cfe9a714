using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>A model's states and observables over time, without noise.</summary>
public sealed class Simulation
{
    private readonly IReadOnlyDictionary<string, double[]> series;
    private readonly Lazy<IReadOnlyList<string>> warnings;

    internal Simulation(
        IReadOnlyList<double> times,
        IReadOnlyList<string> states,
        IReadOnlyList<string> observables,
        IReadOnlyDictionary<string, double[]> series,
        Func<IEnumerable<string>> negativeCompartments
    )
    {
        Times = times;
        States = states;
        Observables = observables;
        this.series = series;

        // Looking may take further solves, which a loop over many simulations should not pay for.
        warnings = new(() => [.. negativeCompartments(), .. UndefinedObservables()]);
    }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The names of the observables.</summary>
    public IReadOnlyList<string> Observables { get; }

    /// <summary>Why the solution may make no sense: a compartment that goes below zero, or an observable without a value.</summary>
    public IReadOnlyList<string> Warnings => warnings.Value;

    /// <summary>A state or an observable, with a value for each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> this[string name] => series.Named(name, "state or observable").AsReadOnly();

    /// <summary>The columns t, the states and the observables.</summary>
    public DataFrame ToDataFrame() =>
        new([Columns.Of("t", Times), .. States.Union(Observables).Select(name => Columns.Of(name, series[name]))]);

    private IEnumerable<string> UndefinedObservables()
    {
        foreach (string name in Observables)
        {
            var gaps = Times.Where((_, row) => !double.IsFinite(series[name][row])).ToList();
            if (gaps.Count > 0)
                yield return $"'{name}' has no finite value at {gaps.Count} of the times, first at t = {Words.Number(gaps[0])}. Look for a division by zero, or a root or logarithm of a negative.";
        }
    }
}
