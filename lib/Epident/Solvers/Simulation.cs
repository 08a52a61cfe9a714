using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>A model's states and observables over time, without noise.</summary>
public sealed class Simulation
{
    private readonly IReadOnlyDictionary<string, double[]> series;

    internal Simulation(
        IReadOnlyList<double> times,
        IReadOnlyList<string> states,
        IReadOnlyList<string> observables,
        IReadOnlyDictionary<string, double[]> series
    ) => (Times, States, Observables, this.series) = (times, states, observables, series);

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The names of the observables.</summary>
    public IReadOnlyList<string> Observables { get; }

    /// <summary>A state or an observable, with a value for each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> this[string name] => series.Named(name, "state or observable").AsReadOnly();

    /// <summary>The columns t, the states and the observables.</summary>
    public DataFrame ToDataFrame() =>
        new([Columns.Of("t", Times), .. States.Union(Observables).Select(name => Columns.Of(name, series[name]))]);
}
