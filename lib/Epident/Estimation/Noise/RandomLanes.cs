using System.Runtime.CompilerServices;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>A draw for every lane at once, each a function of that lane's 64-bit key alone.</summary>
internal static class RandomLanes<T>
    where T : unmanaged, ILanes<T>
{
    // Each sampler numbers its draws in a range of its own.
    private const ulong GammaDraws = 1 << 20;
    private const double LargeMean = 10;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Uniform(T key, ulong draw)
    {
        T bits = T.AddBits(key, draw * RandomKeys.Golden);
        bits = T.MultiplyBits(bits ^ (bits >>> 30), RandomKeys.FirstMultiplier);
        bits = T.MultiplyBits(bits ^ (bits >>> 27), RandomKeys.SecondMultiplier);
        return (((bits ^ (bits >>> 31)) >>> 12) | 1.0) - (1 - (1.0 / (1L << 53)));
    }

    /// <summary>By the Box–Muller transform, from this draw and the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Normal(T key, ulong draw) =>
        T.Sqrt(-2 * T.Log(Uniform(key, draw))) * LaneMath<T>.SmallSin(Math.PI * (Uniform(key, draw + 1) - 0.5));

    public static T Poisson(T key, T mean)
    {
        T large = mean >= LargeMean;
        return T.Select(large, ByRejection(key, mean, large), ByInversion(key, ~large & mean));
    }

    /// <summary>With scale 1, by the method of Marsaglia and Tsang (2000).</summary>
    public static T Gamma(T key, double shape)
    {
        double offset = (shape < 1 ? shape + 1 : shape) - (1 / 3.0),
            spread = 1 / Math.Sqrt(9 * offset);
        T result = 0,
            waiting = ~(T)0;
        for (ulong draw = GammaDraws + 1; T.Any(waiting); draw += 3)
        {
            T normal = Normal(key, draw),
                root = 1 + (spread * normal),
                cube = root * root * root;
            T kept =
                waiting
                & (
                    LaneMath<T>.Log(Uniform(key, draw + 2))
                    < (0.5 * normal * normal) + (offset * (1 - cube + LaneMath<T>.Log(cube)))
                );
            (result, waiting) = (T.Select(kept, offset * cube, result), waiting & ~kept);
        }

        return shape < 1 ? result * LaneMath<T>.Power(Uniform(key, GammaDraws), 1 / shape) : result;
    }

    private static T ByInversion(T key, T mean)
    {
        T chance = LaneMath<T>.Exp(-mean),
            left = Uniform(key, 0) - chance,
            count = 0;
        for (int next = 1; next < 100 && T.Any(left > 0); next++)
        {
            count += (left > 0) & 1;
            chance *= mean * (1.0 / next);
            left -= chance;
        }

        return count;
    }

    // Hörmann's transformed rejection (1993).
    private static T ByRejection(T key, T mean, T waiting)
    {
        T b = 0.931 + (2.53 * T.Sqrt(mean)),
            a = (0.02483 * b) - 0.059,
            result = 0;
        T hatScale = 1.1239 + (1.1328 / (b - 3.4)),
            squeeze = 0.9277 - (3.6224 / (b - 2));
        for (ulong draw = 1; T.Any(waiting); draw += 2)
        {
            T u = Uniform(key, draw) - 0.5,
                v = Uniform(key, draw + 1),
                margin = 0.5 - T.Abs(u);
            T count = T.Floor((((2 * a / margin) + b) * u) + mean + 0.43);
            T kept = (margin >= 0.07) & (v <= squeeze);
            if (T.Any(waiting & ~kept))
                kept |=
                    (count >= 0)
                    & (LaneMath<T>.Log(v * hatScale / ((a / (margin * margin)) + b)) <= LogChance(count, mean));
            (result, waiting) = (T.Select(waiting & kept, count, result), waiting & ~kept);
        }

        return result;
    }

    private static T LogChance(T count, T mean) =>
        T.Select(
            count > 0,
            count
                - mean
                - (count * LaneMath<T>.Log1P((count - mean) / mean))
                - (0.5 * LaneMath<T>.Log(Math.Tau * count))
                - GammaFunctions<T>.StirlingError(count),
            -mean
        );
}
