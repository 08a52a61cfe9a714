using Epident.Estimation;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Sets of values for a model's unknowns, to start searches from or to study.</summary>
public static class PointSets
{
    private const int MostSets = 100_000;

    // Keeps these draws apart from the noise and the starts that the same seed makes.
    private const long Purpose = -8;

    /// <summary>A row for each point of a fit's searches or path, or of a profile: its number from 1, its unknowns and its loss.</summary>
    /// <param name="points">The points.</param>
    /// <param name="counter">The heading of the numbers.</param>
    public static DataFrame ToDataFrame(this IEnumerable<FitPoint> points, string counter = "point")
    {
        var all = points.ToList();
        var names = all.SelectMany(point => point.Values.Keys).Distinct().ToList();
        return new([
            Columns.Of(Columns.Beside(names, counter), all.Select((_, index) => index + 1.0)),
            .. names.Select(name => Columns.Of(name, all.Select(point => point[name]))),
            Columns.Of(Columns.Beside(names, "loss"), all.Select(point => point.Loss)),
        ]);
    }

    /// <summary>Sets of values in which each unknown is uniform between <paramref name="low"/> and <paramref name="high"/>, as far as its bounds allow.</summary>
    public static IReadOnlyList<IReadOnlyDictionary<string, double>> RandomValues(
        this Model model,
        int count,
        double low = double.NegativeInfinity,
        double high = double.PositiveInfinity,
        int seed = 1
    )
    {
        if (count is < 1 or > MostSets)
            throw new InputException($"The number of sets must be between 1 and {MostSets}, not {count}.");
        var ranges = model.Unknowns.Select(unknown => (unknown.Name, Range: Within(unknown, low, high))).ToList();

        Dictionary<string, double> Draw(int set)
        {
            ulong key = RandomKeys.Child(RandomKeys.Child((ulong)seed, Purpose), set);
            var values = new Dictionary<string, double>();
            foreach (var (index, (name, range)) in ranges.Index())
                values[name] = range.Low + (range.Width * RandomKeys.Uniform(key, index));
            return values;
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    private static Interval Within(Unknown unknown, double low, double high)
    {
        var range = new Interval(Math.Max(low, unknown.Lower), Math.Min(high, unknown.Upper));
        return range.Width >= 0 && double.IsFinite(range.Width)
            ? range
            : throw new InputException(
                $"Cannot draw '{unknown.Name}' evenly from {range}. Give a finite low and high that meet its bounds."
            );
    }
}
