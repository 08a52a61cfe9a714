namespace Epident.Identifiability;

/// <summary>What became of a case: its result, or why it has none.</summary>
internal sealed record Outcome(StudyCase Case, object? Result, string? Failure)
{
    /// <summary>How many outbreaks died out early while the case's own was drawn. Null if it has none.</summary>
    public int? DiedOut { get; init; }
}

/// <summary>Shares a study's cases between threads, under one progress bar.</summary>
internal static class CaseRunner
{
    /// <summary>Applies a method to every case that has not failed before.</summary>
    public static Outcome[] Run(Outcome[] before, Func<Outcome, object?> method, RunControl? control) =>
        RequireResult(Attempt(before, method, control));

    /// <summary>The same for some of a study's cases, which may well all fail.</summary>
    public static Outcome[] Attempt(Outcome[] before, Func<Outcome, object?> method, RunControl? control)
    {
        using var job = new Job("Study", before.Length, control);
        var after = new Outcome[before.Length];
        int taken = 0;
        int unfinished = before.Length;

        // A case has one thread, until fewer cases are left than there are threads.
        RunControl ForOneCase() =>
            new()
            {
                Threads = Math.Max(1, job.Threads / Math.Max(1, Volatile.Read(ref unfinished))),
                Progress = new Heartbeat(job),
                Cancellation = job.Cancellation,
            };

        void Work()
        {
            int next;
            while ((next = Interlocked.Increment(ref taken) - 1) < before.Length)
            {
                job.Cancellation.ThrowIfCancellationRequested();
                after[next] = Attempt(before[next], method);
                Interlocked.Decrement(ref unfinished);
                job.Advance(1);
            }
        }

        Job.Enclose(ForOneCase, () => job.Run(before.Length, Work));
        return after;
    }

    public static Outcome[] RequireResult(Outcome[] after)
    {
        if (Array.TrueForAll(after, outcome => outcome.Failure is not null))
        {
            var first = after[0];
            throw new InputException(
                after.Length == 1 ? first.Failure! : $"Every case failed. With {first.Case}: {first.Failure}"
            );
        }

        return after;
    }

    private static Outcome Attempt(Outcome before, Func<Outcome, object?> method)
    {
        if (before.Failure is not null)
            return before;
        var one = before.Case.Afresh();
        try
        {
            object? result = method(before with { Case = one });
            return new(one, result, null) { DiedOut = before.DiedOut ?? one.DiedOut };
        }
        catch (InputException error)
        {
            return new(one, null, error.Message) { DiedOut = before.DiedOut ?? one.DiedOut };
        }
    }

    /// <summary>Keeps the study's bar and its clock alive during a long case.</summary>
    private sealed class Heartbeat(Job study) : IProgress<double>
    {
        public void Report(double value) => study.Advance(0);
    }
}
