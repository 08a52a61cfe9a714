namespace Epident;

/// <summary>One of several equal shares of a computation's pieces: its replicates, starts, quantities or cases.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Count">How many parts there are.</param>
internal sealed record Part(int Number, int Count)
{
    public const int MostParts = 100_000;

    /// <summary>Pieces are dealt out in turn, since neighbours often cost alike.</summary>
    public bool Has(int piece) => piece % Count == Number - 1;

    /// <summary>An unbroken run of pieces, for those that are made a vector at a time.</summary>
    public (int First, int Count) Run(int pieces)
    {
        int first = (int)((long)pieces * (Number - 1) / Count);
        int next = (int)((long)pieces * Number / Count);
        return (first, next - first);
    }

    public override string ToString() => $"{Number}/{Count}";
}
