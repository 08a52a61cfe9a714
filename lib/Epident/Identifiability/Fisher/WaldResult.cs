using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Symmetric intervals from the curvature at the best fit. They are right only where the profiles are parabolas.</summary>
public sealed class WaldResult
{
    internal WaldResult(
        IReadOnlyList<string> names,
        double[] estimates,
        double[] errors,
        double quantile,
        IReadOnlyList<string> warnings
    )
    {
        OrderedDictionary<string, T> ByName<T>(Func<int, T> value) =>
            new(names.Select((name, i) => KeyValuePair.Create(name, value(i))));
        (Estimates, StandardErrors, Warnings) = (ByName(i => estimates[i]), ByName(i => errors[i]), warnings);
        Intervals = ByName(i =>
            double.IsFinite(errors[i])
                ? new Interval(estimates[i] - (quantile * errors[i]), estimates[i] + (quantile * errors[i]))
                : new Interval(double.NegativeInfinity, double.PositiveInfinity)
        );
    }

    /// <summary>Each quantity at the best fit.</summary>
    public IReadOnlyDictionary<string, double> Estimates { get; }

    /// <summary>Infinite where the data cannot determine the quantity.</summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; }

    /// <summary>They take no notice of bounds.</summary>
    public IReadOnlyDictionary<string, Interval> Intervals { get; }

    /// <summary>What to know before trusting the intervals.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>A row for each quantity.</summary>
    public DataFrame ToDataFrame() =>
        new(
            Columns.Of("name", Estimates.Keys),
            Columns.Of("estimate", Estimates.Values),
            Columns.Of("standard error", StandardErrors.Values),
            Columns.Of("low", Intervals.Values.Select(interval => interval.Low)),
            Columns.Of("high", Intervals.Values.Select(interval => interval.High))
        );
}
