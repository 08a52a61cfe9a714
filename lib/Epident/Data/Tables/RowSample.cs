namespace Epident.Data;

/// <summary>A sample of the rows that are left out, spread over the file. They still show how its dates and numbers are written.</summary>
internal sealed class RowSample
{
    private const int MostRows = 4000;
    private const long MostCharacters = 2_000_000;

    private uint threshold = uint.MaxValue;
    private long characters;

    public List<Row> Rows { get; } = [];

    public void Offer(ICells row)
    {
        if (Ticket(row.Number) > threshold)
            return;
        Rows.Add(row.ToRow());
        characters += Size(Rows[^1]);
        if (Rows.Count <= MostRows && characters <= MostCharacters)
            return;
        threshold /= 2;
        Rows.RemoveAll(kept => Ticket(kept.Number) > threshold);
        characters = Rows.Sum(Size);
    }

    private static long Size(Row row) => row.Length + row.Count;

    // Multiples of the golden ratio spread evenly, where every n-th row might always be the same date of another region.
    private static uint Ticket(int number) => unchecked((uint)number * 2654435769u);
}
