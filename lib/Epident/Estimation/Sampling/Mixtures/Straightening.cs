using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>One term of a polynomial, by its place among the <see cref="Monomials"/>.</summary>
internal readonly record struct Term(int Monomial, double Coefficient);

/// <summary>
/// A change of variables that flattens a thin, curved posterior. The unknowns' coordinates are taken in turn, and each loses a
/// polynomial in those before it. Such a shear keeps volumes and is undone exactly, so a poor fit costs speed and never accuracy.
/// </summary>
/// <param name="axes">Each unknown's coordinate.</param>
/// <param name="order">The unknowns, in the order taken, with the mean and SD of each coordinate.</param>
/// <param name="monomials">Of the standardised coordinates, in that order.</param>
/// <param name="bends">The polynomial that each loses.</param>
internal sealed class Straightening(
    SamplingAxis[] axes,
    (int Unknown, double Mean, double Sd)[] order,
    Monomials monomials,
    Term[][] bends
)
{
    private readonly int lastBent = Array.FindLastIndex(bends, bend => bend.Length > 0);

    /// <summary>The coordinates as they are.</summary>
    public static Straightening None(SamplingAxis[] axes) =>
        new(
            axes,
            [.. axes.Select((_, i) => (i, 0.0, 1.0))],
            new Monomials(axes.Length, 0),
            [.. axes.Select(_ => Array.Empty<Term>())]
        );

    public double[] Straighten(ReadOnlySpan<double> point)
    {
        Span<double> values = stackalloc double[monomials.Count];
        double[] straight = new double[order.Length];
        for (int k = 0; k < order.Length; k++)
        {
            var (i, mean, sd) = order[k];
            double standard = (axes[i].Coordinate(point[i]) - mean) / sd;
            straight[k] = standard - Bend(k, values);
            if (k < lastBent)
                monomials.Extend(values, k, standard);
        }

        return straight;
    }

    /// <summary>The way back. False if it leads outside the bounds.</summary>
    /// <param name="straight">The straightened coordinates.</param>
    /// <param name="point">Receives the unknowns.</param>
    /// <param name="logStretch">The logarithm of the volume that a unit of the coordinates takes up there, less a constant.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Restore(ReadOnlySpan<double> straight, Span<double> point, out double logStretch)
    {
        Span<double> values = stackalloc double[monomials.Count];
        logStretch = 0;
        for (int k = 0; k < order.Length; k++)
        {
            var (i, mean, sd) = order[k];
            double standard = straight[k] + Bend(k, values),
                coordinate = mean + (sd * standard);
            if (!axes[i].Allows(point[i] = axes[i].Value(coordinate)))
                return false;
            logStretch += axes[i].IsLog ? coordinate : 0;
            if (k < lastBent)
                monomials.Extend(values, k, standard);
        }

        return true;
    }

    public double LogStretch(IEnumerable<double> point) =>
        axes.Zip(point, (axis, value) => Math.Log(axis.Stretch(value))).Sum();

    private double Bend(int k, ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var (monomial, coefficient) in bends[k])
            sum += coefficient * values[monomial];
        return sum;
    }
}
