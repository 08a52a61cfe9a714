using Epident.Estimation;
using Epident.Identifiability;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The profiles of some quantities, and the intervals that they give.</summary>
public sealed partial class ProfileResult
{
    private readonly OrderedDictionary<string, ProfileCurve> curves;

    internal ProfileResult(ProfileSearch search, ProfileOptions options, Job job)
    {
        Options = options;
        (Fit, Threshold) = (search.Fit, search.Cutoff.Rise);
        double[] sums = PointSums.At(search.Problem, Fit.Point, job);
        int size = Fit.Point.Length;
        double[] information = [.. Enumerable.Range(0, size).Select(i => sums[1 + size + (i * (i + 3) / 2)])];
        curves = new(
            search.Quantities.Quantities.Zip(search.Traces, (quantity, trace) =>
                KeyValuePair.Create(quantity.Name, new ProfileCurve(quantity, trace, search.Problem, information))
            )
        );
        Warnings = [.. Fit.Warnings.Union(search.Warnings), .. Unsettled(), .. LatePeaks(search, job.Cancellation)];
        Doubts = search.Doubts;
    }

    /// <summary>The fit that the profiles start from. It is a new one if they found a better optimum.</summary>
    public FitResult Fit { get; }

    /// <summary>The rise in the loss at which an interval ends.</summary>
    public double Threshold { get; }

    /// <summary>Each quantity's profile, in the order asked for.</summary>
    public IReadOnlyList<ProfileCurve> Curves => curves.Values;

    /// <summary>Each quantity's interval.</summary>
    public IReadOnlyDictionary<string, Interval> Intervals =>
        new OrderedDictionary<string, Interval>(
            Curves.Select(curve => KeyValuePair.Create(curve.Name, curve.Interval))
        );

    /// <summary>What to know before trusting the intervals.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The warnings of their own that put every interval in question.</summary>
    internal IReadOnlyList<string> Doubts { get; }

    internal ProfileOptions Options { get; }

    internal string Summary => $"{Title}, where the {Fit.Loss} rises by {Words.Number(Threshold)}.";

    private string Title =>
        Options.Threshold is null ? $"{Words.Number(100 * Options.Level)}% profile intervals" : "Profile intervals";

    /// <summary>One quantity's profile.</summary>
    public ProfileCurve this[string name] => curves.Named(name, "profile of");

    /// <summary>A row for each quantity.</summary>
    public DataFrame ToDataFrame() =>
        new DataFrame(
            Columns.Of("name", curves.Keys),
            Columns.Of("estimate", Curves.Select(curve => curve.Estimate)),
            Columns.Of("low", Curves.Select(curve => curve.Interval.Low)),
            Columns.Of("high", Curves.Select(curve => curve.Interval.High)),
            Columns.Of(
                "shape",
                Curves.Select(curve =>
                    Words.Of(curve.Shape) + (curve.Pieces.Count > 1 ? $", in {curve.Pieces.Count} pieces" : "")
                )
            )
        ).WithGroups(Fit.Model.Definition.Groups, "name");

    private IEnumerable<string> Unsettled()
    {
        var names = Curves.Where(curve => !curve.IsSettled).Select(curve => curve.Name).ToList();
        if (names.Count > 0)
            yield return $"The searches at an end of the profile did not converge for {Words.List(names)}, so the interval may be too narrow.";
    }

    private static IEnumerable<string> LatePeaks(ProfileSearch search, CancellationToken cancellation)
    {
        var set = search.Quantities;
        foreach (
            var (quantity, trace) in set
                .Quantities.Zip(search.Traces)
                .Where(pair => pair.First.IsPeak && pair.Second is not null)
        )
        {
            var timing = new QuantitySet(search.Problem, [quantity with { Kind = QuantityKind.PeakTime }], set.Horizon);
            if (
                timing
                    .At([.. trace!.Spots.Where(search.Cutoff.Admits).Select(spot => spot.Point)], cancellation)
                    .Any(values => values[0][0] >= 0.999 * set.Horizon)
            )
                yield return $"For {quantity.Name}, the data allow fits that are still rising at the horizon, t = {Words.Number(set.Horizon, 6)}. Set a later one.";
        }
    }
}
