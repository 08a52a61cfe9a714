using System.Text.Json.Nodes;
using ColorCode;
using Epident.Cli.Running;
using Epident.Display;
using Epident.Hosting;

namespace Epident.Cli.Pages;

/// <summary>An executed notebook as a page that needs no network.</summary>
internal static class NotebookPage
{
    public const string QuickBanner =
        "<p class=\"banner\"><strong>Quick run.</strong> This page was computed with fewer replicates, so its random results are rougher. Run without <code>--quick</code> for the full size.</p>";

    public static string Render(NotebookFile notebook, string pageFolder)
    {
        var prose = new Prose(notebook.Cells);
        prose.Relink(Path.GetDirectoryName(notebook.Path)!, pageFolder);
        var cells = notebook.Cells.Select(cell =>
            cell.Kind switch
            {
                "markdown" => $"<div class=\"prose\">{prose.HtmlOf(cell)}</div>",
                "code" when string.IsNullOrWhiteSpace(cell.Source) => "",
                "code" =>
                    $"<div class=\"code\">{Highlight(cell.Source)}</div>{string.Concat(cell.Outputs.Select(Output))}",
                _ => $"<pre>{Html.Escape(cell.Source)}</pre>",
            }
        );
        return PageFrame.Around(
            prose.Title ?? notebook.Name,
            $"""
            <nav aria-label="Contents">
            <p>{PageFrame.Link("index.html", "All notebooks")} · {PageFrame.Link(
                notebook.Name + ".ipynb",
                ".ipynb"
            )}</p>
            {prose.Contents}
            </nav>
            <main>
            {(notebook.IsQuick ? QuickBanner : "")}
            {string.Join('\n', cells)}
            </main>
            <script src="{PageFrame.ScriptFile}"></script>
            """
        );
    }

    /// <summary>C# as coloured HTML. ColorCode predates raw strings, in which models are written, so those are marked here.</summary>
    public static string Highlight(string code)
    {
        const string Quotes = "\"\"\"";
        static string Coloured(string part)
        {
            string html = new HtmlClassFormatter().GetHtmlString(part, Languages.CSharp);
            int start = html.IndexOf('\n', html.IndexOf("<pre>", StringComparison.Ordinal)) + 1;
            return html[start..(html.LastIndexOf("</pre>", StringComparison.Ordinal) - Environment.NewLine.Length)];
        }

        string[] parts = code.TrimEnd().Split(Quotes);
        var spans =
            parts.Length % 2 == 0
                ? [Coloured(code)]
                : parts.Select(
                    (part, index) =>
                        index % 2 == 0
                            ? Coloured(part)
                            : $"<span class=\"string\">{Html.Escape(Quotes + part + Quotes)}</span>"
                );
        return $"<pre><code>{string.Concat(spans)}</code></pre>";
    }

    private static string Output(JsonObject output)
    {
        string? Data(string type) => output["data"]?[type] is { } value ? NotebookFile.Text(value) : null;

        string html = Data("text/html")
            ?? Data("image/svg+xml")
            ?? (
                Data("image/png") is { } png
                    ? $"<img alt=\"The cell's output\" src=\"data:image/png;base64,{Html.Escape(png)}\">"
                : Data("text/markdown") is { } markdown ? Prose.Render(markdown)
                : $"<pre>{Html.Escape(Data("text/plain") ?? NotebookFile.Text(output["text"]))}</pre>"
            );
        return html.Length == 0 || html.Contains(PageAssets.Marker) ? "" : $"<div class=\"output\">{html}</div>";
    }
}
