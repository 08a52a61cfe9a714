namespace Epident.Cluster;

/// <summary>Writes the numbers of many parts in few characters.</summary>
internal static class PartNumbers
{
    /// <summary>As in "1-3", "7" and "9-10".</summary>
    public static IEnumerable<string> Ranges(IEnumerable<int> numbers)
    {
        // Within a run, each number is as far from its position as the next.
        var runs = numbers.Order().Index().GroupBy(entry => entry.Item - entry.Index, entry => entry.Item);
        return runs.Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}");
    }

    /// <summary>As in "part 2" or "parts 1-3, 7".</summary>
    public static string InWords(IReadOnlyCollection<int> numbers) =>
        $"{(numbers.Count == 1 ? "part" : "parts")} {string.Join(", ", Ranges(numbers))}";
}
