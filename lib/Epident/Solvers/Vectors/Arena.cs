using System.Runtime.InteropServices;

namespace Epident.Solvers;

/// <summary>Zeroed, aligned vectors outside the managed heap, freed together. One worker owns each arena.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private const long MostBytes = 4L << 30;

    private readonly List<nint> blocks = [];
    private long total;

    public double* Vectors(long count)
    {
        long bytes = Math.Max(count, 1) * Lanes.Count * sizeof(double);
        if ((total += bytes) > MostBytes)
            throw new InputException(
                $"This needs more than {MostBytes >> 30} GB for each thread. Use fewer times, observables or unknowns."
            );
        void* block = NativeMemory.AlignedAlloc((nuint)bytes, 64);
        NativeMemory.Clear(block, (nuint)bytes);
        blocks.Add((nint)block);
        return (double*)block;
    }

    public double* Numbers(long count) => Vectors((count + Lanes.Count - 1) / Lanes.Count);

    public void Dispose()
    {
        blocks.ForEach(block => NativeMemory.AlignedFree((void*)block));
        blocks.Clear();
    }
}
