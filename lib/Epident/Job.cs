using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace Epident;

/// <summary>One long computation: its threads, its progress and its cancellation.</summary>
internal sealed class Job : IDisposable
{
    private const int MostThreads = 1024;
    private static readonly long ReportInterval = Stopwatch.Frequency / 5;

    private static readonly AsyncLocal<Func<RunControl>?> Enclosing = new();

    private readonly CancellationTokenSource stop;
    private readonly IProgress<double>? progress;
    private readonly double total;
    private long done;
    private long lastReport = Stopwatch.GetTimestamp();

    public Job(string title, long total, RunControl? control)
    {
        if (control?.Threads is < 1 or > MostThreads)
            throw new InputException(
                $"The number of threads must be between 1 and {MostThreads}, not {control.Threads}."
            );
        var host = Enclosing.Value?.Invoke() ?? Host?.Invoke(title);
        this.total = Math.Max(total, 1);
        Threads = control?.Threads ?? host?.Threads ?? Cores;
        progress = control?.Progress ?? host?.Progress;
        stop = CancellationTokenSource.CreateLinkedTokenSource(
            control?.Cancellation ?? default,
            host?.Cancellation ?? default
        );
        Cancellation = stop.Token;
    }

    /// <summary>Set by a notebook or the command line, so that a call with no control still shows progress and can be stopped.</summary>
    public static Func<string, RunControl?>? Host { get; set; }

    public int Threads { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>Not every cluster hides the cores that belong to other people's tasks.</summary>
    private static int Cores =>
        int.TryParse(Environment.GetEnvironmentVariable("SLURM_CPUS_PER_TASK"), out int given) && given > 0
            ? Math.Min(given, Environment.ProcessorCount)
            : Environment.ProcessorCount;

    /// <summary>Every job that <paramref name="work"/> starts, on any thread, is part of a larger one, and asks it in place of the host.</summary>
    public static void Enclose(Func<RunControl> control, Action work)
    {
        var outer = Enclosing.Value;
        Enclosing.Value = control;
        try
        {
            work();
        }
        finally
        {
            Enclosing.Value = outer;
        }
    }

    public void Advance(long steps)
    {
        long now = Stopwatch.GetTimestamp(),
            last = lastReport,
            count = Interlocked.Add(ref done, steps);
        if (now - last > ReportInterval && Interlocked.CompareExchange(ref lastReport, now, last) == last)
            progress?.Report(Math.Min(count / total, 1));
    }

    /// <summary>Runs the worker on up to <paramref name="useful"/> threads at once. The first to fail stops the others.</summary>
    public void Run(long useful, Action worker)
    {
        ExceptionDispatchInfo? failure = null;
        void Guarded()
        {
            try
            {
                worker();
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
                stop.Cancel();
            }
        }

        var others = Enumerable
            .Range(0, (int)Math.Clamp(useful, 1, Threads) - 1)
            .Select(_ => new Thread(Guarded) { IsBackground = true })
            .ToList();
        others.ForEach(thread => thread.Start());
        Guarded();
        others.ForEach(thread => thread.Join());
        failure?.Throw();
    }

    public void Dispose()
    {
        progress?.Report(1);
        stop.Dispose();
    }
}
