namespace Epident.StructuralAnalysis;

/// <summary>
/// The orders in which products of signals are tried. A product is a rising list of indices into the signals. One that
/// is not <c>wanted</c> is left out, and so are its multiples.
/// </summary>
internal static class ProductOrders
{
    private static readonly int[] One = [];

    /// <summary>
    /// Every product up to a degree, in lexical order: none has a late signal until all without one have come.
    /// </summary>
    public static IEnumerable<int[]> Lexical(int signals, int degree, Func<int[], bool> wanted)
    {
        yield return One;
        for (int last = 0; last < signals && degree > 0; last++)
        {
            foreach (int[] rest in Lexical(last + 1, degree - 1, wanted))
            {
                int[] product = [.. rest, last];
                if (wanted(product))
                    yield return product;
            }
        }
    }

    /// <summary>Products by the sum of their signals' weights, the lightest first.</summary>
    public static IEnumerable<int[]> ByWeight(int[] weights, Func<int[], bool> wanted)
    {
        List<List<int[]>> byWeight =
        [
            [One],
        ];
        yield return One;

        // Each product is a lighter one times a signal, so the list has ended once no lighter one is within reach.
        while (byWeight.TakeLast(weights.Max()).Any(products => products.Count > 0))
        {
            int weight = byWeight.Count;
            var longer =
                from last in Enumerable.Range(0, weights.Length)
                where weights[last] <= weight
                from rest in byWeight[weight - weights[last]]
                where rest.Length == 0 || rest[^1] <= last
                select (int[])[.. rest, last];
            byWeight.Add([.. longer.Where(wanted)]);
            foreach (int[] product in byWeight[^1])
                yield return product;
        }
    }
}
