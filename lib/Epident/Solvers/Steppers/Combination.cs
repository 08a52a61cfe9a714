using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>A weighted sum of a step's stages, which is where most of a solve's arithmetic goes.</summary>
internal sealed unsafe class Combination(double[] weights, int stride)
{
    /// <summary>Components summed side by side, to hide the latency of each multiply-add.</summary>
    public const int Unroll = 4;

    private readonly (double Weight, nint Offset)[] terms =
    [
        .. weights
            .Select((weight, stage) => (weight, (nint)stage * stride * Lanes.Count * sizeof(double)))
            .Where(term => term.weight != 0),
    ];

    /// <summary>Sets result to origin + scale × the weighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply<T>(T* stages, T* scale, T* origin, T* result)
        where T : unmanaged, ILanes<T>
    {
        T factor = *scale;
        var all = terms;
        for (T* end = stages + stride; stages < end; stages += Unroll, origin += Unroll, result += Unroll)
        {
            T a = default,
                b = default,
                c = default,
                d = default;
            foreach (ref readonly var term in all.AsSpan())
            {
                T weight = term.Weight;
                var stage = (T*)((byte*)stages + term.Offset);
                a = T.MultiplyAdd(weight, stage[0], a);
                b = T.MultiplyAdd(weight, stage[1], b);
                c = T.MultiplyAdd(weight, stage[2], c);
                d = T.MultiplyAdd(weight, stage[3], d);
            }

            result[0] = T.MultiplyAdd(factor, a, origin[0]);
            result[1] = T.MultiplyAdd(factor, b, origin[1]);
            result[2] = T.MultiplyAdd(factor, c, origin[2]);
            result[3] = T.MultiplyAdd(factor, d, origin[3]);
        }
    }
}
