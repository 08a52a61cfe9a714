using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>The cosine and the sine of an angle.</summary>
internal sealed record Wave(Expr Cos, Expr Sin)
{
    public static Wave OfHalfTangent(Expr tangent)
    {
        var square = tangent * tangent;
        return new((tangent.Graph.One - square) / (square + 1), 2 * tangent / (square + 1));
    }

    /// <summary>Those of the sum of the two angles.</summary>
    public Wave Plus(Wave other) => new((Cos * other.Cos) - (Sin * other.Sin), (Sin * other.Cos) + (Cos * other.Sin));

    /// <summary>Those of a multiple of the angle, other than zero.</summary>
    public Wave Times(int count) =>
        count switch
        {
            < 0 => (this with { Sin = -Sin }).Times(-count),
            1 => this,
            _ when count % 2 == 0 => Plus(this).Times(count / 2),
            _ => Plus(Times(count - 1)),
        };
}
