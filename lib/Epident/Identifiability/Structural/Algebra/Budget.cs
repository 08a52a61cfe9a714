using System.Diagnostics;

namespace Epident.Algebra;

/// <summary>A computation ran out of time or memory, or an attempt used up its steps.</summary>
internal sealed class OutOfBudgetException(string resource) : Exception(resource);

/// <summary>
/// What a computation may spend. Attempts are limited by counted steps, so that the route taken does not depend on the
/// machine; the clock only ever ends the whole.
/// </summary>
internal sealed class Budget(TimeSpan time, long bytes, CancellationToken cancellation, Action<TimeSpan>? report = null)
{
    public const string Steps = "steps",
        Time = "time";
    private const long StepsBetweenChecks = 100_000;

    private readonly long started = Stopwatch.GetTimestamp();
    private long spent;
    private long nextCheck;
    private long stepLimit = long.MaxValue;

    public long Spent => spent;

    public static Budget Unlimited() => new(TimeSpan.MaxValue, long.MaxValue, default);

    public void Spend(long steps)
    {
        spent += steps;
        if (spent > stepLimit)
            throw new OutOfBudgetException(Steps);
        if (spent < nextCheck)
            return;
        TimeLeft();
        nextCheck = spent + StepsBetweenChecks;
    }

    /// <summary>Runs work that counts no steps, and stops it when the time is up.</summary>
    public T Timed<T>(Func<CancellationToken, T> work)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter((int)Math.Min(TimeLeft().TotalMilliseconds, int.MaxValue));
        try
        {
            return work(stop.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new OutOfBudgetException(Time);
        }
    }

    /// <summary>Called before a structure grows to this size.</summary>
    public void Hold(long size)
    {
        if (size > bytes)
            throw new OutOfBudgetException("memory");
    }

    /// <summary>The attempt's result, or null if it needs more steps.</summary>
    public T? Try<T>(long steps, Func<T?> attempt)
        where T : class
    {
        long outer = stepLimit;
        stepLimit = steps < outer - spent ? spent + steps : outer;
        try
        {
            return attempt();
        }
        catch (OutOfBudgetException error) when (error.Message == Steps && spent <= outer)
        {
            return null;
        }
        finally
        {
            stepLimit = outer;
        }
    }

    /// <summary>Whether the work finished within these steps.</summary>
    public bool Attempt(long steps, Action work)
    {
        Action Run()
        {
            work();
            return work;
        }

        return Try(steps, Run) is not null;
    }

    private TimeSpan TimeLeft()
    {
        cancellation.ThrowIfCancellationRequested();
        var elapsed = Stopwatch.GetElapsedTime(started);
        report?.Invoke(elapsed);
        return elapsed < time ? time - elapsed : throw new OutOfBudgetException(Time);
    }
}
