using System.Text.Json;
using Epident.Display;

namespace Epident.Hosting;

/// <summary>A view as a notebook's output, which must hold up in an editor that we do not control.</summary>
internal static class LiveOutput
{
    // What follows this mark is for editors alone.
    private const string Extras = "<!--ep-live-->";

    // JupyterLab 4 strips the attribute and keeps the style, and Jupyter Notebook 6 does the reverse.
    private const string HiddenStart = "<div class=\"ep-rich\" hidden style=\"display:none\">";
    private const string HiddenEnd = "</div>";

    // Jupyter strips this from a notebook that is not trusted, and so shows the plain form in place of the rich one.
    private const string ShowRichForm =
        "<style>div.ep-rich { display: block !important; } .ep-plain { display: none !important; }</style>";

    // Without trust, a diagram or a formula falls apart into loose letters, and a list of tabs does nothing.
    private static readonly string[] NeedsTrust = ["<svg", "<math", "<select"];

    /// <param name="view">What to show.</param>
    /// <param name="bundle">The address of <see cref="PageAssets.Bundle"/> from the notebook's folder, if it has one.</param>
    public static string Of(View view, string? bundle)
    {
        string html = Html.Output(view.Html);
        if (html.Length == 0)
            return "";
        string loader = bundle is null ? "" : Loader(bundle);
        if (!NeedsTrust.Any(html.Contains))
            return html + Extras + loader;

        string plain = $"<pre class=\"ep-plain tex2jax_ignore mathjax_ignore\">{Html.Escape(view.Text)}</pre>";
        return HiddenStart + html + HiddenEnd + Extras + ShowRichForm + plain + loader;
    }

    /// <summary>An output without what only an editor needs. Any other HTML is returned as it is.</summary>
    public static string ForPage(string output)
    {
        int extras = output.LastIndexOf(Extras, StringComparison.Ordinal);
        if (extras < 0 || !output.StartsWith("<div class=\"ep", StringComparison.Ordinal))
            return output;
        return output.StartsWith(HiddenStart, StringComparison.Ordinal)
            ? output[HiddenStart.Length..(extras - HiddenEnd.Length)]
            : output[..extras];
    }

    // VS Code puts an output on its page only when that is scrolled to, so the first cell's may never arrive.
    // It does let an output load a file of the open folder.
    private static string Loader(string bundle) =>
        "<script>if (document.body.dataset.vscodeThemeKind && !window.epident && !window.epidentAsked) { "
        + "window.epidentAsked = true; "
        + $"document.head.appendChild(document.createElement('script')).src = {JsonSerializer.Serialize(bundle)}; "
        + "}</script>";
}
