using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Epident.Algebra;

/// <summary>
/// Arithmetic modulo a prime of 50 bits, few enough that a double estimates a quotient to within one.
/// </summary>
internal static class Zp
{
    public const ulong Prime = (63UL << 44) + 1;
    private const double Reciprocal = 1.0 / Prime;

    // Keeps the rounding error of a floating-point sum of products below 2^63.
    private const int VectorsPerBlock = 64;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Add(ulong a, ulong b) => Raise((long)(a + b - Prime));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Subtract(ulong a, ulong b) => Raise((long)(a - b));

    public static ulong Negate(ulong a) => Subtract(0, a);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Multiply(ulong a, ulong b) => Reduce(a * b, (double)(long)a * (long)b);

    public static ulong Divide(ulong a, ulong b) => Multiply(a, Inverse(b));

    public static ulong Inverse(ulong a)
    {
        long remainder = (long)Prime,
            next = (long)a,
            factor = 0,
            nextFactor = 1;
        while (next != 1)
        {
            long quotient = remainder / next;
            (remainder, next, factor, nextFactor) = (
                next,
                remainder - quotient * next,
                nextFactor,
                factor - quotient * nextFactor
            );
        }

        return Raise(nextFactor);
    }

    public static ulong Power(ulong a, int exponent)
    {
        ulong result = 1;
        for (; exponent > 0; exponent >>= 1, a = Multiply(a, a))
            result = (exponent & 1) == 1 ? Multiply(result, a) : result;
        return result;
    }

    public static ulong From(BigInteger value) => Raise((long)(value % Prime));

    public static ulong From(Rational value) => Divide(From(value.Numerator), From(value.Denominator));

    public static ulong[] Draw(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (ulong)random.NextInt64(1, (long)Prime))];

    /// <summary>
    /// Sums the products twice, exactly modulo 2^64 and roughly as doubles. Together the two give the whole sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Dot(ReadOnlySpan<ulong> a, ReadOnlySpan<ulong> b)
    {
        int block = VectorsPerBlock * (Vector512.IsHardwareAccelerated ? Vector512<long>.Count : Vector<long>.Count);
        ulong sum = 0;
        for (int start = 0; start < a.Length; start += block)
        {
            var left = MemoryMarshal.Cast<ulong, long>(a.Slice(start, Math.Min(block, a.Length - start)));
            var right = MemoryMarshal.Cast<ulong, long>(b.Slice(start, left.Length));
            var (exact, rough, done) =
                Vector512.IsHardwareAccelerated ? WideSums(left, right)
                : Avx2.IsSupported ? SumsOfHalves(left, right)
                : PortableSums(left, right);
            for (int i = done; i < left.Length; i++)
                (exact, rough) = (exact + left[i] * right[i], rough + (double)left[i] * right[i]);
            sum = Add(
                sum,
                Raise((exact - double.ConvertToIntegerNative<long>(rough * Reciprocal) * (long)Prime) % (long)Prime)
            );
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Exact, double Rough, int Done) PortableSums(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        ReadOnlySpan<Vector<long>> left = MemoryMarshal.Cast<long, Vector<long>>(a),
            right = MemoryMarshal.Cast<long, Vector<long>>(b);
        Vector<long> low = default;
        Vector<double> even = default,
            odd = default;
        for (int i = 0; i < left.Length; i++)
        {
            low += left[i] * right[i];
            (even, odd) = (
                odd,
                Vector.MultiplyAddEstimate(Vector.ConvertToDouble(left[i]), Vector.ConvertToDouble(right[i]), even)
            );
        }

        return (Vector.Sum(low), Vector.Sum(even + odd), left.Length * Vector<long>.Count);
    }

    // AVX2 multiplies only 32 bits at a time. Halves of 25 bits leave room to add their products up with no carry.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Exact, double Rough, int Done) SumsOfHalves(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        const int HalfBits = 25;
        const double Half = 1 << HalfBits;
        ref long left = ref MemoryMarshal.GetReference(a),
            right = ref MemoryMarshal.GetReference(b);
        var mask = Vector256.Create((1L << HalfBits) - 1);
        Vector256<long> lows = default,
            middles = default,
            highs = default;
        nuint done = 0;
        for (; (int)done + Vector256<long>.Count <= a.Length; done += (nuint)Vector256<long>.Count)
        {
            Vector256<long> x = Vector256.LoadUnsafe(ref left, done),
                y = Vector256.LoadUnsafe(ref right, done);
            Vector256<int> xLow = (x & mask).AsInt32(),
                yLow = (y & mask).AsInt32(),
                xHigh = (x >>> HalfBits).AsInt32(),
                yHigh = (y >>> HalfBits).AsInt32();
            lows += Avx2.Multiply(xLow, yLow);
            middles += Avx2.Multiply(xLow, yHigh) + Avx2.Multiply(xHigh, yLow);
            highs += Avx2.Multiply(xHigh, yHigh);
        }

        long low = Vector256.Sum(lows),
            middle = Vector256.Sum(middles),
            high = Vector256.Sum(highs);
        return (
            low + (middle << HalfBits) + (high << (2 * HalfBits)),
            low + (Half * (middle + (Half * high))),
            (int)done
        );
    }

    // Vector<T> stays at 256 bits on machines that have 512.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (long Exact, double Rough, int Done) WideSums(ReadOnlySpan<long> a, ReadOnlySpan<long> b)
    {
        ref long left = ref MemoryMarshal.GetReference(a),
            right = ref MemoryMarshal.GetReference(b);
        Vector512<long> low = default;
        Vector512<double> even = default,
            odd = default;
        nuint done = 0;
        for (; (int)done + Vector512<long>.Count <= a.Length; done += (nuint)Vector512<long>.Count)
        {
            Vector512<long> x = Vector512.LoadUnsafe(ref left, done),
                y = Vector512.LoadUnsafe(ref right, done);
            low += x * y;
            (even, odd) = (
                odd,
                Vector512.MultiplyAddEstimate(Vector512.ConvertToDouble(x), Vector512.ConvertToDouble(y), even)
            );
        }

        return (Vector512.Sum(low), Vector512.Sum(even + odd), (int)done);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Reduce(ulong low, double rough) =>
        Raise((long)(low - (ulong)double.ConvertToIntegerNative<long>(rough * Reciprocal + 0.5) * Prime));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Raise(long value) => (ulong)(value + ((value >> 63) & (long)Prime));
}
