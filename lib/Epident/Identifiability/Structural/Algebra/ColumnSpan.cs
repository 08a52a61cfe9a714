namespace Epident.Algebra;

/// <summary>
/// The span of a growing list of columns modulo the prime: an LU factorisation made one column at a time.
/// </summary>
internal sealed class ColumnSpan(int height, Budget budget)
{
    /// <summary>
    /// So many columns, reduced together, read the factors from memory once and still fit in the cache.
    /// </summary>
    public const int Batch = 24;

    private readonly ulong[][] rows = [.. Enumerable.Repeat(Array.Empty<ulong>(), height)];
    private readonly int[] order = [.. Enumerable.Range(0, height)];
    private readonly List<ulong> inversePivots = [];

    public int Rank => inversePivots.Count;

    /// <summary>A basis of the linear relations among the columns, each with a 1 at its last column.</summary>
    public static List<ulong[]> Relations(IReadOnlyList<ulong[]> columns, Budget budget)
    {
        var span = new ColumnSpan(columns.Count == 0 ? 0 : columns[0].Length, budget);
        List<int> kept = [];
        List<ulong[]> relations = [];
        foreach (var (index, weights) in columns.Chunk(Batch).SelectMany(span.Add).Index())
        {
            if (weights is null)
            {
                kept.Add(index);
                continue;
            }

            var relation = new ulong[columns.Count];
            relation[index] = 1;
            for (int i = 0; i < weights.Length; i++)
                relation[kept[i]] = Zp.Negate(weights[i]);
            relations.Add(relation);
        }

        return relations;
    }

    /// <summary>The columns of a matrix with these rows, of which there must be one at least.</summary>
    public static ulong[][] Transpose(IReadOnlyList<ulong[]> rows) =>
        [.. Enumerable.Range(0, rows[0].Length).Select(column => rows.Select(row => row[column]).ToArray())];

    /// <summary>Keeps the column if it is outside the span.</summary>
    public bool Extend(ulong[] column) => Add([column])[0] is null;

    /// <summary>
    /// For each column in turn: null if it is new and was kept, or else its weights on those kept before it.
    /// </summary>
    public ulong[]?[] Add(ulong[][] columns)
    {
        ulong[][] pending = [.. columns.Select(Permuted)];
        int before = Rank;
        Eliminate(pending, 0);
        var results = new ulong[]?[pending.Length];
        for (int c = 0; c < pending.Length; c++)
        {
            Eliminate([pending[c]], before);
            int offset = pending[c].AsSpan(Rank).IndexOfAnyExcept(0UL);
            if (offset < 0)
            {
                results[c] = Weights(pending[c]);
                continue;
            }

            int pivot = Rank + offset;
            (rows[Rank], rows[pivot], order[Rank], order[pivot]) = (rows[pivot], rows[Rank], order[pivot], order[Rank]);
            foreach (var column in pending)
                (column[Rank], column[pivot]) = (column[pivot], column[Rank]);
            Keep(pending[c]);
        }

        return results;
    }

    /// <summary>The column's weights on the kept columns, or null if it is outside their span.</summary>
    public ulong[]? Solve(ulong[] column)
    {
        column = Permuted(column);
        Eliminate([column], 0);
        return column.AsSpan(Rank).ContainsAnyExcept(0UL) ? null : Weights(column);
    }

    private ulong[] Permuted(ulong[] column) => Array.ConvertAll(order, row => column[row]);

    private void Eliminate(ulong[][] columns, int from)
    {
        budget.Spend((long)columns.Length * height * (Rank - from + 16) / 16);
        for (int i = from + 1; i < height && Rank > from; i++)
        {
            var factors = rows[i].AsSpan(from, Math.Min(i, Rank) - from);
            foreach (var column in columns)
                column[i] = Zp.Subtract(column[i], Zp.Dot(factors, column.AsSpan(from)));
        }
    }

    private void Keep(ulong[] column)
    {
        int rank = Rank;
        if (rank == rows[0].Length)
        {
            int width = Math.Min(height, 2 * rank + 16);
            budget.Hold(8L * height * width);
            for (int i = 0; i < height; i++)
                Array.Resize(ref rows[i], width);
        }

        ulong inverse = Zp.Inverse(column[rank]);
        for (int i = 0; i < height; i++)
            rows[i][rank] = i > rank ? Zp.Multiply(column[i], inverse) : column[i];
        inversePivots.Add(inverse);
    }

    private ulong[] Weights(ulong[] column)
    {
        var weights = column[..Rank];
        for (int i = Rank - 1; i >= 0; i--)
            weights[i] = Zp.Multiply(
                Zp.Subtract(weights[i], Zp.Dot(weights.AsSpan(i + 1), rows[i].AsSpan(i + 1))),
                inversePivots[i]
            );
        return weights;
    }
}
