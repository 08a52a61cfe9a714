using System.Globalization;
using System.Numerics;

namespace Epident.Algebra;

/// <summary>A fraction with a positive denominator.</summary>
internal readonly record struct Rational(BigInteger Numerator, BigInteger Denominator)
{
    private const int TypedDigits = 15;

    public static implicit operator Rational(int value) => new(value, 1);

    /// <summary>
    /// The number that was meant: a short decimal as it was typed, and otherwise a simple fraction that rounds to the
    /// value.
    /// </summary>
    public static Rational Of(double value)
    {
        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int point = parts[0].IndexOf('.');
        int exponent =
            (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            - (point < 0 ? 0 : parts[0].Length - point - 1);
        var digits = BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture);
        var typed =
            exponent >= 0
                ? new Rational(digits * BigInteger.Pow(10, exponent), 1)
                : new Rational(digits, BigInteger.Pow(10, -exponent));
        return BigInteger.Abs(digits) < BigInteger.Pow(10, TypedDigits)
            ? typed
            : typed.Convergents().FirstOrDefault(near => near.ToDouble() == value, typed);
    }

    /// <summary>The fraction with this residue, if there is one so small that it is unlikely to be chance.</summary>
    public static Rational? Reconstruct(BigInteger residue, BigInteger modulus, int spareBits)
    {
        BigInteger remainder = modulus,
            next = residue,
            factor = 0,
            nextFactor = 1;
        while (!next.IsZero)
        {
            var quotient = BigInteger.DivRem(remainder, next, out var rest);
            if (quotient.GetBitLength() > spareBits)
                return new Rational(next * nextFactor.Sign, BigInteger.Abs(nextFactor));
            (remainder, next, factor, nextFactor) = (next, rest, nextFactor, factor - quotient * nextFactor);
        }

        return residue.IsZero ? (Rational)0 : null;
    }

    public long Bits => BigInteger.Abs(Numerator).GetBitLength() + Denominator.GetBitLength();

    public double ToDouble()
    {
        int shift = 80 - (int)(BigInteger.Abs(Numerator).GetBitLength() - Denominator.GetBitLength());
        var scaled = shift >= 0 ? (Numerator << shift) / Denominator : Numerator / (Denominator << -shift);
        return Math.ScaleB((double)(Int128)scaled, -shift);
    }

    private IEnumerable<Rational> Convergents()
    {
        BigInteger top = BigInteger.Abs(Numerator),
            bottom = Denominator;
        Rational before = new(0, 1),
            last = new(1, 0);
        while (!bottom.IsZero)
        {
            var quotient = BigInteger.DivRem(top, bottom, out var rest);
            (top, bottom) = (bottom, rest);
            (before, last) = (
                last,
                new(quotient * last.Numerator + before.Numerator, quotient * last.Denominator + before.Denominator)
            );
            yield return last with
            {
                Numerator = last.Numerator * Numerator.Sign,
            };
        }
    }
}
