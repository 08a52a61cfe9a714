using System.Runtime.InteropServices;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Epident.Hosting;

namespace Epident.Cli;

/// <summary>Standard error's messages and progress line, and Ctrl-C.</summary>
internal static class Terminal
{
    private static readonly CancellationTokenSource Stop = new();
    private static readonly List<PosixSignalRegistration> Signals = [];
    private static readonly JsonSerializerOptions Readable = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    // Not Console.Error, which a kernel takes over while a cell runs.
    private static readonly TextWriter Error = TextWriter.Synchronized(
        new StreamWriter(Console.OpenStandardError()) { AutoFlush = true }
    );

    private static readonly Lock Writing = new();
    private static readonly StatusLines Status = new(Error, CanRewriteLines ? Width : null, TimeProvider.System);

    public static CancellationToken Cancellation => Stop.Token;

    // Windows' old console prints escape codes as they are. Its newer terminals name themselves.
    private static bool CanRewriteLines =>
        !Console.IsErrorRedirected
        && Environment.GetEnvironmentVariable("TERM") != "dumb"
        && (!OperatingSystem.IsWindows() || IsSet("WT_SESSION") || IsSet("TERM_PROGRAM"));

    /// <summary>Makes every job of the library show its progress here, use these threads and stop on Ctrl-C.</summary>
    public static void Attach(int? threads)
    {
        foreach (var kind in new[] { PosixSignal.SIGINT, PosixSignal.SIGTERM })
        {
            // A second signal ends the process at once.
            Signals.Add(PosixSignalRegistration.Create(kind, signal =>
                {
                    signal.Cancel = !Stop.IsCancellationRequested;
                    Stop.Cancel();
                }));
        }

        ShowProgress(threads);
    }

    /// <summary>The same without the signals, for a program that Ctrl-C may simply end.</summary>
    public static void ShowProgress(int? threads)
    {
        var bar = new ProgressBar(view => ShowStatus(view.Text.Length == 0 ? [] : [view.Text]), TimeProvider.System);
        Job.Host = title => new RunControl
        {
            Threads = threads,
            Progress = bar.Begin(title),
            Cancellation = Cancellation,
        };
    }

    /// <summary>A line for the user that is no part of the command's result.</summary>
    public static void Say(string message)
    {
        lock (Writing)
            Status.Above(() => Error.WriteLine(message));
    }

    /// <summary>A line of the command's result, while progress may be showing.</summary>
    public static void Print(string line)
    {
        lock (Writing)
            Status.Above(() => Console.WriteLine(line));
    }

    /// <summary>Replaces the lines that say what is under way.</summary>
    public static void ShowStatus(IReadOnlyList<string> lines)
    {
        lock (Writing)
            Status.Show(lines);
    }

    public static string Json(JsonNode node) => node.ToJsonString(Readable);

    private static bool IsSet(string variable) => Environment.GetEnvironmentVariable(variable) is not null;

    // The width is that of standard output, which may be no terminal.
    private static int Width()
    {
        const int Usual = 80;
        const int Least = 20;
        return Console.IsOutputRedirected || Console.WindowWidth < Least ? Usual : Console.WindowWidth;
    }
}
