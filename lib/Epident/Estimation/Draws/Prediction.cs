using Epident.Estimation;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Percentile bands for a model's states and observables, from the curves of a bootstrap or a posterior.</summary>
public sealed class Prediction
{
    private readonly OrderedDictionary<string, (double Median, Interval Band)[]> series;

    private readonly GroupSet groups;

    internal Prediction(Ensemble source, Trajectories curves, double level)
    {
        (double, Interval) Summarise(double[] values)
        {
            double[] sorted = Percentiles.Sorted(values);
            return (Percentiles.Of(sorted, 0.5), Percentiles.Middle(sorted, level));
        }

        (Data, Caveat, Times, Level) = (source.Fit.Data, source.Caveat, curves.Times.AsReadOnly(), level);
        groups = source.Fit.Model.Definition.Groups;
        series = new(
            curves.Names.Zip(curves.Values, (name, values) =>
                KeyValuePair.Create(name, Array.ConvertAll(values, Summarise))
            )
        );
        Warnings = [.. source.Warnings, .. curves.Warnings, .. curves.Failures.Warnings()];
    }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The states, then the observables, the curves and Rt.</summary>
    public IReadOnlyList<string> Names => series.Keys;

    /// <summary>The share of the curves that lies within the band at each time.</summary>
    public double Level { get; }

    /// <summary>What to know before trusting the bands, including all that was said of the sets behind them.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Observations Data { get; }

    internal string Caveat { get; }

    /// <summary>The band of a state or an observable, for each of <see cref="Times"/>.</summary>
    public IReadOnlyList<Interval> this[string name] => [.. Find(name).Select(point => point.Band)];

    /// <summary>The middle curve of a state or an observable.</summary>
    public IReadOnlyList<double> Median(string name) => [.. Find(name).Select(point => point.Median)];

    /// <summary>The column t, then three for each series: low, median and high.</summary>
    public DataFrame ToDataFrame() =>
        new([
            Columns.Of("t", Times),
            .. Names.SelectMany(name =>
                new[]
                {
                    Columns.Of($"{name} low", this[name].Select(band => band.Low)),
                    Columns.Of($"{name} median{Caveat}", Median(name)),
                    Columns.Of($"{name} high", this[name].Select(band => band.High)),
                }
            ),
        ]);

    /// <summary>A row for each time and series: t, name, a column for each group, low, median and high.</summary>
    public DataFrame ToLongFrame() =>
        Members.LongFrame(
            groups,
            Times,
            Names,
            ("low", name => this[name].Select(band => band.Low)),
            ("median", Median),
            ("high", name => this[name].Select(band => band.High))
        );

    private (double Median, Interval Band)[] Find(string name) => series.Named(name, "predicted state or observable");
}
