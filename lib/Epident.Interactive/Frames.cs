using System.Globalization;
using System.Reflection;
using Epident.Tidy;
using Microsoft.Data.Analysis;
using Sylvan.Data.Csv;

namespace Epident;

/// <summary>Makes, reshapes and shows tidy data frames, with the verbs of R's dplyr. No verb changes the frame that it is given.</summary>
public static partial class Frames
{
    /// <summary>A CSV file with a header, such as a paper's published figures. For a series to fit, use <see cref="Observations.Read"/>.</summary>
    public static DataFrame Read(string path)
    {
        try
        {
            return Parse(File.ReadAllText(path));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException or InputException)
        {
            throw new InputException($"Cannot read the table '{path}'. {error.Message}", error);
        }
    }

    /// <summary>A table written out as CSV with a header. A column holds numbers, true and false, or dates if all its cells do. An empty cell or NA is missing.</summary>
    public static DataFrame Parse(string text)
    {
        var lines = Fields(text);
        if (lines.Count == 0)
            throw new InputException("The table is empty. Its first line must name the columns.");
        string[] headers = lines[0];
        if (lines.Find(line => line.Length != headers.Length) is { } uneven)
            throw new InputException(
                $"The header names {headers.Length} columns, but this row has {uneven.Length}: {string.Join(", ", uneven)}"
            );

        var table = Rows.Blank(lines.Count - 1);
        foreach (var (column, name) in headers.Index())
        {
            if (name.Length == 0 || table.Has(name))
                throw new InputException($"Column {column + 1} needs a name of its own, and is headed '{name}'.");
            table = table.With(name, Typed([.. lines.Skip(1).Select(line => line[column])]));
        }

        return table.ToDataFrame();
    }

    /// <summary>A row for each record or anonymous object, and a column for each of its properties.</summary>
    public static DataFrame Of<T>(IEnumerable<T> rows)
    {
        var items = rows.ToList();
        var table = Rows.Blank(items.Count);
        foreach (PropertyInfo property in Table.PropertiesOf<T>())
            table = table.With(
                property.Name,
                Cells.Of(items.ConvertAll(item => item is null ? null : property.GetValue(item)))
            );
        return table.ToDataFrame();
    }

    /// <summary>A column for each name: <c>Frames.Of(("day", days), ("cases", cases))</c>.</summary>
    public static DataFrame Of(params (string Name, System.Collections.IEnumerable Values)[] columns)
    {
        Rows? table = null;
        foreach (var (name, values) in columns)
        {
            var cells = Cells.Of(values is string one ? [one] : [.. values.Cast<object?>()]);
            table ??= Rows.Blank(cells.Count);
            if (cells.Count != table.Count && values is not string)
                throw new InputException(
                    $"'{name}' has {cells.Count} values, but '{columns[0].Name}' has {table.Count}."
                );
            table = table.With(name, cells);
        }

        return (table ?? Rows.Blank(0)).ToDataFrame();
    }

    /// <summary>A column or a formula as numbers. A missing one is NaN.</summary>
    public static double[] Numbers(this DataFrame frame, string formula) =>
        Formula.Compute(formula, Rows.Of(frame)).Numbers($"'{formula}'");

    /// <summary>The one number that a formula gives, such as <c>"mean(error)"</c>, or that a column of one row holds.</summary>
    public static double Number(this DataFrame frame, string formula)
    {
        double[] numbers = frame.Numbers(formula);
        return numbers.Length == 1
            ? numbers[0]
            : throw new InputException(
                $"'{formula}' has {numbers.Length} values, not one. Filter the rows, or sum them up as in \"mean(x)\"."
            );
    }

    /// <summary>A column or a formula as a table would show it.</summary>
    public static string[] Texts(this DataFrame frame, string formula)
    {
        var cells = Formula.Compute(formula, Rows.Of(frame));
        return [.. Enumerable.Range(0, cells.Count).Select(cells.Text)];
    }

    private static List<string[]> Fields(string text)
    {
        var options = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = ',',
            CsvStyle = CsvStyle.Lax,
        };
        using var reader = CsvDataReader.Create(new StringReader(text), options);
        List<string[]> lines = [];
        while (reader.Read())
            lines.Add([.. Enumerable.Range(0, reader.RowFieldCount).Select(field => reader.GetString(field).Trim())]);
        return lines.FindAll(line => line.Any(field => field.Length > 0));
    }

    private static Cells Typed(string[] fields)
    {
        static object? Value(string field)
        {
            if (field is "" or "NA")
                return null;
            if (field is "Inf" or "-Inf")
                return field is "Inf" ? double.PositiveInfinity : double.NegativeInfinity;
            if (double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
                return number;
            if (bool.TryParse(field, out bool truth))
                return truth;
            bool isDate = DateTime.TryParseExact(
                field,
                "yyyy-MM-dd",
                CultureInfo.InvariantCulture,
                default,
                out var date
            );
            return isDate ? date : field;
        }

        // A column of text keeps every cell as it was written, 007 included.
        var cells = Cells.Of(Array.ConvertAll(fields, Value));
        return cells.Kind == CellKind.Text
            ? new Cells(Array.ConvertAll(fields, field => field == "" ? null : field))
            : cells;
    }
}
