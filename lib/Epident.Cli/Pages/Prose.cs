using System.Text.RegularExpressions;
using Epident.Cli.Running;
using Epident.Display;
using Markdig;
using Markdig.Extensions.Mathematics;
using Markdig.Renderers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace Epident.Cli.Pages;

/// <summary>A notebook's Markdown as HTML. Raw HTML stays text, apart from bare details and summary tags; formulas become MathML.</summary>
internal sealed partial class Prose
{
    private static readonly MarkdownPipeline Pipeline = BuildPipeline();

    private readonly Dictionary<int, MarkdownDocument> documents;

    public Prose(IEnumerable<NotebookCell> cells)
    {
        documents = cells
            .Where(cell => cell.Kind == "markdown")
            .ToDictionary(cell => cell.Number, cell => Parse(cell.Source));
        var ids = new HashSet<string>();
        foreach (var heading in documents.Values.SelectMany(document => document.OfType<HeadingBlock>()))
        {
            string html = Links().Replace(Write(heading.Inline!), ""),
                text = System.Net.WebUtility.HtmlDecode(Tags().Replace(html, ""));
            string slug = NotInSlug().Replace(text.ToLowerInvariant(), "-").Trim('-'),
                id = slug;
            for (int copy = 2; id.Length == 0 || !ids.Add(id); copy++)
                id = $"{slug}-{copy}";
            heading.GetAttributes().Id = id;
            Headings.Add((heading.Level, id, html));
            Title ??= heading.Level == 1 ? text : null;
        }
    }

    public string? Title { get; }

    public List<(int Level, string Id, string Html)> Headings { get; } = [];

    /// <summary>The first paragraph, for the index.</summary>
    public string Opening =>
        documents.Values.SelectMany(document => document.OfType<ParagraphBlock>()).FirstOrDefault() is { } first
            ? Write(first)
            : "";

    /// <summary>A link to each section.</summary>
    public string Contents =>
        string.Join(
            '\n',
            Headings
                .Where(heading => heading.Level is 2 or 3)
                .Select(heading =>
                    $"<a class=\"level{heading.Level}\" href=\"#{Html.Escape(heading.Id)}\">{heading.Html}</a>"
                )
        );

    public static string Render(string markdown) => Write(Parse(markdown));

    public string HtmlOf(NotebookCell cell) => Write(documents[cell.Number]);

    /// <summary>Makes links to files near the notebook, such as the docs, work from the page's folder.</summary>
    public void Relink(string notebookFolder, string pageFolder)
    {
        foreach (var link in documents.Values.SelectMany(document => document.Descendants<LinkInline>()))
        {
            string[] parts = (link.Url ?? "").Split('#', 2);
            string target = Path.Combine(notebookFolder, Uri.UnescapeDataString(parts[0]));
            if (parts[0].Length == 0 || parts[0].StartsWith('/') || parts[0].Contains(':') || !Path.Exists(target))
                continue;
            string path = Path.GetRelativePath(pageFolder, target);
            parts[0] = Path.IsPathRooted(path)
                ? new Uri(path).AbsoluteUri
                : string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
            link.Url = string.Join('#', parts);
        }
    }

    private static MarkdownPipeline BuildPipeline()
    {
        var builder = new MarkdownPipelineBuilder().UsePipeTables().UseMathematics().UseAutoLinks();
        builder.InlineParsers.Add(new DollarMathParser());
        return builder.Build();
    }

    private static MarkdownDocument Parse(string markdown)
    {
        // Markdig wants the dollars of a displayed formula on lines of their own; Jupyter does not.
        var document = Markdown.Parse(
            DisplayedFormula()
                .Replace(markdown, match =>
                    match.Groups["tex"].Success ? $"$$\n{match.Groups["tex"].Value.Trim()}\n$$" : match.Value
                ),
            Pipeline
        );
        foreach (var link in document.Descendants<LinkInline>())
        {
            string url = link.Url ?? "";
            bool embedded = link.IsImage && url.StartsWith("data:image/", StringComparison.Ordinal);
            link.Url =
                !embedded && !SafeAddress().IsMatch(url)
                    ? "#"
                    : SiblingNotebook().Replace(url, match => $"{match.Groups[1].Value.Replace('/', '-')}.html");

            // A picture from elsewhere becomes a link to it, so that opening a page asks nothing of the network.
            link.IsImage &= embedded || !(url.Contains(':') || url.StartsWith("//", StringComparison.Ordinal));
        }

        foreach (
            var link in document.Descendants<AutolinkInline>().Where(link => !SafeAddress().IsMatch(link.Url)).ToList()
        )
            link.ReplaceBy(new LiteralInline(link.Url));
        return document;
    }

    private static string Write(MarkdownObject node)
    {
        using var text = new StringWriter();
        var renderer = new HtmlRenderer(text);
        Pipeline.Setup(renderer);
        renderer.ObjectRenderers.InsertRange(
            0,
            [
                new Writer<MathBlock>(math =>
                    $"<div class=\"formula\">{TexMath.Convert(math.Lines.ToString(), display: true)}</div>"
                ),
                new Writer<MathInline>(math =>
                    TexMath.Convert(math.Content.ToString(), display: math.DelimiterCount > 1)
                ),
                new Writer<HtmlBlock>(block => Block(block.Lines.ToString())),
                new Writer<HtmlInline>(inline => OnlyDetails(inline.Tag)),
                new Writer<FencedCodeBlock>(block =>
                    block.Info is "csharp" or "cs" or "c#"
                        ? $"<div class=\"code\">{NotebookPage.Highlight(block.Lines.ToString())}</div>"
                        : $"<div class=\"code\"><pre><code>{Html.Escape(block.Lines.ToString())}</code></pre></div>"
                ),
            ]
        );
        renderer.Render(node);
        return text.ToString();
    }

    // Markdown leaves a block that starts with a tag unread, but a summary may hold a formula. A leading character makes it a paragraph.
    private static string Block(string html)
    {
        const string Lead = "\u2060";
        var paragraphs = html.Split('\n').Select(line => Parse(Lead + line).OfType<ParagraphBlock>().First());
        return string.Join('\n', paragraphs.Select(paragraph => Write(paragraph.Inline!)[Lead.Length..]));
    }

    private static string OnlyDetails(string html) => EscapedDetails().Replace(Html.Escape(html), "<$1>");

    [GeneratedRegex("&lt;(/?(?:details|summary)|details open)&gt;")]
    private static partial Regex EscapedDetails();

    [GeneratedRegex(@"^```[\s\S]*?^```|^\$\$(?<tex>[^$]+)\$\$[ \t]*\r?$", RegexOptions.Multiline)]
    private static partial Regex DisplayedFormula();

    [GeneratedRegex(@"\A(?:https?:|mailto:|[^:]*\z)", RegexOptions.IgnoreCase)]
    private static partial Regex SafeAddress();

    [GeneratedRegex(@"\A(?:\.\.?/)?((?:solutions/)?[^/:]+)\.ipynb(?=#|\z)")]
    private static partial Regex SiblingNotebook();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex Tags();

    [GeneratedRegex("</?a(?: [^>]*)?>")]
    private static partial Regex Links();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex NotInSlug();

    private sealed class Writer<T>(Func<T, string> html) : HtmlObjectRenderer<T>
        where T : MarkdownObject
    {
        protected override void Write(HtmlRenderer renderer, T obj) => renderer.Write(html(obj));
    }
}
