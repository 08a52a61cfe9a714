using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Epident.Cli.Commands;
using Epident.Hosting;

namespace Epident.Cli.Running;

/// <summary>
/// Runs each notebook in a process of its own, so that none sees another's state and a crash can be laid at a cell's door.
/// The cells go down standard input as JSON, and a line comes back for each, after any lines on its progress.
/// </summary>
internal static class KernelProcess
{
    // Tells an answer from whatever a cell's own child process may print.
    private const string AnswerMark = "\u001eepident ";

    /// <summary>Records the outputs in the notebook and returns null, or else says which cell failed and why.</summary>
    public static async Task<string?> Execute(
        NotebookFile notebook,
        bool quick,
        int? threads,
        Action<Position> report,
        CancellationToken cancellation
    )
    {
        cancellation.ThrowIfCancellationRequested();
        var cells = notebook.Cells.Where(cell => cell.IsCode).ToList();
        using var process = Process.Start(StartInfo(Path.GetDirectoryName(notebook.Path)!, quick, threads))!;
        try
        {
            await process.StandardInput.WriteAsync(JsonSerializer.Serialize(cells.Select(cell => cell.Source)));
            process.StandardInput.Close();
            var outputs = new List<JsonNode>();
            foreach (var cell in cells)
            {
                report(new Position(outputs.Count));
                var answer = await NextAnswer(process, job => report(new Position(outputs.Count, job)), cancellation);
                cancellation.ThrowIfCancellationRequested();
                if (answer is null)
                    return Failure(notebook, cell, $"The kernel ended with exit code {process.ExitCode}.");
                if ((string?)answer["error"] is { } error)
                    return Failure(notebook, cell, error);
                outputs.Add(answer["outputs"]!);
            }

            notebook.Record(outputs, quick);
            return null;
        }
        catch (IOException) when (cancellation.IsCancellationRequested)
        {
            // Ctrl-C reaches the child too, which may end before it has read its cells.
            throw new OperationCanceledException(cancellation);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
            await process.WaitForExitAsync(CancellationToken.None);
        }
    }

    /// <summary>The child's side.</summary>
    public static async Task Serve(int parent, int? threads)
    {
        // A parent that is killed outright cannot stop an endless cell.
        _ = Process
            .GetProcessById(parent)
            .WaitForExitAsync()
            .ContinueWith(_ => Environment.Exit(Program.Failure), TaskScheduler.Default);

        string[] cells = (await JsonSerializer.DeserializeAsync<string[]>(Console.OpenStandardInput()))!;
        using var answers = TextWriter.Synchronized(
            new StreamWriter(Console.OpenStandardOutput()) { AutoFlush = true }
        );
        void Send(JsonObject message) => answers.WriteLine($"\n{AnswerMark}{message.ToJsonString()}");

        Job.Host = title => new RunControl
        {
            Threads = threads,
            Progress = new JobReports(title, job => Send(new JsonObject { ["job"] = job })),
            Cancellation = Terminal.Cancellation,
        };
        using var runner = new CellRunner();
        foreach (var (index, code) in cells.Index())
        {
            var (outputs, error) = await runner.Run(code, index + 1);
            Send(new JsonObject { ["outputs"] = outputs, ["error"] = error });
            if (error is not null)
                return;
        }
    }

    private static string Failure(NotebookFile notebook, NotebookCell cell, string error)
    {
        string firstLine = cell.Source.Trim().Split('\n')[0].TrimEnd();
        return $"{notebook.Name} failed in cell {cell.Number}, which begins: {firstLine}\n{error}";
    }

    private static async Task<JsonNode?> NextAnswer(
        Process process,
        Action<string> reportJob,
        CancellationToken cancellation
    )
    {
        while (await process.StandardOutput.ReadLineAsync(cancellation).AsTask().WaitAsync(cancellation) is { } line)
        {
            if (!line.StartsWith(AnswerMark, StringComparison.Ordinal))
                continue;
            var message = JsonNode.Parse(line[AnswerMark.Length..])!;
            if ((string?)message["job"] is not { } job)
                return message;
            reportJob(job);
        }

        await process.WaitForExitAsync(cancellation);
        return null;
    }

    private static ProcessStartInfo StartInfo(string folder, bool quick, int? threads)
    {
        string host = Environment.ProcessPath!;
        string[] assembly =
            Path.GetFileNameWithoutExtension(host) == "dotnet" ? [typeof(KernelProcess).Assembly.Location] : [];
        string[] options = threads is null ? [] : [CommonOptions.Threads.Name, $"{threads}"];
        return new ProcessStartInfo(host, [.. assembly, ExecuteCommand.Name, $"{Environment.ProcessId}", .. options])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                [Notebook.QuickVariable] = quick ? "1" : "0",
                [KernelSetup.RunnerVariable] = "1",

                // By default the runtime would optimise much of the C# compiler, for the few dozen cells that it sees.
                ["DOTNET_TC_CallCountThreshold"] = "0x400",
            },
        };
    }

    // A job that is over before its first report is not worth a mention, and a cell may run thousands of those.
    private sealed class JobReports(string title, Action<string> send) : IProgress<double>
    {
        private bool mentioned;

        public void Report(double value)
        {
            if (value is > 0 and < 1)
            {
                mentioned = true;
                send($"{title} {(int)(100 * value)}%");
            }
            else if (mentioned)
            {
                send("");
            }
        }
    }
}
