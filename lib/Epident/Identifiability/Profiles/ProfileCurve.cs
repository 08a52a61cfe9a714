using Epident.Estimation;
using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>One quantity's profile: the lowest loss that the unknowns can reach at each of its values.</summary>
public sealed partial class ProfileCurve
{
    internal ProfileCurve(Quantity quantity, Trace? trace, FitProblem problem, double[] information)
    {
        var unknowns = problem.Objective.Unknowns;
        var reading = new ProfileReading(quantity, trace, unknowns, information);
        (Name, Estimate, Pieces) = (quantity.Name, trace?.Estimate ?? double.NaN, reading.Pieces);
        (Shape, LowEnd, HighEnd, Description) = (reading.Shape, reading.LowEnd, reading.HighEnd, reading.Describe());
        Companions = [.. reading.Companions.Select(companion => companion.Name)];

        List<List<Spot>> stretches = trace?.Grid is { } grid ? [grid] : trace?.Curve() ?? [];
        var spots = stretches.SelectMany(stretch => stretch).ToList();
        (Stretches, IsOnGrid) = ([.. stretches.Select(stretch => stretch.Count)], trace?.Grid is not null);
        Values = [.. spots.Select(spot => spot.Value)];
        Points =
        [
            .. spots.Select(spot => new FitPoint(
                new OrderedDictionary<string, double>(
                    unknowns.Zip(spot.Point, (unknown, value) =>
                        KeyValuePair.Create(unknown.Name, spot.Failed ? double.NaN : value)
                    )
                ),
                problem.WholeLoss(spot.Loss),
                null
            )),
        ];
        Rises = [.. spots.Select(spot => spot.Loss - trace!.Route.Cutoff.Lowest)];
        IsSettled = trace?.Pieces().TrueForAll(piece => piece.Low.IsSettled && piece.High.IsSettled) ?? true;
        Threshold = trace?.Route.Cutoff.Rise ?? double.NaN;
    }

    /// <summary>The quantity, as it was asked for.</summary>
    public string Name { get; }

    /// <summary>Its value at the best fit, or NaN if the data say nothing about it.</summary>
    public double Estimate { get; }

    /// <summary>From the start of the first of <see cref="Pieces"/> to the end of the last.</summary>
    public Interval Interval => new(Pieces[0].Low, Pieces[^1].High);

    /// <summary>The stretches of values that the data allow. A second optimum can make a second piece.</summary>
    public IReadOnlyList<Interval> Pieces { get; }

    /// <summary>Why the interval starts where it does.</summary>
    public ProfileEnd LowEnd { get; }

    /// <summary>Why it ends where it does.</summary>
    public ProfileEnd HighEnd { get; }

    /// <summary>The verdict.</summary>
    public ProfileShape Shape { get; }

    /// <summary>The unknowns that move along with the quantity, from the most tightly tied.</summary>
    public IReadOnlyList<string> Companions { get; }

    /// <summary>All this in words.</summary>
    public string Description { get; }

    /// <summary>The values at which the profile was computed, in order.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>How far the loss lies above its lowest, at each of <see cref="Values"/>. NaN where a fit failed.</summary>
    public IReadOnlyList<double> Rises { get; }

    /// <summary>The unknowns and the loss at each of <see cref="Values"/>.</summary>
    public IReadOnlyList<FitPoint> Points { get; }

    /// <summary>How many values each unbroken part of the curve has.</summary>
    internal IReadOnlyList<int> Stretches { get; }

    internal bool IsOnGrid { get; }

    /// <summary>Whether the searches that rule out the values beyond each end converged.</summary>
    internal bool IsSettled { get; }

    internal double Threshold { get; }

    /// <summary>A row for each value: the loss, its rise, and the unknowns.</summary>
    public DataFrame ToDataFrame()
    {
        List<string> unknowns = [.. (Points is [var first, ..] ? first.Values.Keys : []).Where(name => name != Name)],
            taken = [Name, .. unknowns];
        return new([
            Columns.Of(Name, Values),
            Columns.Of(Columns.Beside(taken, "loss"), Points.Select(point => point.Loss)),
            Columns.Of(Columns.Beside(taken, "rise"), Rises),
            .. unknowns.Select(name => Columns.Of(name, Points.Select(point => point[name]))),
        ]);
    }

    /// <summary>The description.</summary>
    public override string ToString() => Description;
}
