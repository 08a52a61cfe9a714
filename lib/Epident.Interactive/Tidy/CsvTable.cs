using System.Globalization;
using System.Text.RegularExpressions;
using Sylvan.Data.Csv;

namespace Epident.Tidy;

/// <summary>Reads a plain table: a header, and rows with as many cells.</summary>
internal static partial class CsvTable
{
    private const string Delimiters = ",;\t";

    public static Rows Parse(string text)
    {
        var (delimiter, lines) = Split(text);
        if (lines.Count == 0)
            throw new InputException("The table is empty. Its first line must name the columns.");
        string[] headers = lines[0];
        if (lines.Find(line => line.Length != headers.Length) is { } uneven)
            throw new InputException(
                $"The header names {headers.Length} columns, but this row has {uneven.Length}: {string.Join(", ", uneven)}"
            );

        // A spreadsheet separates cells by semicolons where the comma is the decimal mark. Between tabs, 1,234 may be either.
        var body = lines[1..];
        bool hasDecimalCommas = delimiter == ';' && body.SelectMany(line => line).Any(DecimalComma().IsMatch);
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = hasDecimalCommas ? "," : "." };

        var table = Rows.Blank(body.Count);
        foreach (var (column, name) in headers.Index())
        {
            // A spreadsheet can leave empty columns, most often after the last.
            if (lines.TrueForAll(line => line[column] == ""))
                continue;
            if (name.Length == 0 || table.Has(name))
                throw new InputException($"Column {column + 1} needs a name of its own, and is headed '{name}'.");
            table = table.With(name, Typed([.. body.Select(line => line[column])], numbers));
        }

        return table;
    }

    // Of the delimiters that split the header, the one that gives every row as many cells, or else the first.
    private static (char Delimiter, List<string[]> Lines) Split(string text)
    {
        var splits = Delimiters
            .Where(delimiter => delimiter == ',' || text.Contains(delimiter))
            .Select(delimiter => (Delimiter: delimiter, Lines: Fields(text, delimiter)))
            .ToList();
        var ofHeader = splits.FindAll(split => split.Lines is [{ Length: > 1 }, ..]);
        var even = ofHeader.Where(split => split.Lines.TrueForAll(line => line.Length == split.Lines[0].Length));
        return even.Concat(ofHeader).Concat(splits).First();
    }

    private static List<string[]> Fields(string text, char delimiter)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = delimiter,
            CsvStyle = CsvStyle.Lax,
        };
        using var reader = CsvDataReader.Create(new StringReader(text), options);
        List<string[]> lines = [];
        while (reader.Read())
            lines.Add([.. Enumerable.Range(0, reader.RowFieldCount).Select(field => reader.GetString(field).Trim())]);
        return lines.FindAll(line => line.Any(field => field.Length > 0));
    }

    private static Cells Typed(string[] fields, NumberFormatInfo numbers)
    {
        // A column of text keeps every cell as it was written, 007 included.
        var cells = Cells.Of(Array.ConvertAll(fields, field => Value(field, numbers)));
        return cells.Kind == CellKind.Text
            ? new Cells(Array.ConvertAll(fields, field => field == "" ? null : field))
            : cells;
    }

    private static object? Value(string field, NumberFormatInfo numbers)
    {
        if (field is "" or "NA")
            return null;
        if (field is "Inf" or "-Inf")
            return field is "Inf" ? double.PositiveInfinity : double.NegativeInfinity;

        // A table copied from a paper has the true minus sign.
        if (double.TryParse(field.Replace('−', '-'), NumberStyles.Float, numbers, out double number))
            return number;
        if (bool.TryParse(field, out bool truth))
            return truth;
        bool isDate = DateTime.TryParseExact(field, "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date);
        return isDate ? date : field;
    }

    [GeneratedRegex(@"\A[-−+]?\d+,\d+([eE][-+]?\d+)?\z")]
    private static partial Regex DecimalComma();
}
