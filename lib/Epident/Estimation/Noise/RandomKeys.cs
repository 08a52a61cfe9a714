using System.Runtime.CompilerServices;

namespace Epident.Estimation;

/// <summary>
/// Random numbers as a function of what they are for, with no stream to share between threads. The mixing function is the
/// finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
/// </summary>
internal static class RandomKeys
{
    public const ulong Golden = 0x9E3779B97F4A7C15,
        FirstMultiplier = 0xBF58476D1CE4E5B9,
        SecondMultiplier = 0x94D049BB133111EB;

    /// <summary>An unrelated key for each index.</summary>
    public static ulong Child(ulong key, long index) => Mix(Mix(key + Golden) + ((ulong)index * Golden));

    /// <summary>Strictly between 0 and 1.</summary>
    public static double Uniform(ulong key, long index) => ((Child(key, index) >> 12) + 0.5) / (1L << 52);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * FirstMultiplier;
        bits = (bits ^ (bits >> 27)) * SecondMultiplier;
        return bits ^ (bits >> 31);
    }
}
