namespace Epident.Solvers;

/// <summary>What count distributions need of the gamma function, in forms that keep their digits for large arguments.</summary>
internal static class GammaFunctions<T>
    where T : unmanaged, ILanes<T>
{
    // The asymptotic series are good to 1e-13 from here on; smaller arguments are shifted up by this much.
    private const int Shift = 10;

    /// <summary>ln Γ(x + 1) − (x + ½) ln x + x − ½ ln 2π.</summary>
    public static T StirlingError(T x)
    {
        T small = x < Shift;
        T shifted = x + (small & Shift),
            inverse = 1 / shifted,
            square = inverse * inverse;
        T series =
            inverse
            * (1 / 12.0 - square * (1 / 360.0 - square * (1 / 1260.0 - square * (1 / 1680.0 - square * (1 / 1188.0)))));
        if (!T.Any(small))
            return series;
        T rising = 1;
        for (int i = 1; i <= Shift; i++)
            rising *= x + i;
        T correction =
            (shifted + 0.5) * LaneMath<T>.Log(shifted)
            - (x + 0.5) * LaneMath<T>.Log(x)
            - Shift
            - LaneMath<T>.Log(rising);
        return series + (small & correction);
    }

    public static T StirlingErrorSlope(T x)
    {
        T small = x < Shift;
        T shifted = x + (small & Shift),
            square = 1 / (shifted * shifted);
        T series =
            -square
            * (1 / 12.0 - square * (1 / 120.0 - square * (1 / 252.0 - square * (1 / 240.0 - square * (1 / 132.0)))));
        if (!T.Any(small))
            return series;
        T correction = LaneMath<T>.Log(shifted / x) + 0.5 / shifted - 0.5 / x;
        for (int i = 1; i <= Shift; i++)
            correction -= 1 / (x + i);
        return series + (small & correction);
    }

    /// <summary>
    /// The Fisher information about k in one negative binomial count, E[ψ′(k) − ψ′(k + Y)] − 1/k + 1/(k + mean). Each term
    /// is a Laplace transform, so the sum over all counts becomes one integral, taken by the trapezoid rule in ln t.
    /// </summary>
    public static T DispersionInformation(T mean, T k)
    {
        const double Step = 0.25;
        T integral = 0;
        for (double s = -30; s <= 4; s += Step)
        {
            double kt = Math.Exp(s);
            T t = kt / k,
                gap = OneMinusExp(t);
            T notZero = OneMinusExp(k * LaneMath<T>.Log1P(mean * gap / k));
            integral += Step * Math.Exp(-kt) * t * (t / gap * notZero - OneMinusExp(mean * t));
        }

        // For large k the terms cancel, and the limit is the more accurate.
        T root = mean / (k * (k + mean));
        return T.Select(k > 1e4, 0.5 * root * root, integral);
    }

    private static T OneMinusExp(T x) =>
        T.Select(
            x < 0.01,
            x * (1 - x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6 * (1 - x / 7)))))),
            1 - LaneMath<T>.Exp(-x)
        );
}
