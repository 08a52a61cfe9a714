using Epident.Display;
using Epident.Tidy;
using Microsoft.Data.Analysis;

namespace Epident;

public static partial class Frames
{
    // Past this, a table would make its page slow, and nobody reads it through.
    private const int MostRowsShown = 1000;

    /// <summary>The table with all its rows.</summary>
    /// <param name="frame">The table.</param>
    /// <param name="caption">A line above it.</param>
    /// <param name="good">A condition that shades each row as good or bad.</param>
    /// <param name="tabs">A table for each value of these columns, chosen from a list.</param>
    public static View Show(this DataFrame frame, string? caption = null, string? good = null, ColumnNames? tabs = null)
    {
        var rows = Rows.Of(frame);
        string[] split = ColumnNames.Of(tabs);
        rows.Require(split);
        View TableOf(Rows some) => Listed(some.Only(some.Names.Except(split)), caption, Shades(some, good));
        var view =
            split.Length == 0 || rows.Count == 0
                ? TableOf(rows)
                : Tabs.Of(rows.Groups(split), tab => tab.KeyOf(split).Label, TableOf);
        return View.Of(view, View.Warnings(Failures(frame))).Holding(() => frame);
    }

    /// <summary>A grid with one row of the frame in each cell. Rows and columns come in the order in which they are first met.</summary>
    /// <param name="frame">The table.</param>
    /// <param name="rows">The columns whose values head the rows.</param>
    /// <param name="columns">The columns whose values head the columns.</param>
    /// <param name="values">A column or a formula for the cells, such as <c>"'{covers} of {sets}'"</c>.</param>
    /// <param name="caption">A line above the grid.</param>
    /// <param name="good">A condition that shades each cell as good or bad.</param>
    public static View Pivot(
        this DataFrame frame,
        ColumnNames rows,
        ColumnNames columns,
        string values,
        string? caption = null,
        string? good = null
    )
    {
        var table = Rows.Of(frame);
        var grid = new CrossTable(table, [.. rows], [.. columns]);
        var cells = Formula.Column(values, table);
        var shades = Shades(table, good);
        TableCell Cell(int row) => row < 0 ? default : new TableCell(cells[row], shades(row));
        TableCell[] Line(int line) =>
            [
                .. rows.Select(name => new TableCell(grid.Headings[name][line])),
                .. grid.Columns.Values.Select(column => Cell(column[line])),
            ];
        var view = TableView.Of(
            caption,
            [.. rows, .. grid.Columns.Keys.Select(heading => heading.Label)],
            [.. Enumerable.Range(0, grid.Headings.Count).Select(Line)]
        );
        return View.Of(view, View.Warnings(Failures(frame)));
    }

    private static View Listed(Rows rows, string? caption, Func<int, bool?> shades)
    {
        int shown = Math.Min(rows.Count, MostRowsShown);
        TableCell[] Line(int row) => [.. rows.Names.Select(name => new TableCell(rows[name][row], shades(row)))];
        var table = TableView.Of(caption, rows.Names, [.. Enumerable.Range(0, shown).Select(Line)]);
        string[] notes =
            shown < rows.Count ? [$"The first {shown} of {rows.Count} rows. SaveCsv writes them all."] : [];
        return View.Of(table, View.Notes(notes));
    }

    private static Func<int, bool?> Shades(Rows rows, string? good)
    {
        var holds = good is null ? null : Formula.Condition(good, rows);
        return row => (bool?)holds?[row];
    }
}
