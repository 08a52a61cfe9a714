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

    private static int drawnLength;
    private static long nextLogLine = Environment.TickCount64 + 10_000;

    public static CancellationToken Cancellation => Stop.Token;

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
        var bar = new ProgressBar(view => Draw(view.Text), TimeProvider.System);
        Job.Host = title => new RunControl
        {
            Threads = threads,
            Progress = bar.Begin(title),
            Cancellation = Cancellation,
        };
    }

    /// <summary>A line for the user that is no part of the command's result.</summary>
    public static void Say(string message) => Error.WriteLine(message);

    public static string Json(JsonNode node) => node.ToJsonString(Readable);

    // A terminal gets one line, rewritten; a log gets a line every ten seconds.
    private static void Draw(string text)
    {
        if (!Console.IsErrorRedirected)
        {
            text = text[..Math.Min(text.Length, 79)];
            Error.Write($"\r{text.PadRight(drawnLength)}\r");
            drawnLength = text.Length;
        }
        else if (text.Length > 0 && Environment.TickCount64 >= nextLogLine)
        {
            nextLogLine = Environment.TickCount64 + 10_000;
            Say(text);
        }
    }
}
