using System.Text;
using Epident.Tidy;
using Microsoft.Data.Analysis;

namespace Epident.Display;

/// <summary>A table's value, shaded as good or bad unless <paramref name="Good"/> is null.</summary>
internal readonly record struct TableCell(object? Value, bool? Good = null);

/// <summary>Lays out a table, as HTML and as aligned text.</summary>
internal static class TableView
{
    private const int ProseLength = 24;

    public static View Of(string? caption, IReadOnlyList<string> headers, IReadOnlyList<TableCell[]> rows)
    {
        bool[] numeric = [.. headers.Select((_, column) => rows.Any(row => ValueText.IsNumber(row[column].Value)))];
        var texts = rows.Select(row => Array.ConvertAll(row, cell => ValueText.Of(cell.Value))).ToList();

        var html = new StringBuilder("<div class=\"ep-scroll\"><table class=\"ep-table\"><thead><tr>");
        html.AppendJoin("", headers.Select((header, column) => Cell("th", header, numeric[column], null)))
            .Append("</tr></thead><tbody>");
        foreach (var (row, text) in rows.Zip(texts))
            html.Append("<tr>")
                .AppendJoin("", row.Select((cell, column) => Cell("td", text[column], numeric[column], cell.Good)))
                .Append("</tr>");
        html.Append("</tbody></table></div>");

        texts.Insert(0, [.. headers]);
        int[] widths = [.. headers.Select((_, column) => texts.Max(row => row[column].Length))];
        var lines = texts.Select(row =>
            string.Join(
                    "  ",
                    row.Select(
                        (text, column) => numeric[column] ? text.PadLeft(widths[column]) : text.PadRight(widths[column])
                    )
                )
                .TrimEnd()
        );
        return View.Of(
                caption is null ? null : View.Paragraph(caption, "ep-caption"),
                new View(html.ToString(), string.Join('\n', lines))
            )
            .Holding(() => AsFrame(headers, rows));
    }

    private static DataFrame AsFrame(IReadOnlyList<string> headers, IReadOnlyList<TableCell[]> rows)
    {
        var table = Rows.Blank(rows.Count);
        foreach (var (column, header) in headers.Index())
        {
            string name = header.Length == 0 || table.Has(header) ? $"{header} ({column + 1})".TrimStart() : header;
            table = table.With(name, Cells.Of([.. rows.Select(row => row[column].Value)]));
        }

        return table.ToDataFrame();
    }

    private static string Cell(string tag, string text, bool numeric, bool? good)
    {
        string style = (
            (
                text.Length > ProseLength ? "ep-prose"
                : numeric ? "ep-number"
                : ""
            )
            + good switch
            {
                true => " ep-good",
                false => " ep-bad",
                null => "",
            }
        ).Trim();
        return $"<{tag}{(style.Length > 0 ? $" class=\"{style}\"" : "")}>{Html.Escape(text)}</{tag}>";
    }
}
