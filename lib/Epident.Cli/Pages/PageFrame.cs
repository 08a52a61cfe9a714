using Epident.Display;
using Epident.Hosting;

namespace Epident.Cli.Pages;

/// <summary>What every page has around its content.</summary>
internal static class PageFrame
{
    public const string StyleFile = "epident.css";
    public const string ScriptFile = PageAssets.BundleFile;

    public static string Style => PageAssets.Resource(typeof(PageFrame).Assembly, "page.css") + PageAssets.Style;

    private static string Script => PageAssets.PlotlyScript + PageAssets.Script;

    /// <summary>A page that shares its style sheet and its script with the others in its folder.</summary>
    public static string Around(string title, string body) =>
        Frame(
            title,
            $"<link rel=\"stylesheet\" href=\"{StyleFile}\">",
            $"{body}\n<script src=\"{ScriptFile}\"></script>"
        );

    /// <summary>A page that needs no other file.</summary>
    public static string Alone(string title, string body) =>
        Frame(title, $"<style>{Style}</style>", $"{body}\n<script>{Script}</script>");

    public static string Link(string file, string html) =>
        $"<a href=\"{Html.Escape(Uri.EscapeDataString(file))}\">{html}</a>";

    private static string Frame(string title, string style, string body) =>
        $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html.Escape(title)}</title>
            <link rel="icon" href="data:,">
            {style}
            </head>
            <body>
            {body}
            </body>
            </html>

            """;
}
