using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Epident.Solvers;

/// <summary>The lanes of this machine. In memory, lane l of vector i is the double at i × Count + l.</summary>
internal static unsafe class Lanes
{
    public static bool AreWide => Vector512.IsHardwareAccelerated;

    public static int Count => AreWide ? Vector512<double>.Count : Vector<double>.Count;

    public static ref double At<T>(T* vector, int lane)
        where T : unmanaged => ref ((double*)vector)[lane];

    public static bool IsSet<T>(T mask, int lane)
        where T : unmanaged => ((long*)&mask)[lane] != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Lowest<T>(T values)
        where T : unmanaged
    {
        double lowest = *(double*)&values;
        for (int lane = 1; lane < Count; lane++)
            lowest = double.MinNative(lowest, ((double*)&values)[lane]);
        return lowest;
    }

    public static void Fill(double* vectors, int index, double value) =>
        new Span<double>(vectors + ((long)index * Count), Count).Fill(value);

    /// <summary>Copies one lane of a run of vectors out to plain numbers.</summary>
    public static void Gather(double* vectors, int lane, Span<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = vectors[(i * Count) + lane];
    }
}
