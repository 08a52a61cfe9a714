using Epident.Display;

namespace Epident;

/// <summary>Shows charts, tables or results side by side.</summary>
public static class Grid
{
    /// <summary>The items in rows of <paramref name="columns"/>, or of fewer on a narrow screen.</summary>
    public static View Of(IEnumerable<object?> items, int columns = 2)
    {
        if (columns < 1)
            throw new InputException($"A grid needs at least one column, not {columns}.");
        var views = items.Select(Views.Of).ToList();
        return new View(
            $"<div class=\"ep-grid\" style=\"--columns:{columns}\">{string.Concat(views.Select(view => $"<div>{view.Html}</div>"))}</div>",
            string.Join("\n\n", views.Select(view => view.Text))
        );
    }
}
