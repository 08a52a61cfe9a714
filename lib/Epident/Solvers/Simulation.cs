using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>A model's states and observables over time, without noise.</summary>
public sealed class Simulation
{
    private readonly IReadOnlyDictionary<string, double[]> series;
    private readonly Lazy<OrderedDictionary<string, double[]>> overTime;
    private readonly Lazy<IReadOnlyList<string>> warnings;

    internal Simulation(
        IReadOnlyList<double> times,
        IReadOnlyList<string> states,
        IReadOnlyList<string> observables,
        IReadOnlyDictionary<string, double[]> series,
        Func<OrderedDictionary<string, double[]>> overTime,
        Func<IEnumerable<string>> doubts
    )
    {
        Times = times;
        States = states;
        Observables = observables;
        this.series = series;

        // These may take further solves, which a loop over many simulations should not pay for.
        this.overTime = new(overTime);
        warnings = new(() => [.. doubts(), .. UndefinedObservables()]);
    }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The names of the states.</summary>
    public IReadOnlyList<string> States { get; }

    /// <summary>The names of the observables.</summary>
    public IReadOnlyList<string> Observables { get; }

    /// <summary>The names of the other quantities that change with time: the curves, and Rt if the model lists who is infected.</summary>
    public IReadOnlyList<string> Derived => overTime.Value.Keys;

    internal GroupSet? Groups { get; init; }

    /// <summary>Why the solution may make no sense: a compartment that goes below zero, or an observable without a value.</summary>
    public IReadOnlyList<string> Warnings => warnings.Value;

    /// <summary>A state, an observable, a curve or Rt, with a value for each of <see cref="Times"/>.</summary>
    public IReadOnlyList<double> this[string name] =>
        (
            series.GetValueOrDefault(name)
            ?? series.Concat(overTime.Value).ToDictionary().Named(name, "state or observable")
        ).AsReadOnly();

    /// <summary>The columns t, the states, the observables, the curves and Rt.</summary>
    public DataFrame ToDataFrame() =>
        new([Columns.Of("t", Times), .. AllNames.Select(name => Columns.Of(name, this[name]))]);

    /// <summary>A row for each time and series: t, name, a column for each group, and value.</summary>
    public DataFrame ToLongFrame() => Members.LongFrame(Groups, Times, AllNames, ("value", name => this[name]));

    internal List<string> AllNames => [.. States.Union(Observables), .. Derived];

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
