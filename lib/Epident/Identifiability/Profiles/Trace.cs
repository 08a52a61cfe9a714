namespace Epident.Identifiability;

/// <summary>All that is known of one profile. It may have several branches, and is the lowest of them at each value.</summary>
internal sealed class Trace(Route route, Spot best, bool endsOnly)
{
    // In units of height: a spot this far below the curve is on another branch.
    private const double Apart = 0.01;

    private readonly List<(Spot Seed, Walk Down, Walk Up)> branches = [];

    public Route Route => route;

    public Spot Best => best;

    /// <summary>The value at the fit. It is that of <see cref="Best"/> unless it is not finite.</summary>
    public double Estimate { get; init; }

    /// <summary>The fits at a user's own values, if there are any.</summary>
    public List<Spot>? Grid { get; set; }

    public int Branches => branches.Count;

    public IEnumerable<Spot> Spots => branches.SelectMany(Along);

    public IEnumerable<HeldFit>[] Branch(Spot seed)
    {
        branches.Add((seed, new Walk(route, seed, -1, endsOnly), new Walk(route, seed, 1, endsOnly)));
        return [branches[^1].Down.Steps(), branches[^1].Up.Steps()];
    }

    /// <summary>Whether a spot is admitted, and lies below every branch so far.</summary>
    public bool Misses(Spot spot) =>
        route.Cutoff.Admits(spot)
        && double.IsFinite(spot.Value)
        && route.Cutoff.Height(spot) is var height
        && HeightAt(spot.Value) is var known
        && (known * known) - (height * height) > 2 * Apart;

    /// <summary>The stretches of admitted values, in order.</summary>
    public List<(Edge Low, Edge High)> Pieces()
    {
        List<(Edge Low, Edge High)> merged = [];
        var pieces = branches
            .SelectMany(branch => Enumerable.Reverse(branch.Down.Edges).Concat(branch.Up.Edges).Chunk(2))
            .Where(pair => pair.Length == 2);
        foreach (var pair in pieces.OrderBy(pair => pair[0].Value))
        {
            if (merged.Count == 0 || pair[0].Value > merged[^1].High.Value)
                merged.Add((pair[0], pair[1]));
            else if (pair[1].Value > merged[^1].High.Value)
                merged[^1] = (merged[^1].Low, pair[1]);
        }

        return merged;
    }

    /// <summary>The lowest spots in order, split wherever no branch joins two of them.</summary>
    public List<List<Spot>> Curve()
    {
        var lines = Lines();
        List<List<Spot>> stretches = [];
        foreach (
            var spot in Spots
                .Where(spot => !spot.Failed && route.Cutoff.Height(spot) <= HeightAt(spot.Value, lines) + Apart)
                .DistinctBy(spot => spot.Value)
                .OrderBy(spot => spot.Value)
        )
        {
            if (stretches.Count == 0 || double.IsInfinity(HeightAt((spot.Value + stretches[^1][^1].Value) / 2, lines)))
                stretches.Add([]);
            stretches[^1].Add(spot);
        }

        return stretches;
    }

    private static IEnumerable<Spot> Along((Spot Seed, Walk Down, Walk Up) branch) =>
        branch.Down.Spots.Concat(branch.Up.Spots).Append(branch.Seed);

    private List<List<Spot>> Lines() =>
        [.. branches.Select(branch => Along(branch).Where(spot => !spot.Failed).OrderBy(spot => spot.Value).ToList())];

    private double HeightAt(double value) =>
        Pieces().Exists(piece => Beyond(piece.Low, value, -1) || Beyond(piece.High, value, 1))
            ? 0
            : HeightAt(value, Lines());

    // Past an end that is not a crossing there is nothing more to learn.
    private bool Beyond(Edge edge, double value, int direction) =>
        edge.Kind is ProfileEnd.Open or ProfileEnd.Bound
        && direction * (value - edge.Nearest.Value) >= 0
        && (edge.Kind == ProfileEnd.Open || Math.Abs(route.Axis.Coordinate(value) - route.Place(edge.Nearest)) < 1e-3);

    private double HeightAt(double value, List<List<Spot>> lines) =>
        lines.Min(line =>
        {
            int next = line.FindIndex(spot => spot.Value >= value);
            if (next < 0 || (next == 0 && line[0].Value > value))
                return double.PositiveInfinity;
            if (line[next].Value == value)
                return route.Cutoff.Height(line[next]);
            var (a, b) = (line[next - 1], line[next]);
            return double.Lerp(
                route.Cutoff.Height(a),
                route.Cutoff.Height(b),
                (route.Axis.Coordinate(value) - route.Place(a)) / (route.Place(b) - route.Place(a))
            );
        });
}
