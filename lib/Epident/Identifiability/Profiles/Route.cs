using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>The line of values that one quantity's profile runs along, and how to ask for a fit at one of them.</summary>
internal sealed class Route
{
    private const double OpenFactor = 1e6,
        PullCost = 2.5;

    private readonly int position;
    private readonly Axis[] unknowns;
    private readonly double far;

    /// <param name="set">The quantities.</param>
    /// <param name="position">Which of them.</param>
    /// <param name="estimate">Its value at the optimum.</param>
    /// <param name="usual">Its value at the model's own values, which gives its scale when the estimate has run to zero or to infinity.</param>
    /// <param name="cutoff">Where intervals end.</param>
    public Route(QuantitySet set, int position, double estimate, double usual, Cutoff cutoff)
    {
        (this.position, Quantity, Cutoff) = (position, set.Quantities[position], cutoff);
        unknowns = [.. set.Objective.Unknowns.Select(unknown => new Axis(unknown))];
        var bounds = Quantity.Kind == QuantityKind.PeakTime ? new Interval(0, set.Horizon) : Quantity.Bounds;
        double size = Math.Abs(estimate);
        usual =
            double.IsNormal(usual) ? Math.Abs(usual)
            : size > 0 ? size
            : Math.Min(bounds.Width, 1);
        // An unknown that may change sign is no finer for lying near zero, and steps in proportion to it would leap whole valleys.
        bool isNearZero = size == 0 || (IsUnknown && bounds.Low < 0 && bounds.High > 0 && size < usual);
        Scale = isNearZero || size > 100 * usual ? usual : size;
        Axis = new Axis(new Unknown(Quantity.Name, Scale, bounds.Low, bounds.High));
        far = OpenFactor * Math.Max(size, usual);
    }

    public Quantity Quantity { get; }

    public Cutoff Cutoff { get; }

    public double Scale { get; }

    public Axis Axis { get; }

    /// <summary>Whether the estimate itself is on its way to infinity.</summary>
    public bool HasRunOff { get; init; }

    public bool IsUnknown => Quantity.Kind == QuantityKind.Unknown;

    public double Place(Spot spot) => Axis.Coordinate(spot.Value);

    /// <summary>Whether a value is so far out that a side with no bound counts as open.</summary>
    public bool IsFarOut(double value, int direction) =>
        direction * value >= far || (HasRunOff && direction * value > 0 && Math.Abs(value) >= 0.999 * far / OpenFactor);

    /// <summary>A search at this value. Any quantity but an unknown may miss it by a small part of <paramref name="reach"/>.</summary>
    public HeldFit Fit(double value, double[] start, double reach)
    {
        if (!IsUnknown)
            return new HeldFit(
                start,
                [],
                new Pull(position, value, Math.Max(reach, 1e-9 * Axis.Stretch(value)), PullCost * Cutoff.Rise)
            );
        double[] moved = [.. start];
        moved[Quantity.Index] = value;
        return new HeldFit(moved, [Quantity.Index]);
    }

    /// <summary>A guess at the unknowns for a value, on the line through two known spots.</summary>
    public double[] Guess(double value, Spot a, Spot b)
    {
        double fraction = (Axis.Coordinate(value) - Place(a)) / (Place(b) - Place(a));
        fraction = double.IsFinite(fraction) ? Math.Clamp(fraction, 0, 5) : 1;
        return
        [
            .. unknowns.Select(
                (axis, i) => axis.Value(double.Lerp(axis.Coordinate(a.Point[i]), axis.Coordinate(b.Point[i]), fraction))
            ),
        ];
    }
}
