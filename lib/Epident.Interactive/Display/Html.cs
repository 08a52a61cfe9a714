namespace Epident.Display;

internal static class Html
{
    /// <summary>Text that stays text, in an element or a quoted attribute.</summary>
    public static string Escape(string text) => InSingleQuotes(text).Replace("\"", "&quot;");

    /// <summary>For an attribute in single quotes, which leaves JSON's many double quotes as they are.</summary>
    public static string InSingleQuotes(string text) =>
        text.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("'", "&#39;");

    /// <summary>A cell's whole output. The last two classes keep Jupyter from reading dollar signs as TeX.</summary>
    public static string Output(string html) =>
        html.Length == 0 ? "" : $"<div class=\"ep tex2jax_ignore mathjax_ignore\">{html}</div>";
}
