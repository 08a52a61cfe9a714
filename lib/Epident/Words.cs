using System.Globalization;
using System.Text.Json;

namespace Epident;

/// <summary>Parts of the sentences that results say about themselves, the same in every culture.</summary>
internal static class Words
{
    private const int MostNamed = 6;
    private const double SmallestPlain = 1e-4,
        LargestPlain = 1e9;

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string last = "and") =>
        items.ToList() switch
        {
            { Count: > MostNamed } all => $"{string.Join(", ", all[..MostNamed])} and {all.Count - MostNamed} more",
            [_, _, ..] all => $"{string.Join(", ", all[..^1])} {last} {all[^1]}",
            var few => string.Concat(few),
        };

    public static string Of(Enum value) =>
        JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString()).Replace('-', ' ');

    /// <summary>
    /// The one format of numbers for readers: so many significant digits, but every digit before the point, and an exponent
    /// only where there would be a long run of zeros.
    /// </summary>
    public static string Number(double value, int digits = 4)
    {
        if (double.IsNaN(value))
            return "–";
        if (double.IsInfinity(value))
            return value > 0 ? "∞" : "-∞";
        if (value == 0)
            return "0";

        // Judged after rounding, or 0.000099999 would show as 1e-4 beside 0.0001.
        string withExponent = value.ToString($"0.{new string('#', digits - 1)}e0", CultureInfo.InvariantCulture);
        double size = Math.Abs(double.Parse(withExponent, CultureInfo.InvariantCulture));
        if (size < SmallestPlain || size >= LargestPlain)
            return withExponent;
        int decimals = Math.Max(digits - 1 - (int)Math.Floor(Math.Log10(size)), 0);
        return value.ToString($"0.{new string('#', decimals)}", CultureInfo.InvariantCulture);
    }

    /// <summary>A fraction as "±12%".</summary>
    public static string Margin(double fraction) =>
        fraction < 1000 ? $"±{Number(100 * fraction, digits: 2)}%" : "no useful precision";
}
