namespace Epident.Estimation;

/// <summary>
/// The coordinate that a search moves an unknown along: value = scale × sinh(coordinate). Steps are then relative, as on a
/// log scale, and yet a bound of zero can be reached and a sign can change.
/// </summary>
internal sealed class Axis
{
    // Below this share of its typical size, an unknown is close enough to zero to step there.
    private const double LinearShare = 1e-4;

    private readonly double scale;

    public Axis(Unknown unknown)
    {
        Unknown = unknown;
        bool changesSign = unknown.Lower < 0 && unknown.Upper > 0;
        scale = changesSign ? unknown.Typical : LinearShare * unknown.Typical;
        (Lower, Upper) = (Coordinate(unknown.Lower), Coordinate(unknown.Upper));
    }

    public Unknown Unknown { get; }

    public double Lower { get; }

    public double Upper { get; }

    public double Coordinate(double value) => Math.Asinh(value / scale);

    public double Value(double coordinate) =>
        coordinate <= Lower ? Unknown.Lower
        : coordinate >= Upper ? Unknown.Upper
        : Math.Clamp(scale * Math.Sinh(coordinate), Unknown.Lower, Unknown.Upper);

    /// <summary>The value's derivative by the coordinate.</summary>
    public double Stretch(double value) =>
        Math.Sqrt((value * value) + (scale * scale)) is > 1e-150 and < 1e150 and var plain
            ? plain
            : double.Hypot(value, scale);

    // A simplex comes ever closer to a bound without landing on it.
    public bool Touches(double value) =>
        Math.Min(value - Unknown.Lower, Unknown.Upper - value) <= 1e-5 * Stretch(value);
}
