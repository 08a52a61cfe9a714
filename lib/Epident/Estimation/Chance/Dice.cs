using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Epident.Estimation;

/// <summary>The random numbers of one outbreak: a SplitMix64 stream from its key, and the draws that a chain needs.</summary>
internal struct Dice(ulong key)
{
    // Hörmann's rejection method holds from this mean on.
    private const double LargeMean = 10;

    // From here on, a normal draw with two terms of the Cornish–Fisher expansion gives each cumulative chance to about 1e-5.
    private const double VastMean = 100;

    private ulong state = key;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits() => RandomKeys.Mix(state += RandomKeys.Golden);

    /// <summary>From 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => Fraction(Bits());

    /// <summary>With mean 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Exponential()
    {
        ulong bits = Bits();
        int layer = (int)(bits % Ziggurat.Layers);
        double value = Fraction(bits) * Ziggurat.Exponential[layer];
        return value < Ziggurat.Exponential[layer + 1] ? value : ExponentialAtTheEdge(layer, value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Normal()
    {
        ulong bits = Bits();
        int layer = (int)(bits % Ziggurat.Layers);
        double value = ((2 * Fraction(bits)) - 1) * Ziggurat.Normal[layer];
        return Math.Abs(value) < Ziggurat.Normal[layer + 1] ? value : NormalAtTheEdge(layer, value);
    }

    /// <summary>A whole number next to the value, which is the value on average.</summary>
    public double Round(double value) => Math.Floor(value + Uniform());

    public double Binomial(double trials, double chance) =>
        BinomialNoise.Successes(new KeyedRandom(Bits()), trials, chance);

    /// <summary>Zero for a mean that is not above zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Poisson(double mean)
    {
        if (!(mean >= VastMean))
            return mean >= LargeMean ? ByRejection(mean) : ByInversion(mean);
        double deviate = Normal();
        double spread = Math.Sqrt(mean);
        double correction = ((deviate * deviate) + 2) * ((1 / 6.0) - (deviate / (72 * spread)));
        return Math.Floor(mean + (spread * deviate) + correction);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ByInversion(double mean)
    {
        if (!(mean > 0))
            return 0;
        double chance = Math.Exp(-mean);
        double left = Uniform() - chance;
        int count = 0;
        while (left > 0 && chance > 0)
        {
            chance *= mean / ++count;
            left -= chance;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Fraction(ulong bits) => (long)(bits >> 11) * (1.0 / (1L << 53));

    // Stirling's series keeps the digits that the large terms would lose.
    private static double LogChance(double count, double mean)
    {
        if (count < LargeMean)
            return (count * Math.Log(mean)) - mean - SpecialFunctions.FactorialLn((int)count);
        double stirlingError = (1 - (1 / (30 * count * count))) / (12 * count);
        return count - mean - (count * Math.Log(count / mean)) - (0.5 * Math.Log(Math.Tau * count)) - stirlingError;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double ExponentialAtTheEdge(int layer, double value)
    {
        if (layer == 0)
            return Ziggurat.ExponentialTail + Exponential();
        return IsUnder(value, Ziggurat.Exponential[layer], Ziggurat.Exponential[layer + 1]) ? value : Exponential();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double NormalAtTheEdge(int layer, double value)
    {
        static double Fall(double x) => x * x / 2;

        if (layer > 0)
            return IsUnder(Fall(value), Fall(Ziggurat.Normal[layer]), Fall(Ziggurat.Normal[layer + 1]))
                ? value
                : Normal();
        while (true)
        {
            double beyond = Exponential() / Ziggurat.NormalTail;
            if (Exponential() > Fall(beyond))
                return Math.CopySign(Ziggurat.NormalTail + beyond, value);
        }
    }

    /// <summary>Whether a random height within a layer is under the density. Each height is given as minus its logarithm.</summary>
    private bool IsUnder(double density, double bottom, double top) =>
        double.Lerp(Math.Exp(-bottom), Math.Exp(-top), Uniform()) < Math.Exp(-density);

    // Hörmann's transformed rejection (1993), with his constants.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ByRejection(double mean)
    {
        double b = 0.931 + (2.53 * Math.Sqrt(mean));
        double a = (0.02483 * b) - 0.059;
        while (true)
        {
            double u = Uniform() - 0.5;
            double v = Uniform();
            double margin = 0.5 - Math.Abs(u);
            double count = Math.Floor((((2 * a / margin) + b) * u) + mean + 0.43);
            if (margin >= 0.07 && v <= 0.9277 - (3.6224 / (b - 2)))
                return count;
            double height = v * (1.1239 + (1.1328 / (b - 3.4))) / ((a / (margin * margin)) + b);
            if (count >= 0 && Math.Log(height) <= LogChance(count, mean))
                return count;
        }
    }
}
