using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.RegularExpressions;
using Epident.Display;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Tables for notebooks. Numbers show four significant digits; pass a string for any other format.</summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first, required, parameter.")]
public static partial class Table
{
    /// <summary>A row for each item, and a column for each of its properties. <c>StandardError</c> is headed "Standard error".</summary>
    /// <param name="rows">Anonymous objects or records.</param>
    /// <param name="caption">A line above the table.</param>
    /// <param name="good">Shades a row as good or bad; null leaves it plain.</param>
    public static View Of<T>(IEnumerable<T> rows, string? caption = null, Func<T, bool?>? good = null)
    {
        var columns = PropertiesOf<T>();
        TableCell[] Cells(T row) =>
            [
                .. columns.Select(column =>
                    row is null ? default : new TableCell(column.GetValue(row), good?.Invoke(row))
                ),
            ];
        return TableView.Of(caption, [.. columns.Select(column => InWords(column.Name))], [.. rows.Select(Cells)]);
    }

    /// <summary>A data frame. A longer one than <paramref name="rows"/> shows its start and its end.</summary>
    public static View Of(DataFrame frame, string? caption = null, int rows = 30)
    {
        if (rows < 1)
            throw new InputException($"A table must show at least one row, not {rows}.");
        long count = frame.Rows.Count;
        int shown = (int)Math.Min(count, rows),
            tail = count > rows ? rows / 3 : 0;
        var cells = Enumerable
            .Range(0, shown)
            .Select(place => place < shown - tail ? place : count - shown + place)
            .Select(row => frame.Columns.Select(column => new TableCell(column[row])).ToArray())
            .ToList();
        if (count > rows)
            cells.Insert(shown - tail, [.. frame.Columns.Select(_ => new TableCell("⋮"))]);
        return View.Of(
                TableView.Of(caption, [.. frame.Columns.Select(column => column.Name)], cells),
                count > rows
                    ? View.Paragraph(
                        $"{shown} of {count} rows. Table.Of(frame, rows: {count}) shows them all.",
                        "ep-note"
                    )
                    : null
            )
            .Holding(() => frame);
    }

    /// <summary>A grid with one item in each cell. Rows and columns come in the order in which they are first met.</summary>
    /// <param name="items">At most one for each row and column.</param>
    /// <param name="row">An item's row heading.</param>
    /// <param name="column">An item's column heading.</param>
    /// <param name="cell">What to show for an item.</param>
    /// <param name="caption">A line above the table.</param>
    /// <param name="good">Shades a cell as good or bad; null leaves it plain.</param>
    /// <param name="corner">The heading above the row headings.</param>
    public static View Pivot<T>(
        IEnumerable<T> items,
        Func<T, object> row,
        Func<T, object> column,
        Func<T, object?> cell,
        string? caption = null,
        Func<T, bool?>? good = null,
        string corner = ""
    )
    {
        var cells = new OrderedDictionary<(object Row, object Column), TableCell>();
        foreach (var item in items)
        {
            if (!cells.TryAdd((row(item), column(item)), new TableCell(cell(item), good?.Invoke(item))))
                throw new InputException(
                    $"Two items fall in row '{ValueText.Of(row(item))}' and column '{ValueText.Of(column(item))}'. Filter the items, or put what tells them apart in a heading."
                );
        }

        var columns = cells.Keys.Select(key => key.Column).Distinct().ToList();
        TableCell[] Line(object heading) =>
            [new(heading), .. columns.Select(other => cells.GetValueOrDefault((heading, other)))];
        return TableView.Of(
            caption,
            [corner, .. columns.Select(ValueText.Of)],
            [.. cells.Keys.Select(key => key.Row).Distinct().Select(Line)]
        );
    }

    internal static List<PropertyInfo> PropertiesOf<T>()
    {
        var columns = typeof(T)
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.GetIndexParameters().Length == 0)
            .ToList();
        if (columns.Count == 0 || typeof(T) == typeof(string))
            throw new InputException(
                $"A table's columns are its rows' properties, and {typeof(T).Name} has none to show. Make rows like new {{ Name = name, Value = value }}."
            );
        return columns;
    }

    private static string InWords(string name) =>
        WordStart()
            .Replace(name, match =>
                " " + (match.Groups["word"].Success ? match.Value.ToLowerInvariant() : match.Value)
            );

    [GeneratedRegex("(?<=[a-z])(?:(?<word>[A-Z](?=[a-z]|[A-Z][a-z]))|[A-Z])|(?<=[A-Z0-9])(?<word>[A-Z])(?=[a-z])")]
    private static partial Regex WordStart();
}
