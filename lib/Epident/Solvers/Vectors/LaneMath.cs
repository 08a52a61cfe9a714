using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>Functions whose result in one lane never depends on the others, which the runtime's own do not promise.</summary>
internal static class LaneMath<T>
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsFinite(T x) => T.Abs(x) < double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Exp(T x)
    {
        T moderate = T.Abs(x) <= 700;
        T result = T.ModerateExp(x & moderate);
        if (!T.Any(~moderate))
            return result;
        T isNumber = T.Equal(x, x);
        T half = T.ModerateExp(T.Max(T.Min(0.5 * x, 700), -700) & isNumber);
        return T.Select(moderate, result, T.Select(isNumber, half * half, x));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static T Log(T x) => T.Log(x);

    public static T Power(T x, T exponent)
    {
        T size = Exp(exponent * Log(T.Abs(x)));
        T half = 0.5 * exponent;
        T sign = T.Select(
            T.Equal(T.Round(half), half),
            1,
            T.Select(T.Equal(T.Round(exponent), exponent), -1, double.NaN)
        );
        return T.Select(T.Equal(exponent, 0), 1, T.Select(x < 0, sign * size, size));
    }

    public static T Floor(T x) => T.Floor(x);

    public static T Tanh(T x)
    {
        // Below this the difference from 1 loses more digits than the series does.
        const double Small = 0.01;
        T square = x * x;
        T series = x * (1 - (square * ((1 / 3.0) - (square * ((2 / 15.0) - (square * (17 / 315.0)))))));
        return T.Select(T.Abs(x) < Small, series, 1 - (2 / (Exp(2 * x) + 1)));
    }

    public static T Sin(T x) => Sinusoid(x, 0);

    public static T Cos(T x) => Sinusoid(x, 0.5);

    /// <summary>The sine of an angle within ±π/2, from its Taylor series to the 21st power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SmallSin(T x)
    {
        T square = x * x;
        T sum = T.MultiplyAdd(square, 1 / 51090942171709440000.0, -1 / 121645100408832000.0);
        sum = T.MultiplyAdd(square, sum, 1 / 355687428096000.0);
        sum = T.MultiplyAdd(square, sum, -1 / 1307674368000.0);
        sum = T.MultiplyAdd(square, sum, 1 / 6227020800.0);
        sum = T.MultiplyAdd(square, sum, -1 / 39916800.0);
        sum = T.MultiplyAdd(square, sum, 1 / 362880.0);
        sum = T.MultiplyAdd(square, sum, -1 / 5040.0);
        sum = T.MultiplyAdd(square, sum, 1 / 120.0);
        sum = T.MultiplyAdd(square, sum, -1 / 6.0);
        return T.MultiplyAdd(square * x, sum, x);
    }

    public static T Log1P(T x)
    {
        // Dividing by what was really added to 1 undoes the rounding of the sum.
        T sum = 1 + x;
        return T.Select(T.Equal(sum, 1), x, Log(sum) * (x / (sum - 1)));
    }

    // sin(x + π·shift)
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T Sinusoid(T x, double shift)
    {
        // π in three parts, the first two short enough to multiply exactly.
        const double High = 3.1415926218032837,
            Middle = 3.1786509424591713e-08,
            Low = 1.2246467991473532e-16;
        T halfTurns = T.Round(T.MultiplyAdd(x, 1 / Math.PI, shift));
        T back = shift - halfTurns;
        T sine = SmallSin(T.MultiplyAdd(back, Low, T.MultiplyAdd(back, Middle, T.MultiplyAdd(back, High, x))));
        T turns = 0.5 * halfTurns;
        return T.Select(T.Equal(T.Round(turns), turns), sine, -sine);
    }
}
