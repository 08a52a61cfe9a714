using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>The time and memory that a user allows each question.</summary>
internal sealed class Allowance
{
    // Work that has no partial answer gets this long, however short the allowance.
    private const double LeastSeconds = 10,
        MostSeconds = 1e6;

    private readonly long bytes;
    private double least = LeastSeconds;

    public Allowance(double seconds, int megabytes)
    {
        if (!(seconds >= 0))
            throw new InputException(
                $"The time allowed must be zero seconds or more, not {ExpressionText.Number(seconds)}."
            );
        if (megabytes < 1)
            throw new InputException($"The memory allowed must be at least 1 megabyte, not {megabytes}.");
        (Seconds, bytes) = (Math.Min(seconds, MostSeconds), (long)megabytes << 20);
    }

    public double Seconds { get; }

    public double AssuredSeconds => Math.Max(Seconds, least);

    /// <summary>The same memory and this much time, with no more for work that has no partial answer.</summary>
    public Allowance Strictly(double seconds) => new(seconds, (int)(bytes >> 20)) { least = 0 };

    /// <summary>A job whose progress is the share of the time used.</summary>
    public Job Begin(string title, RunControl? control) => new(title, (long)(1000 * AssuredSeconds), control);

    public Budget Start(Job job, double seconds)
    {
        long reported = 0;
        return new(TimeSpan.FromSeconds(seconds), bytes, job.Cancellation, elapsed =>
        {
            job.Advance((long)elapsed.TotalMilliseconds - reported);
            reported = (long)elapsed.TotalMilliseconds;
        });
    }
}
