using Epident.Cli.Running;
using Epident.Display;

namespace Epident.Cli.Pages;

/// <summary>A card for each notebook, with its worked solutions, and then the claims of all of them.</summary>
internal static class IndexPage
{
    public static string Render(IReadOnlyList<IndexEntry> entries)
    {
        IndexEntry? SolutionsOf(IndexEntry entry) =>
            entries.FirstOrDefault(other => other.Name == NotebookFinder.SolutionsPrefix + entry.Name);

        var attached = entries.Select(SolutionsOf).OfType<IndexEntry>();
        var cards = entries.Except(attached).Select(entry => Card(entry, SolutionsOf(entry)));
        return PageFrame.Around(
            "Epident notebooks",
            $"""
            <main class="index">
            <h1>Epident notebooks</h1>
            <p>Can an epidemic model's parameters be learned from these data?</p>
            {string.Join('\n', cards)}
            {AllClaims(entries)}
            </main>
            """
        );
    }

    private static string Card(IndexEntry entry, IndexEntry? solutions)
    {
        string page = entry.Name + ".html";
        var counts = new ClaimCounts(entry.Claims);
        string claims = counts.Sentence is null ? "" : $"{counts.Bar}<p>{Html.Escape(counts.Sentence)}.</p>";
        string picture = entry.Picture is null
            ? ""
            : $"<a class=\"cover\" href=\"{Uri.EscapeDataString(page)}\" tabindex=\"-1\" aria-hidden=\"true\">{Html.Output(entry.Picture)}</a>";
        string?[] facts =
        [
            Html.Escape(entry.Name),
            entry.IsQuick ? "quick run" : null,
            solutions is null ? null : PageFrame.Link(solutions.Name + ".html", "worked solutions"),
        ];
        return $"""
            <section class="card">{picture}<div>
            <h2>{PageFrame.Link(page, Html.Escape(entry.Title))}</h2>
            {entry.Opening}{claims}
            <p class="facts">{string.Join(" · ", facts.OfType<string>())}</p>
            </div></section>
            """;
    }

    private static string AllClaims(IReadOnlyList<IndexEntry> entries)
    {
        var counts = new ClaimCounts([.. entries.SelectMany(entry => entry.Claims)]);
        if (counts.Sentence is null)
            return "";
        return $"""
            <h2>The papers' claims</h2>
            {counts.Table}
            <p>Every claim, published against computed, is in {PageFrame.Link("claims.json", "claims.json")}.</p>
            """;
    }
}
