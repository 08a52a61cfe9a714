using Epident.Cli.Running;
using Epident.Display;

namespace Epident.Cli.Pages;

internal static class IndexPage
{
    public static string Render(IEnumerable<NotebookFile> notebooks) =>
        PageFrame.Around(
            "Epident notebooks",
            $"""
            <main class="index">
            <h1>Epident notebooks</h1>
            <p>Can an epidemic model's parameters be learned from these data?</p>
            {string.Join('\n', notebooks.Select(Card))}
            <p>Every claim, published against computed, is in {PageFrame.Link("claims.json", "claims.json")}.</p>
            </main>
            """
        );

    private static string Card(NotebookFile notebook)
    {
        var prose = new Prose(notebook.Cells);
        string?[] facts = [notebook.Name, Site.Tally(notebook), notebook.IsQuick ? "quick run" : null];
        return $"<section class=\"card\"><h2>{PageFrame.Link(notebook.Name + ".html", Html.Escape(prose.Title ?? notebook.Name))}</h2>{prose.Opening}"
            + $"<p class=\"facts\">{Html.Escape(string.Join(" · ", facts.OfType<string>()))}</p></section>";
    }
}
