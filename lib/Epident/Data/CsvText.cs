using System.Globalization;
using Microsoft.Data.Analysis;

namespace Epident.Data;

/// <summary>Writes CSV that reads back exactly, in any locale.</summary>
internal static class CsvText
{
    public static void Write(TextWriter writer, DataFrame frame)
    {
        void Line(IEnumerable<object?> values) => writer.Write(string.Join(',', values.Select(Cell)) + "\n");

        Line(frame.Columns.Select(column => column.Name));
        foreach (var row in frame.Rows)
            Line(row);
    }

    private static string Cell(object? value) =>
        value switch
        {
            null or double.NaN or float.NaN => "",
            double.PositiveInfinity or float.PositiveInfinity => "Inf",
            double.NegativeInfinity or float.NegativeInfinity => "-Inf",
            bool flag => flag ? "true" : "false",
            DateTime date => Wording.Iso(date),
            IFormattable number and not char => number.ToString(null, CultureInfo.InvariantCulture),
            _ => Text(value.ToString() ?? ""),
        };

    private static string Text(string text)
    {
        // A spreadsheet runs a cell that starts like a formula, quoted or not. An apostrophe keeps it text.
        if (text is ['\t' or '\r', ..] || text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.Any(",;\t\"\r\n".Contains) || text != text.Trim() ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
    }
}
