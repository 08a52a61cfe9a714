namespace Epident.Charts;

internal static class Labels
{
    /// <summary>Text that plotly.js shows as it is. Otherwise it reads tags, TeX between dollars and <c>%{…}</c> templates.</summary>
    public static string Plain(string text) =>
        text.Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("$", "&#36;")
            .Replace("%{", "&#37;{");
}
