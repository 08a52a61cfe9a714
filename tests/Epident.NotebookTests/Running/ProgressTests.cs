using Epident.Cli;
using Epident.Cli.Running;

namespace Epident.NotebookTests;

public sealed class ProgressTests : IDisposable
{
    private const string Erase = "\e[1A\e[2K";

    private readonly Scratch scratch = new();
    private readonly StringWriter written = new() { NewLine = "\n" };
    private readonly ManualClock clock = new();

    public void Dispose()
    {
        scratch.Dispose();
        written.Dispose();
    }

    [Fact]
    public void EachRunningNotebookHasALineWithItsSectionAndShare()
    {
        var seir = NotebookFile.Read(
            scratch.WriteNotebook(
                "seir.ipynb",
                "# Title",
                "1",
                "# Part\n## *Noise* and $R_0$\n### Detail\n```\n# a comment\n```",
                "2",
                "3",
                "4"
            )
        );
        var bare = NotebookFile.Read(scratch.WriteNotebook("bare.ipynb", "1"));
        IReadOnlyList<string> shown = [];
        var progress = new RunProgress(lines => shown = lines);

        progress.Begin(bare)(new Position(0));
        progress.Begin(seir)(new Position(3, "Monte Carlo 40%"));
        Assert.Equal(["bare: 0% of cells", "seir: 75% of cells (Monte Carlo 40%), in \"Noise and R_0\""], shown);

        progress.End(seir);
        Assert.Equal(["bare: 0% of cells"], shown);
    }

    [Fact]
    public void ATerminalKeepsMessagesAboveTheLinesAndCutsALongOne()
    {
        var status = new StatusLines(written, () => 8, clock);

        status.Show(["one", "far too long"]);
        status.Above(() => written.WriteLine("said"));
        status.Show([]);

        Assert.Equal($"one\nfar to…\n{Erase}{Erase}said\none\nfar to…\n{Erase}{Erase}", written.ToString());
    }

    [Fact]
    public void ALogGetsOnlyNewLinesAndOnlyEveryTenSeconds()
    {
        var status = new StatusLines(written, width: null, clock);

        status.Show(["a 1"]);
        clock.Milliseconds = 10_000;
        status.Show(["a 2", "b 1"]);
        clock.Milliseconds = 19_000;
        status.Show(["a 3", "b 1"]);
        clock.Milliseconds = 20_000;
        status.Show(["a 4", "b 1"]);

        Assert.Equal("a 2\nb 1\na 4\n", written.ToString());
    }
}
