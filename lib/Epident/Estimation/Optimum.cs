using Epident.Estimation;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>A place where one or more of a fit's searches ended.</summary>
public sealed class Optimum
{
    // In the coordinates of the search, so about 2% of a value.
    private const double SamePlace = 0.02;
    private const int FewestOnRidge = 4,
        MostCompared = 200;

    private Optimum(FitPoint point, int starts, bool isRidge) => (Point, Searches, IsRidge) = (point, starts, isRidge);

    /// <summary>The best end in the group.</summary>
    public FitPoint Point { get; }

    /// <summary>How many searches ended here.</summary>
    public int Searches { get; }

    /// <summary>Whether they share only their loss, and ended at values that are mostly all different.</summary>
    public bool IsRidge { get; }

    internal static DataFrame ToDataFrame(IReadOnlyList<Optimum> optima)
    {
        List<string> names = [.. optima.Take(1).SelectMany(optimum => optimum.Point.Values.Keys)];
        return new([
            Columns.Of(
                Columns.Beside(names, "searches"),
                optima.Select(optimum => $"{optimum.Searches}{(optimum.IsRidge ? ", along a ridge" : "")}")
            ),
            Columns.Of(
                Columns.Beside(names, "loss above the best"),
                optima.Select(optimum => Math.Max(optimum.Point.Loss - optima[0].Point.Loss, 0))
            ),
            .. names.Select(name => Columns.Of(name, optima.Select(optimum => optimum.Point[name]))),
        ]);
    }

    internal static List<Optimum> Group(IEnumerable<FitPoint> ends, FitPoint best, FitProblem problem)
    {
        List<List<FitPoint>> levels =
        [
            [best],
        ];
        foreach (var end in ends.Where(end => end != best && double.IsFinite(end.Loss)).OrderBy(end => end.Loss))
        {
            if (end.Loss > levels[^1][0].Loss && !problem.SameLoss(end.Loss, levels[^1][0].Loss))
                levels.Add([]);
            levels[^1].Add(end);
        }

        Axis[] axes = [.. problem.Objective.Unknowns.Select(unknown => new Axis(unknown))];
        return [.. levels.SelectMany(level => Places(level, axes))];
    }

    private static IEnumerable<Optimum> Places(List<FitPoint> level, Axis[] axes)
    {
        bool Together(FitPoint a, FitPoint b) =>
            Array.TrueForAll(axes, axis =>
                Math.Abs(axis.Coordinate(a[axis.Unknown.Name]) - axis.Coordinate(b[axis.Unknown.Name])) <= SamePlace
            );

        List<List<FitPoint>> places = [];
        foreach (var end in level.TakeWhile(_ => places.Count <= MostCompared))
        {
            if (places.Find(place => Together(place[0], end)) is { } place)
                place.Add(end);
            else
                places.Add([end]);
        }

        return places.Count > MostCompared || (places.Count >= FewestOnRidge && 2 * places.Count > level.Count)
            ? [new Optimum(level[0], level.Count, isRidge: true)]
            : places.Select(place => new Optimum(place[0], place.Count, isRidge: false));
    }
}
