using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Tidy;

/// <summary>Text with formulas in braces, such as "{covers} of {sets}" or "{share:0%}". A doubled brace is a brace.</summary>
internal static partial class Braces
{
    public static Cells Fill(string text, Rows rows)
    {
        var parts = Part().Matches(text).Select(match => Compute(match, rows)).ToList();
        return new Cells([
            .. Operators.Places(parts).Select(row => string.Concat(parts.Select(part => part.Text(row)))),
        ]);
    }

    [GeneratedRegex(@"\{\{|\}\}|\{(?<formula>[^{}:]+)(:(?<format>[^{}]+))?\}|[^{}]+|.")]
    private static partial Regex Part();

    private static Cells Compute(Match part, Rows rows)
    {
        if (!part.Groups["formula"].Success)
            return new Cells([part.Value is "{{" or "}}" ? part.Value[..1] : part.Value]);
        var cells = Formula.Compute(part.Groups["formula"].Value, rows);
        if (!part.Groups["format"].Success)
            return cells;

        string format = part.Groups["format"].Value;
        object? Formatted(object? value) =>
            value is IFormattable known ? known.ToString(format, CultureInfo.InvariantCulture) : value;
        try
        {
            return Cells.Of([.. cells.Values().Select(Formatted)]);
        }
        catch (FormatException error)
        {
            throw new InputException($"'{format}' in {part.Value} is no format. Try 0.00 or 0%.", error);
        }
    }
}
