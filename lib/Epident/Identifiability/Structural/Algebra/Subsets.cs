namespace Epident.Algebra;

internal static class Subsets
{
    /// <summary>
    /// The subsets in lexical order, leaving out those that begin with a choice that is not
    /// <paramref name="promising"/>.
    /// </summary>
    public static IEnumerable<int[]> OfSize(int[] items, int size, Func<int[], bool>? promising = null)
    {
        IEnumerable<int[]> Extending(int[] chosen, int from) =>
            chosen.Length == size
                ? [chosen]
                : Enumerable
                    .Range(from, Math.Max(0, items.Length - (size - chosen.Length) + 1 - from))
                    .SelectMany(next =>
                        (int[])[.. chosen, items[next]] is var longer && promising?.Invoke(longer) != false
                            ? Extending(longer, next + 1)
                            : []
                    );
        return Extending([], 0);
    }
}
