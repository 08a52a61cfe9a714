using System.Text;
using Epident.Cli.Running;
using Epident.Display;

namespace Epident.Cli.Scripts;

/// <summary>A script's prose, outputs and printed text, in the order in which they came.</summary>
internal sealed class PageParts
{
    private readonly Lock gate = new();
    private readonly List<NotebookCell> cells = [];
    private readonly StringBuilder printed = new();

    /// <summary>The source of a code cell is its output's HTML.</summary>
    public IReadOnlyList<NotebookCell> Cells
    {
        get
        {
            AddOutput("");
            lock (gate)
                return [.. cells];
        }
    }

    public void AddProse(string markdown) => Add("markdown", markdown);

    public void AddOutput(string html) => Add("code", Html.Output(html));

    public TextWriter Recording(TextWriter console) => new Recorder(this, console);

    private void Add(string kind, string source)
    {
        lock (gate)
        {
            if (printed.Length > 0)
                cells.Add(
                    new NotebookCell(cells.Count + 1, "code", $"<pre>{Html.Escape(printed.ToString())}</pre>", [])
                );
            printed.Clear();
            if (source.Length > 0)
                cells.Add(new NotebookCell(cells.Count + 1, kind, source, []));
        }
    }

    private sealed class Recorder(PageParts parts, TextWriter console) : TextWriter
    {
        public override Encoding Encoding => console.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(string? value)
        {
            console.Write(value);
            lock (parts.gate)
                parts.printed.Append(value);
        }
    }
}
