using System.Collections;
using System.Reflection;
using Epident.Display;

namespace Epident.Cli.Scripts;

/// <summary>Shows any value without the kernel's formatters.</summary>
internal static class PlainView
{
    // As in the kernel, a sequence is cut short: it may be endless.
    private const int MostItems = 100;

    public static View Of(object? value)
    {
        if (value is null || HasView(value))
            return Views.Of(value);
        if (value is not IEnumerable sequence || value is string)
            return Preformatted(TextOf(value));

        var items = sequence.Cast<object?>().Take(MostItems + 1).ToList();
        var shown = items.Take(MostItems).ToList();
        return View.Of(
            shown.Exists(HasView) ? View.Of(shown) : AsTable(shown) ?? Preformatted(TextOf(shown)),
            items.Count > MostItems ? View.Notes([$"The first {MostItems} items."]) : null
        );
    }

    private static bool HasView(object? value) => Views.Types.Any(type => type.IsInstanceOfType(value));

    private static View? AsTable(List<object?> rows)
    {
        if (
            rows is not [not (null or IEnumerable or IFormattable or IConvertible) and var first, ..]
            || !rows.TrueForAll(first.GetType().IsInstanceOfType)
        )
            return null;
        var columns = first
            .GetType()
            .GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(column => column.GetIndexParameters().Length == 0)
            .ToList();
        return columns.Count == 0
            ? null
            : TableView.Of(
                null,
                [.. columns.Select(column => column.Name)],
                [.. rows.Select(row => columns.Select(column => new TableCell(column.GetValue(row))).ToArray())]
            );
    }

    private static string TextOf(object? value) =>
        value is IEnumerable items and not string
            ? $"[{string.Join(", ", items.Cast<object?>().Take(MostItems + 1).Select((item, index) => index < MostItems ? TextOf(item) : "…"))}]"
            : $"{value}";

    private static View Preformatted(string text) =>
        new($"<pre style=\"white-space: pre-wrap\">{Html.Escape(text)}</pre>", text);
}
