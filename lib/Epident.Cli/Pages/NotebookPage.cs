using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ColorCode;
using Epident.Cli.Running;
using Epident.Display;
using Epident.Hosting;

namespace Epident.Cli.Pages;

/// <summary>An executed notebook as a page that needs no network. It shows the results, and the code when asked.</summary>
internal static partial class NotebookPage
{
    public const string QuickBanner =
        "<p class=\"banner\"><strong>Quick run.</strong> This page was computed with fewer replicates, so its random results are rougher. Run without <code>--quick</code> for the full size.</p>";

    private const string ClaimsId = "ep-claims";

    public static string Render(NotebookFile notebook, string pageFolder)
    {
        string notebookFolder = Path.GetDirectoryName(notebook.Path)!;
        var prose = new Prose(notebook.Cells);
        prose.Relink(notebookFolder, pageFolder);
        var lastWithClaims = notebook.Cells.LastOrDefault(cell => cell.Html.SelectMany(Claims.Find).Any());
        string Content(NotebookCell cell)
        {
            if (cell.Kind == "markdown")
                return $"<div class=\"prose\">{prose.HtmlOf(cell)}</div>";
            if (!cell.IsCode)
                return $"<pre>{Html.Escape(cell.Source)}</pre>";
            string anchor = cell == lastWithClaims ? $"<a id=\"{ClaimsId}\"></a>" : "";
            return anchor + Code(cell.Source, notebookFolder) + string.Concat(cell.Outputs.Select(Output));
        }

        // The verdict on a paper follows the introduction, which is the prose before the first code.
        var parts = notebook.Cells.Select(Content).ToList();
        parts.Insert(notebook.Cells.TakeWhile(cell => !cell.IsCode).Count(), Verdict(notebook));
        string index = PageFrame.Link("index.html", "All notebooks");
        string executed = PageFrame.Link(notebook.Name + ".ipynb", ".ipynb");
        return PageFrame.Around(
            prose.Title ?? notebook.Name,
            $"""
            <nav aria-label="Contents">
            <p>{index} · {executed}</p>
            <p>{CodeSwitch(notebook)}</p>
            {prose.Contents}
            </nav>
            <main>
            {(notebook.IsQuick ? QuickBanner : "")}
            {string.Join('\n', parts)}
            </main>
            <script>{PageAssets.Resource(typeof(NotebookPage).Assembly, "page.js")}</script>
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

    // In worked solutions the code is the answer, so it starts unfolded.
    private static string CodeSwitch(NotebookFile notebook)
    {
        string state = notebook.Name.StartsWith(NotebookFinder.SolutionsPrefix, StringComparison.Ordinal)
            ? " checked"
            : "";
        return $"<label class=\"switch\"><input type=\"checkbox\" role=\"switch\" id=\"show-code\" autocomplete=\"off\"{state}> Show the code</label>";
    }

    private static string Verdict(NotebookFile notebook)
    {
        var counts = new ClaimCounts(notebook.Claims);
        return counts.Sentence is null
            ? ""
            : $"<div class=\"verdict\">{counts.Bar}<p>{Html.Escape(counts.Sentence)}. <a href=\"#{ClaimsId}\">See each claim</a></p></div>";
    }

    private static string Code(string source, string notebookFolder)
    {
        if (string.IsNullOrWhiteSpace(source))
            return "";

        // Only audits are shown, since another loaded file may hold what its owner would not publish.
        var audits = LoadedAudit()
            .Matches(source)
            .Select(match => match.Groups["path"].Value)
            .Where(path => File.Exists(Path.Combine(notebookFolder, path)))
            .Select(path => Folded(path, File.ReadAllText(Path.Combine(notebookFolder, path)), "audit"));
        string firstLine = source.Trim().Split('\n')[0].TrimEnd();
        return Folded(firstLine, source, "cell") + string.Concat(audits);
    }

    private static string Folded(string hint, string code, string kind) =>
        $"<details class=\"code {kind}\"><summary><span>{Html.Escape(hint)}</span></summary>{Highlight(code)}</details>";

    [GeneratedRegex("""^\s*#load\s+"(?<path>(?:\.\./)?audit/[^"/]+)["]""", RegexOptions.Multiline)]
    private static partial Regex LoadedAudit();

    private static string Output(JsonObject output)
    {
        string? Data(string type) => output["data"]?[type] is { } value ? NotebookFile.Text(value) : null;

        string Content()
        {
            if (Data("text/html") is { } markup)
                return markup.Contains(PageAssets.Marker) ? "" : LiveOutput.ForPage(markup);
            if (Data("image/svg+xml") is { } drawing)
                return drawing;
            if (Data("image/png") is { } png)
                return $"<img alt=\"The cell's output\" src=\"data:image/png;base64,{Html.Escape(png)}\">";
            if (Data("text/markdown") is { } markdown)
                return Prose.Render(markdown);
            return $"<pre>{Html.Escape(Data("text/plain") ?? NotebookFile.Text(output["text"]))}</pre>";
        }

        string html = Content();
        return html.Length == 0 ? "" : $"<div class=\"output\">{html}</div>";
    }
}
