using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The profile interval of a state or an observable at each of some times. It is for the model's value, and leaves out the noise of new data.</summary>
public sealed partial class ProfileBand
{
    internal ProfileBand(string name, double[] times, ProfileSearch search, ProfileOptions options)
    {
        Options = options;
        (Name, Times, Fit) = (name, times.AsReadOnly(), search.Fit);
        var pieces = search.Traces.Select(trace => trace?.Pieces() ?? []).ToList();
        Estimates = [.. search.Traces.Select(trace => trace?.Estimate ?? double.NaN)];
        Intervals =
        [
            .. pieces.Select(all =>
                all.Count > 0 ? new Interval(all[0].Low.Value, all[^1].High.Value) : new(double.NaN, double.NaN)
            ),
        ];
        int unfinished = pieces.Count(all =>
            all.Count == 0 || all[0].Low.Kind == ProfileEnd.Unfinished || all[^1].High.Kind == ProfileEnd.Unfinished
        );
        string[] gaps =
            unfinished == 0
                ? []
                :
                [
                    $"At {unfinished} of the times the profile could not be followed to its end, so the band is missing or too narrow there.",
                ];
        Warnings = [.. Fit.Warnings.Union(search.Warnings), .. gaps];
    }

    /// <summary>The state or observable.</summary>
    public string Name { get; }

    /// <summary>The fit that the band starts from. It is a new one if a better optimum turned up.</summary>
    public FitResult Fit { get; }

    /// <summary>The times.</summary>
    public IReadOnlyList<double> Times { get; }

    /// <summary>The best fit's value at each.</summary>
    public IReadOnlyList<double> Estimates { get; }

    /// <summary>The values that the data allow at each.</summary>
    public IReadOnlyList<Interval> Intervals { get; }

    /// <summary>What to know before trusting the band.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal ProfileOptions Options { get; }

    /// <summary>A row for each time.</summary>
    public DataFrame ToDataFrame() =>
        new(
            Columns.Of("t", Times),
            Columns.Of("estimate", Estimates),
            Columns.Of("low", Intervals.Select(interval => interval.Low)),
            Columns.Of("high", Intervals.Select(interval => interval.High))
        );
}
