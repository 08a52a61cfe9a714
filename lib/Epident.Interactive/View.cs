using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Something ready to show, as a cell's last expression or inside <see cref="Tabs"/> or a <see cref="Grid"/>.</summary>
public sealed class View
{
    internal View(string html, string text) => (Html, Text) = (html, text);

    internal static View Empty { get; } = new("", "");

    internal string Html { get; }

    internal string Text { get; }

    /// <summary>The table behind it, with every row and digit, if it shows exactly one.</summary>
    internal Func<DataFrame>? Frame { get; private init; }

    /// <summary>Several things, one under another: results, charts, tables or sentences.</summary>
    public static View Of(params IEnumerable<object?> parts)
    {
        var views = parts.Select(Display.Views.Of).Where(view => view.Html.Length > 0).ToList();
        var frames = views.Select(view => view.Frame).OfType<Func<DataFrame>>().ToList();
        return new(string.Concat(views.Select(view => view.Html)), string.Join("\n\n", views.Select(view => view.Text)))
        {
            Frame = frames.Count == 1 ? frames[0] : null,
        };
    }

    /// <summary>Its plain-text form.</summary>
    public override string ToString() => Text;

    internal View Holding(Func<DataFrame> frame) => new(Html, Text) { Frame = frame };

    internal static View Paragraph(string text, string style = "ep-text") =>
        new($"<p class=\"{style}\">{Display.Html.Escape(text)}</p>", text);

    internal static View Notes(IEnumerable<string> notes) => Of(notes.Select(note => Paragraph(note, "ep-note")));

    /// <summary>A result's warnings, shown as such.</summary>
    public static View Warnings(IEnumerable<string> warnings) =>
        Of(warnings.Select(warning => Paragraph($"Warning: {warning}", "ep-warning")));
}
