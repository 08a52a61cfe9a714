namespace Epident.Estimation;

/// <summary>
/// The coordinate that a sampler moves an unknown along: ln(value + shift) for a positive unknown, or else the value itself.
/// Ridges of rates are straightest on a log scale, and the shift keeps a bound of zero from becoming an endless tail.
/// Bounds stay walls, since a trial beyond one costs no solve.
/// </summary>
internal sealed class SamplingAxis(Unknown unknown, double shift = 0)
{
    /// <summary>Stops a chain that an improper posterior sends off, before its sums overflow.</summary>
    public const double Farthest = 1e40;

    public Unknown Unknown => unknown;

    public bool IsLog { get; } = unknown.Lower >= 0;

    public double Coordinate(double value) => IsLog ? Math.Log(value + shift) : value;

    public double Value(double coordinate) => IsLog ? Math.Exp(coordinate) - shift : coordinate;

    /// <summary>The value's derivative by the coordinate.</summary>
    public double Stretch(double value) => IsLog ? value + shift : 1;

    public bool Allows(double value) => value > unknown.Lower && value < unknown.Upper && Math.Abs(value) < Farthest;

    /// <summary>How far the coordinate may be expected to range if the data say nothing about it.</summary>
    public double Reach(double value) =>
        Math.Min((Coordinate(unknown.Upper) - Coordinate(unknown.Lower)) / 4, IsLog ? 1 : Math.Max(Math.Abs(value), 1));
}
