using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.IntegralTransforms;
using MathNet.Numerics.Statistics;

namespace Epident.Estimation;

/// <summary>The variances within and between chains of equal length, and their autocorrelation.</summary>
internal sealed class ChainMoments
{
    // Chains that mix need only a few lags, and summing those is quicker than a Fourier transform.
    private const int DirectLags = 200;

    private readonly double[] centred;
    private readonly int length;
    private readonly double within,
        pooled;
    private double[]? transformed;

    /// <summary>Takes over the draws, which run chain after chain.</summary>
    public ChainMoments(double[] draws, int chains)
    {
        (centred, length) = (draws, draws.Length / chains);
        double[] means = new double[chains];
        for (int chain = 0; chain < chains; chain++)
        {
            var own = draws.AsSpan(chain * length, length);
            foreach (double draw in own)
                means[chain] += draw;
            means[chain] /= length;
            foreach (ref double draw in own)
                draw -= means[chain];
        }

        (within, pooled) = (
            Autocovariance(0) * length / (length - 1),
            Autocovariance(0) + ArrayStatistics.Variance(means)
        );
    }

    public double ScaleReduction => Math.Sqrt(pooled / within);

    /// <summary>By Geyer's initial monotone sequence: autocorrelations are summed in pairs while those stay positive, and may not rise.</summary>
    public double EffectiveSize()
    {
        double Correlation(int lag) => 1 - ((within - Autocovariance(lag)) / pooled);

        double sum = 0,
            ceiling = double.PositiveInfinity,
            even = 1,
            pair = even + Correlation(1);
        for (int lag = 2; lag < length - 3 && pair > 0; lag += 2)
        {
            sum += ceiling = Math.Min(ceiling, pair);
            even = Correlation(lag);
            pair = even + Correlation(lag + 1);
        }

        // Chains too short for a second pair cannot show their correlation.
        double time = sum == 0 ? 2 : (2 * sum) - 1 + (pair >= 0 ? even : Math.Max(even, 0));
        return pooled > 0 ? centred.Length / Math.Max(time, 1 / Math.Log10(centred.Length)) : double.NaN;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Autocovariance(int lag)
    {
        if (lag >= DirectLags)
            return (transformed ??= AllLags())[lag];
        double sum = 0;
        for (int first = 0; first < centred.Length; first += length)
            sum += SmallMatrix.Dot(centred.AsSpan(first, length - lag), centred.AsSpan(first + lag));
        return sum / centred.Length;
    }

    private double[] AllLags()
    {
        var power = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * length))];
        foreach (double[] chain in centred.Chunk(length))
        {
            Complex[] spectrum = [.. chain.Select(draw => new Complex(draw, 0)), .. new Complex[power.Length - length]];
            Fourier.Forward(spectrum, FourierOptions.Matlab);
            for (int i = 0; i < power.Length; i++)
                power[i] += spectrum[i] * Complex.Conjugate(spectrum[i]);
        }

        Fourier.Inverse(power, FourierOptions.Matlab);
        return [.. power.Take(length).Select(sum => sum.Real / centred.Length)];
    }
}
