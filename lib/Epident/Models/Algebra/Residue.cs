using System.Globalization;

namespace Epident.Models;

/// <summary>A number modulo the prime 2⁶¹ − 1, where arithmetic has no rounding and no scale.</summary>
internal readonly record struct Residue(ulong Value)
{
    private const ulong Prime = (1UL << 61) - 1;

    // A longer decimal may be a fraction such as 1/3, written out to the last digit.
    private const int LongestTypedDecimal = 14,
        LargestDenominator = 1_000_000;

    public static Residue Zero => new(0);

    public static Residue One => new(1);

    public static Residue operator +(Residue a, Residue b) => new((a.Value + b.Value) % Prime);

    public static Residue operator -(Residue a, Residue b) => new((a.Value + Prime - b.Value) % Prime);

    public static Residue operator *(Residue a, Residue b)
    {
        ulong high = Math.BigMul(a.Value, b.Value, out ulong low);
        return new(((low & Prime) + ((high << 3) | (low >> 61))) % Prime);
    }

    public static Residue operator /(Residue a, Residue b) => a * b.Power((long)Prime - 2);

    public static Residue Draw(Random random) => new((ulong)random.NextInt64(1, (long)Prime));

    /// <summary>The decimal or the simple fraction that a finite number stands for, so that 0.9 + 0.1 is 1.</summary>
    public static Residue Of(double number)
    {
        if (number < 0)
            return Zero - Of(-number);

        string[] parts = number.ToString("R", CultureInfo.InvariantCulture).Split('E');
        string digits = parts[0].Replace(".", "", StringComparison.Ordinal);
        if (digits.Trim('0').Length > LongestTypedDecimal && AsFraction(number) is { } fraction)
            return fraction;

        int point = parts[0].IndexOf('.', StringComparison.Ordinal);
        int decimals = point < 0 ? 0 : digits.Length - point;
        int exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        var whole = new Residue(ulong.Parse(digits.TrimStart('-'), CultureInfo.InvariantCulture) % Prime);
        return whole * new Residue(10).Power(exponent - decimals);
    }

    public Residue Power(long exponent)
    {
        if (exponent < 0)
            return One / Power(-exponent);
        var result = One;
        for (var square = this; exponent > 0; exponent >>= 1, square *= square)
        {
            if ((exponent & 1) == 1)
                result *= square;
        }

        return result;
    }

    // Tries the denominators of the number's continued fraction.
    private static Residue? AsFraction(double number)
    {
        double previous = 0;
        double denominator = 1;
        double rest = number;
        while (denominator <= LargestDenominator && number < LargestDenominator)
        {
            double numerator = Math.Round(number * denominator);
            if (Math.Abs((numerator / denominator) - number) <= 4e-16 * number)
                return new Residue((ulong)numerator) / new Residue((ulong)denominator);
            rest = 1 / (rest - Math.Floor(rest));
            double next = (Math.Floor(rest) * denominator) + previous;
            previous = denominator;
            denominator = next;
        }

        return null;
    }
}
