using Markdig;
using Markdig.Syntax;

namespace Epident.Cli.Running;

/// <summary>Where a running notebook is: in which of its code cells, and how far into a long call.</summary>
/// <param name="CellsDone">How many code cells have finished.</param>
/// <param name="Job">The long call under way and its share done, or nothing.</param>
internal readonly record struct Position(int CellsDone, string Job = "");

/// <summary>A line for each running notebook, with its section and its share done.</summary>
internal sealed class RunProgress(Action<IReadOnlyList<string>> show)
{
    private readonly Lock gate = new();
    private readonly SortedDictionary<string, string> lines = new(StringComparer.Ordinal);

    public Action<Position> Begin(NotebookFile notebook)
    {
        var sections = Sections(notebook);
        return position =>
        {
            // The section goes last, where a narrow terminal cuts the line.
            int percent = 100 * position.CellsDone / sections.Count;
            string job = position.Job.Length == 0 ? "" : $" ({position.Job})";
            string section = sections[position.CellsDone];
            string line = $"{notebook.Name}: {percent}% of cells{job}";
            Change(notebook, section.Length == 0 ? line : $"{line}, in \"{section}\"");
        };
    }

    public void End(NotebookFile notebook) => Change(notebook, null);

    // For each code cell, the last heading of the first two levels above it.
    private static List<string> Sections(NotebookFile notebook)
    {
        var sections = new List<string>();
        string section = "";
        foreach (var cell in notebook.Cells)
        {
            if (cell.IsCode)
                sections.Add(section);
            else if (cell.Kind == "markdown")
                section = LastHeading(cell.Source) ?? section;
        }

        return sections;
    }

    private static string? LastHeading(string markdown)
    {
        var heading = Markdown.Parse(markdown).OfType<HeadingBlock>().LastOrDefault(block => block.Level <= 2);
        if (heading is null)
            return null;
        string text = Markdown.ToPlainText(markdown.Substring(heading.Span.Start, heading.Span.Length));
        return string.Concat(text.Where(letter => letter is not ('$' or '\\') && !char.IsControl(letter)));
    }

    private void Change(NotebookFile notebook, string? line)
    {
        lock (gate)
        {
            if (line is null)
                lines.Remove(notebook.Name);
            else
                lines[notebook.Name] = line;
            show([.. lines.Values]);
        }
    }
}
