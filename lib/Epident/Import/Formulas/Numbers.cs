using System.Globalization;

namespace Epident.Import;

internal static class Numbers
{
    /// <summary>A number as SBML or PEtab writes it, which may be infinite or NaN, or null for any other text.</summary>
    public static double? Parse(string text) =>
        text.Trim().ToUpperInvariant() switch
        {
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            var other => double.TryParse(other, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                ? value
                : null,
        };
}
