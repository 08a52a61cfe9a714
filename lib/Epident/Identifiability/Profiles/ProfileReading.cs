using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>Says what a traced profile means.</summary>
internal sealed class ProfileReading
{
    // Heights up to this, a thousandth of the threshold, count as level.
    private const double Level = 0.03;

    // A companion moves at least this part of the width that it would have with all else known: a correlation of 0.45 between two.
    private const double NotableMove = 0.5;

    private readonly Quantity quantity;
    private readonly bool traced;
    private readonly List<string> lowProps = [],
        highProps = [];

    /// <param name="quantity">What was profiled.</param>
    /// <param name="trace">The profile, or null if the data say nothing about the quantity.</param>
    /// <param name="unknowns">The fitted unknowns.</param>
    /// <param name="information">The loss's curvature along each of them, at the optimum.</param>
    public ProfileReading(Quantity quantity, Trace? trace, IReadOnlyList<Unknown> unknowns, double[] information)
    {
        this.quantity = quantity;
        if (trace?.Pieces() is not [var (low, _), ..] pieces)
        {
            ProfileEnd EndAt(double bound) => double.IsFinite(bound) ? ProfileEnd.Bound : ProfileEnd.Open;
            Pieces = [quantity.Bounds];
            (Shape, LowEnd, HighEnd) =
                quantity.Kind == QuantityKind.Unseen
                    ? (ProfileShape.Flat, EndAt(quantity.Bounds.Low), EndAt(quantity.Bounds.High))
                    : (ProfileShape.Unfinished, ProfileEnd.Unfinished, ProfileEnd.Unfinished);
            return;
        }

        var (route, high) = (trace.Route, pieces[^1].High);
        (traced, Pieces, LowEnd, HighEnd) = (
            true,
            [.. pieces.Select(piece => new Interval(piece.Low.Value, piece.High.Value))],
            low.Kind,
            high.Kind
        );
        IEnumerable<string> OnBounds(Edge edge) =>
            unknowns
                .Where((unknown, i) => i != quantity.Index && new Axis(unknown).Touches(edge.Nearest.Point[i]))
                .Select(unknown => unknown.Name);
        (lowProps, highProps) = ([.. OnBounds(low)], [.. OnBounds(high)]);

        var own = Pieces.FirstOrDefault(piece => piece.Contains(trace.Best.Value), Pieces[0]);
        var admitted = trace
            .Curve()
            .SelectMany(stretch => stretch)
            .Where(spot => own.Contains(spot.Value) && route.Cutoff.Admits(spot))
            .DefaultIfEmpty(trace.Best)
            .ToList();
        double Span(List<Spot> spots) => spots.Count == 0 ? 0 : route.Place(spots[^1]) - route.Place(spots[0]);
        bool setByData =
            (route.HasRunOff && LowEnd == ProfileEnd.Threshold)
            || (LowEnd == ProfileEnd.Threshold && lowProps.Count == 0)
            || (HighEnd == ProfileEnd.Threshold && highProps.Count == 0);
        bool Ends(ProfileEnd kind) => LowEnd == kind || HighEnd == kind;
        Shape =
            !setByData && Span(admitted.FindAll(spot => route.Cutoff.Height(spot) <= Level)) > 0.5 * Span(admitted)
                ? ProfileShape.Flat
            : Ends(ProfileEnd.Open) ? ProfileShape.Open
            : Ends(ProfileEnd.Unfinished) ? ProfileShape.Unfinished
            : Ends(ProfileEnd.Bound) ? ProfileShape.StoppedByBound
            : ProfileShape.Bounded;

        Companions =
        [
            .. from i in Enumerable.Range(0, unknowns.Count)
            let move = (admitted.Max(spot => spot.Point[i]) - admitted.Min(spot => spot.Point[i]))
                / (2 * Math.Sqrt(2 * route.Cutoff.Rise / information[i]))
            where i != quantity.Index && move > NotableMove
            orderby move descending
            select (unknowns[i].Name, admitted[^1].Point[i] > admitted[0].Point[i]),
        ];
    }

    public IReadOnlyList<Interval> Pieces { get; }

    public ProfileShape Shape { get; }

    public ProfileEnd LowEnd { get; }

    public ProfileEnd HighEnd { get; }

    public IReadOnlyList<(string Name, bool Rises)> Companions { get; } = [];

    public string Describe()
    {
        string name = quantity.Name;
        if (!traced)
            return Shape == ProfileShape.Flat
                ? $"{name} is flat: {quantity.WhyUnseen}."
                : $"{name} has no value at the best fit.";
        if (Pieces is [{ Width: 0 }])
            return $"{name} does not change with the unknowns.";

        string range = string.Join(" or ", Pieces);
        string Sides(ProfileEnd kind) =>
            LowEnd != kind ? "above"
            : HighEnd != kind ? "below"
            : "on both sides";
        List<string> sentences =
        [
            Shape switch
            {
                ProfileShape.Bounded => $"{name} is bounded: the data allow {range}.",
                ProfileShape.Flat => $"{name} is flat: most of {range} fits equally well.",
                ProfileShape.Open => $"{name} is open {Sides(ProfileEnd.Open)}: the data allow {range}.",
                ProfileShape.StoppedByBound =>
                    $"{name} is stopped by a bound {Sides(ProfileEnd.Bound)}: the data allow {range}, and do not set that limit.",
                _ =>
                    $"{name} could not be followed to its end {Sides(ProfileEnd.Unfinished)}: the data allow at least {range}.",
            },
        ];
        if (Pieces.Count > 1)
            sentences.Add($"Each of the {Pieces.Count} pieces holds an optimum of its own.");
        foreach (
            var (side, end, props) in new[] { ("low", LowEnd, lowProps), ("high", HighEnd, highProps) }.Where(side =>
                side.Item2 != ProfileEnd.Open && side.Item3.Count > 0
            )
        )
            sentences.Add(
                $"At the {side} end, {Words.List(props)} {(props.Count == 1 ? "is on its bound" : "are on their bounds")}."
            );
        var moves = Companions
            .GroupBy(companion => companion.Rises, companion => companion.Name)
            .Select(group => $"{Words.List(group)} {(group.Key ? "rise" : "fall")}{(group.Count() == 1 ? "s" : "")}")
            .ToList();
        sentences.Add(
            moves.Count > 0 ? $"As it rises, {string.Join(" while ", moves)}." : "No other unknown moves with it."
        );
        return string.Join(' ', sentences);
    }
}
