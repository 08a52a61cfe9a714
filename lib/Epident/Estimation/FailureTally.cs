namespace Epident.Estimation;

/// <summary>Counts the solves that failed, on any thread.</summary>
internal sealed class FailureTally
{
    private const string Opening = "The model could not be solved at";

    private readonly long[] counts = new long[Enum.GetValues<SolveFailure>().Length];

    public IReadOnlyDictionary<SolveFailure, long> Counts =>
        Enum.GetValues<SolveFailure>()
            .Where(failure => counts[(int)failure] > 0)
            .ToDictionary(failure => failure, failure => counts[(int)failure]);

    public static bool IsWarning(string text) => text.StartsWith(Opening, StringComparison.Ordinal);

    public void Add(SolveFailure failure)
    {
        if (failure != SolveFailure.None)
            Interlocked.Increment(ref counts[(int)failure]);
    }

    public void Add(IReadOnlyDictionary<SolveFailure, long> earlier)
    {
        foreach (var (failure, count) in earlier)
            Interlocked.Add(ref counts[(int)failure], count);
    }

    public IEnumerable<string> Warnings()
    {
        if (Counts.Count > 0)
            yield return $"{Opening} {Counts.Values.Sum()} of the points tried ({string.Join(", ", Counts.Select(pair => $"{pair.Key}: {pair.Value}"))}).";
    }
}
