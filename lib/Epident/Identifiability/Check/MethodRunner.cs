using System.Diagnostics;

namespace Epident.Identifiability;

/// <summary>Runs methods one after another, each against the clock, so that none can cost the others their results.</summary>
internal sealed class MethodRunner(CheckOptions options, RunControl? control)
{
    private const double LongestSeconds = 1e6,
        UsualMethods = 9;

    private readonly RunControl control = control ?? new();

    public List<MethodOutcome> Outcomes { get; } = [];

    public CancellationToken Cancellation => control.Cancellation;

    public T? Try<T>(string name, Func<RunControl, T> method, double timeFactor = 1)
        where T : class
    {
        double seconds = Math.Min(timeFactor * options.Seconds, LongestSeconds);
        using var clock = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        using var either = CancellationTokenSource.CreateLinkedTokenSource(clock.Token, control.Cancellation);
        long start = Stopwatch.GetTimestamp();
        (T? result, string? problem, bool isRefusal) = (null, null, false);
        try
        {
            result = method(
                control with
                {
                    Cancellation = either.Token,
                    Progress = control.Progress is null ? null : new Silent(),
                }
            );
        }
        catch (OperationCanceledException)
            when (clock.IsCancellationRequested && !control.Cancellation.IsCancellationRequested)
        {
            problem = $"It ran out of time after {Words.Number(seconds)} s.";
        }
        catch (InputException error)
        {
            (problem, isRefusal) = (error.Message, true);
        }

        Outcomes.RemoveAll(earlier => earlier.Name == name);
        Outcomes.Add(
            new MethodOutcome(name, Stopwatch.GetElapsedTime(start).TotalSeconds, problem) { IsRefusal = isRefusal }
        );
        control.Progress?.Report(Math.Min(Outcomes.Count / UsualMethods, 0.99));
        return result;
    }

    public void Skip(string name, string why) => Outcomes.Add(new MethodOutcome(name, 0, why));

    public void Finish() => control.Progress?.Report(1);

    // The caller's progress is for the whole check, and must not go back to zero with each method.
    private sealed class Silent : IProgress<double>
    {
        public void Report(double value) { }
    }
}
