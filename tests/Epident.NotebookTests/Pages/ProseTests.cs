using Epident.Cli.Pages;
using Epident.Cli.Running;

namespace Epident.NotebookTests;

public sealed class ProseTests
{
    [Theory]
    [InlineData("<script>alert(1)</script>", "&lt;script&gt;", "<script")]
    [InlineData("a <img src=x onerror=y> b", "&lt;img", "<img")]
    [InlineData("<details ontoggle=\"x\">", "&lt;details", "<details")]
    [InlineData("<details><summary>Why?</summary>\n\n**So.**\n\n</details>", "<details><summary>Why?</summary>", "**")]
    [InlineData("<details><summary>Is $R_0$ **known**?</summary>\nYes.\n</details>", "<strong>known</strong>", "$")]
    [InlineData("[a](javascript:alert(1))", "href=\"#\"", "javascript")]
    [InlineData("<javascript:alert(1)>", "javascript", "href")]
    [InlineData("![a](https://example.org/a.png)", "<a href", "<img")]
    [InlineData("[answers](solutions/02-next.ipynb)", "solutions-02-next.html", "ipynb")]
    [InlineData("[next](02-next.ipynb#fit)", "02-next.html#fit", "ipynb")]
    [InlineData("Then\n$$a_1 +\nb_1$$\nfollows.", "display=\"block\"", "$")]
    [InlineData("The $i$th of $n$-fold ($x$), $a$/$b$.", "<mi>i</mi>", "$")]
    [InlineData("It costs $5 or $6.", "$5 or $6", "<math")]
    [InlineData("```\n$$a$$\n```", "$$a$$", "<math")]
    public void RendersMarkdownAndKeepsHtmlAsText(string markdown, string present, string absent)
    {
        string html = Prose.Render(markdown);
        Assert.Contains(present, html);
        Assert.DoesNotContain(absent, html);
    }

    [Fact]
    public void HeadingsGetDistinctAnchorsAcrossCells()
    {
        var prose = new Prose([
            new NotebookCell(1, "markdown", "# Fits & *tests*\n## Try it", []),
            new NotebookCell(2, "markdown", "## Try it", []),
        ]);
        Assert.Equal("Fits & tests", prose.Title);
        Assert.Equal(["fits-tests", "try-it", "try-it-2"], prose.Headings.Select(heading => heading.Id));
    }

    [Fact]
    public void ALinkToANearbyFileWorksFromThePagesFolder()
    {
        using var scratch = new Scratch();
        scratch.Write("docs/my notes.md", "");
        Directory.CreateDirectory(scratch["notebooks"]);
        var cell = new NotebookCell(1, "markdown", "[a](../docs/my%20notes.md#top) [b](02-next.ipynb) [c](#here)", []);
        var prose = new Prose([cell]);

        prose.Relink(scratch["notebooks"], scratch["artifacts/pages"]);

        Assert.Matches("\"../../docs/my%20notes.md#top\".*\"02-next.html\".*\"#here\"", prose.HtmlOf(cell));
    }

    [Fact]
    public void HighlightingKeepsTheCode()
    {
        const string Code = "var m = Parse(\"\"\"\n  S -> I : b # if <new>\n  \"\"\"); // a & b\nint n = 1;";
        var html = System.Xml.Linq.XElement.Parse(
            NotebookPage.Highlight(Code),
            System.Xml.Linq.LoadOptions.PreserveWhitespace
        );
        Assert.Equal(Code, html.Value);
        Assert.Equal(
            ["var", "int"],
            html.Descendants("span")
                .Where(span => (string?)span.Attribute("class") == "keyword")
                .Select(span => span.Value)
        );
    }
}
