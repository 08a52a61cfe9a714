using System.Reflection;
using Epident.Tidy;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Makes, reshapes and shows tidy data frames, with the verbs of R's dplyr. No verb changes the frame that it is given.</summary>
public static partial class Frames
{
    private const long ByteLimit = 200_000_000;

    /// <summary>A CSV file with a header, such as a paper's published figures. For a series to fit, use <see cref="Observations.Read"/>.</summary>
    public static DataFrame Read(string path)
    {
        string text = TextFile.Read(path, ByteLimit);
        try
        {
            return Parse(text);
        }
        catch (InputException error)
        {
            throw new InputException($"Cannot read the table '{path}'. {error.Message}", error);
        }
    }

    /// <summary>
    /// A table with a header, its cells separated by commas, semicolons or tabs. A column holds numbers, true and false, or dates
    /// if all its cells do. An empty cell or NA is missing.
    /// </summary>
    public static DataFrame Parse(string text) => CsvTable.Parse(text).ToDataFrame();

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
}
