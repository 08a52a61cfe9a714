using System.Numerics;
using Epident.Algebra;

namespace Epident.StructuralAnalysis;

internal static class WholeNumbers
{
    private const int SpareBits = 18;

    /// <summary>
    /// Small whole numbers in the same proportions as these residues, the first that is not zero being positive.
    /// </summary>
    public static BigInteger[]? From(ulong[] residues)
    {
        ulong first = residues.First(residue => residue != 0);
        var fractions = residues
            .Select(residue => Rational.Reconstruct(Zp.Divide(residue, first), Zp.Prime, SpareBits))
            .OfType<Rational>()
            .ToList();
        var common = fractions.Aggregate(BigInteger.One, (lcm, fraction) =>
            lcm / BigInteger.GreatestCommonDivisor(lcm, fraction.Denominator) * fraction.Denominator
        );
        return fractions.Count < residues.Length
            ? null
            : [.. fractions.Select(fraction => fraction.Numerator * common / fraction.Denominator)];
    }
}

/// <summary>Writes a function in the model language, up to a constant factor.</summary>
internal static class FractionText
{
    /// <summary>The text, or null if a coefficient is too long to recover from its residue.</summary>
    public static string? Format(Fraction function, IReadOnlyList<string> names)
    {
        if (Sum(function.Numerator, names) is not { } top || Sum(function.Denominator, names) is not { } bottom)
            return null;
        return bottom == "1"
            ? top
            : $"{(function.Numerator.Length > 1 ? $"({top})" : top)}/{(bottom.AsSpan().ContainsAny('*', ' ') ? $"({bottom})" : bottom)}";
    }

    private static string? Sum(Term[] terms, IReadOnlyList<string> names)
    {
        if (WholeNumbers.From(Array.ConvertAll(terms, term => term.Coefficient)) is not { } coefficients)
            return null;
        return string.Concat(
            terms
                .Zip(coefficients)
                .OrderByDescending(pair => pair.Second.Sign)
                .Select(
                    (pair, i) =>
                    {
                        var size = BigInteger.Abs(pair.Second);
                        var powers = pair
                            .First.Factors.CountBy(factor => factor)
                            .Select(power => names[power.Key] + (power.Value > 1 ? $"^{power.Value}" : ""));
                        return (
                                i == 0 ? ""
                                : pair.Second < 0 ? " - "
                                : " + "
                            )
                            + string.Join(
                                '*',
                                size.IsOne && pair.First.Factors.Length > 0 ? powers : powers.Prepend($"{size}")
                            );
                    }
                )
        );
    }
}
