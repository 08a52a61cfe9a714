using System.Globalization;
using Epident.Estimation;
using Epident.Identifiability;
using Epident.Models;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The estimates from every replicate of a parametric bootstrap, with their percentile intervals.</summary>
public sealed class BootstrapResult : Ensemble
{
    private readonly IReadOnlyList<Axis> axes;

    internal BootstrapResult(FitResult fit, Refits fits, string noise, BootstrapOptions options)
        : base(fit, fits.Table, options.Level)
    {
        Noise = noise;
        Options = options;
        Refits = fits;
        axes = [.. fit.Problem.Objective.Unknowns.Select(unknown => new Axis(unknown))];
        Intervals = ByName(name => Percentiles.Middle(Sorted(name), Level));
        AtBounds = axes.ToDictionary(axis => axis.Unknown.Name, axis => Values[axis.Unknown.Name].Count(axis.Touches));
        Failed = fits.Table.Stops.Count(stop => stop == StopReason.Failed);
        Unconverged = fits.Table.Stops.Count(stop => stop != StopReason.Converged) - Failed;
        Warnings =
        [
            .. fit.Warnings,
            .. fits.OutbreakWarnings(Chance),
            .. OwnWarnings(fits.Ambiguous),
            .. fits.Failures.Warnings().Select(warning => $"In the replicates: {warning}"),
        ];
    }

    /// <summary>The noise that the data sets were made with, in words.</summary>
    public string Noise { get; }

    /// <summary>Whether each data set had an outbreak of its own.</summary>
    public Chance Chance => Options.Chance;

    /// <summary>How many of those outbreaks died out early, whether they were kept or replaced.</summary>
    public int DiedOut => Refits.DiedOut;

    /// <summary>Each quantity's percentile interval. NaN where there is no estimate.</summary>
    public override IReadOnlyDictionary<string, Interval> Intervals { get; }

    /// <summary>The replicates that gave no estimate. They are left out of the intervals.</summary>
    public int Failed { get; }

    /// <summary>The replicates whose best search stalled or ran out of evaluations. Their best points count.</summary>
    public int Unconverged { get; }

    /// <summary>For each fitted unknown, the number of replicates whose estimate lies on a bound.</summary>
    public IReadOnlyDictionary<string, int> AtBounds { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    internal BootstrapOptions Options { get; }

    internal Refits Refits { get; }

    internal string Summary =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Count:N0} {Chance.DataSets} with {Noise}, each fitted by its {Fit.Loss} from {Options.Starts} start{(Options.Starts == 1 ? "" : "s")}. {Failed:N0} failed."
        );

    /// <summary>A row for each quantity: the fit's estimate, its interval, and the replicates' median and standard deviation.</summary>
    public override DataFrame ToDataFrame() =>
        new DataFrame(
            Columns.Of("name", Names),
            Columns.Of("estimate", Names.Select(name => Fit[name])),
            Columns.Of(Percent((1 - Level) / 2), Intervals.Values.Select(interval => interval.Low)),
            Columns.Of("median", Names.Select(name => Quantile(name, 0.5))),
            Columns.Of(Percent((1 + Level) / 2), Intervals.Values.Select(interval => interval.High)),
            Columns.Of("standard error", Names.Select(name => ArrayStatistics.StandardDeviation(Sorted(name))))
        ).WithGroups(Fit.Model.Definition.Groups, "name");

    internal bool IsOnBound(string name, double value) =>
        axes.Any(axis => axis.Unknown.Name == name && axis.Touches(value));

    private IEnumerable<string> OwnWarnings(int ambiguous)
    {
        double tail = (Count - Failed + 1) * (1 - Level) / 2;
        if (tail < 1 - 1e-9)
            yield return $"{Count - Failed} replicates are too few for a {LevelInWords} interval, so these intervals are too narrow.";
        if (Failed > 0)
            yield return $"{Failed} of {Count} replicates failed: their loss could not be computed at any start. The intervals leave them out.";
        if (Unconverged > 0)
            yield return $"{Unconverged} of {Count} replicates did not converge. Their best points are included.";
        if (ambiguous > 0)
            yield return $"In {ambiguous} of {Count} replicates, quite different values fitted equally well. The intervals describe only the answer nearest the fit's, so check structural identifiability.";
        if (
            AtBounds.Where(pair => pair.Value >= tail).Select(pair => $"{pair.Key} in {pair.Value}").ToList()
            is [_, ..] pressed
        )
            yield return $"Estimates on a bound, which then sets the interval instead of the data: {string.Join(", ", pressed)} of {Count} replicates.";
    }
}
