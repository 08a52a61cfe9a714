using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Epident.Cli.Running;

namespace Epident.Cli.Pages;

/// <summary>What the index and <c>claims.json</c> need of an executed notebook. The opening and the picture are HTML.</summary>
internal sealed partial record IndexEntry(
    string Name,
    string Title,
    string Opening,
    string? Picture,
    IReadOnlyList<JsonObject> Claims,
    bool IsQuick
)
{
    /// <summary>The tag of the cell whose chart stands for the notebook.</summary>
    public const string CoverTag = "cover";

    public static IndexEntry Of(NotebookFile notebook)
    {
        var prose = new Prose(notebook.Cells);
        string title = prose.Title ?? notebook.Name;
        return new IndexEntry(
            notebook.Name,
            title,
            prose.Opening,
            PictureOf(notebook),
            notebook.Claims,
            notebook.IsQuick
        );
    }

    // The tagged cell's chart, or else the first chart, or else the first flow diagram.
    private static string? PictureOf(NotebookFile notebook)
    {
        var outputs = notebook
            .Cells.OrderByDescending(cell => cell.HasTag(CoverTag))
            .SelectMany(cell => cell.Html)
            .ToList();
        string? First(Regex pattern) =>
            outputs.Select(html => pattern.Match(html)).FirstOrDefault(match => match.Success)?.Value;

        return First(ChartStart()) is { } start ? $"{start}</div>" : First(Diagram());
    }

    [GeneratedRegex("<div class=\"ep-chart\" [^>]*>")]
    private static partial Regex ChartStart();

    [GeneratedRegex("<svg class=\"ep-flow\".*?</svg>", RegexOptions.Singleline)]
    private static partial Regex Diagram();
}
