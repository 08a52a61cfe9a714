using System.Globalization;
using System.Text.Json;

namespace Epident;

/// <summary>Parts of the sentences that results say about themselves, the same in every culture.</summary>
internal static class Words
{
    private const int MostNamed = 6;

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

    public static string Number(double value, int digits = 4) =>
        double.IsInfinity(value)
            ? (value > 0 ? "∞" : "−∞")
            : value
                .ToString(
                    Math.Abs(value) is >= 1e4 and < 1e9 && digits < 6 ? "F0" : $"g{digits}",
                    CultureInfo.InvariantCulture
                )
                .Replace("e-0", "e-")
                .Replace("e+0", "e")
                .Replace("e+", "e");

    /// <summary>A fraction as "±12%".</summary>
    public static string Margin(double fraction) =>
        !(fraction < 1000)
            ? "no useful precision"
            : $"±{(100 * fraction).ToString(fraction >= 0.1 ? "N0" : "g2", CultureInfo.InvariantCulture)}%";
}
