using System.Diagnostics;
using Epident.Cli.Pages;
using Epident.Cli.Scripts;

namespace Epident.Cli.Running;

/// <summary>How a notebook's run ended. One that ran can still have an error, if it cannot be written as a script.</summary>
internal sealed record RunOutcome(NotebookFile Notebook, double Seconds)
{
    public string? Page { get; init; }

    public string? Script { get; init; }

    public string? Error { get; init; }
}

/// <summary>Runs notebooks side by side, since each leaves all cores but one idle while it compiles a cell or draws.</summary>
internal sealed class NotebookRun(Site site, ScriptFolder? scripts, bool quick, int? threads)
{
    // Each kernel holds a compiler in memory, and long calls use every core by themselves.
    private const int MostAtOnce = 4;

    private readonly Lock writing = new();
    private readonly RunProgress progress = new(Terminal.ShowStatus);

    // Whoever limits the threads wants no more cores in use than that.
    private int AtOnce => threads is null ? Math.Min(Environment.ProcessorCount, MostAtOnce) : 1;

    /// <summary>Tells <paramref name="finished"/> of each notebook as it ends, one at a time. The result is in the given order.</summary>
    public async Task<RunOutcome[]> All(IReadOnlyList<NotebookFile> notebooks, Action<RunOutcome> finished)
    {
        var outcomes = new RunOutcome[notebooks.Count];
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = AtOnce,
            CancellationToken = Terminal.Cancellation,
        };
        await Parallel.ForEachAsync(notebooks.Index(), options, async (next, cancellation) =>
        {
            var outcome = await Execute(next.Item, cancellation);
            lock (writing)
            {
                outcomes[next.Index] = outcome.Error is null ? Write(outcome) : outcome;
                cancellation.ThrowIfCancellationRequested();
                finished(outcomes[next.Index]);
            }
        });
        return outcomes;
    }

    private async Task<RunOutcome> Execute(NotebookFile notebook, CancellationToken cancellation)
    {
        Terminal.Say($"Running {notebook.Name}");
        var clock = Stopwatch.StartNew();
        try
        {
            string? error = await KernelProcess.Execute(
                notebook,
                quick,
                threads,
                progress.Begin(notebook),
                cancellation
            );
            return new RunOutcome(notebook, Math.Round(clock.Elapsed.TotalSeconds, 1)) { Error = error };
        }
        finally
        {
            progress.End(notebook);
        }
    }

    private RunOutcome Write(RunOutcome outcome)
    {
        outcome = outcome with { Page = site.Add(outcome.Notebook) };
        try
        {
            return outcome with { Script = scripts?.Add(outcome.Notebook) };
        }
        catch (NotSupportedException error)
        {
            string name = outcome.Notebook.Name;
            return outcome with { Error = $"{name} ran, but cannot be written as a script. {error.Message}" };
        }
    }
}
