using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>One series of data to be made: each row's mean, argument and random key, and the place for its draws.</summary>
internal readonly unsafe struct DrawCells<T>(T* first, int stride, T replicateKeys, ulong[] cellKeys)
    where T : unmanaged, ILanes<T>
{
    public required double[] Means { get; init; }

    public required double[] Arguments { get; init; }

    public int Count => cellKeys.Length;

    public ref T this[int row] => ref first[(long)row * stride];

    public T Key(int row) => T.AddBits(replicateKeys, cellKeys[row]);
}
