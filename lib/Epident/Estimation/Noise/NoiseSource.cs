using System.Runtime.CompilerServices;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// Makes synthetic data sets, one in each lane. A value's noise depends on the seed, the replicate, the observable and the
/// time alone, so a shorter or sparser study sees part of the very data that a longer one sees.
/// </summary>
internal sealed unsafe class NoiseSource
{
    private readonly Series[] series;
    private readonly ulong seedKey;
    private readonly double[]? firstTotals;

    // Given each observable's value at t = 0, the noise falls on its increments, which are then summed.
    public NoiseSource(
        IReadOnlyList<Observable> observables,
        IReadOnlyList<double> times,
        double[][] means,
        Func<string, double> valueOf,
        long seed,
        double[]? firstTotals
    )
    {
        (seedKey, this.firstTotals) = ((ulong)seed, firstTotals);
        series =
        [
            .. observables.Select(
                (observable, index) =>
                    new Series(
                        observable.Noise,
                        observable.NoiseArgument?.Evaluate(valueOf) ?? 1,
                        firstTotals is null
                            ? means[index]
                            :
                            [
                                .. means[index]
                                    .Zip(means[index].Prepend(firstTotals[index]), (mean, before) => mean - before),
                            ],
                        [.. times.Select(time => RandomKeys.Child((ulong)index, BitConverter.DoubleToInt64Bits(time)))]
                    )
            ),
        ];
        foreach (var (observable, one) in observables.Zip(series))
            Check(observable.Name, one, times);
    }

    /// <summary>Fills a row of vectors for each time, with a replicate in each lane from <paramref name="first"/> on.</summary>
    public void Fill(double* data, long first)
    {
        if (Lanes.AreWide)
            Fill((WideLanes*)data, first);
        else
            Fill((PortableLanes*)data, first);
    }

    private void Check(string name, Series one, IReadOnlyList<double> times)
    {
        if (
            !(one.Argument >= 0)
            || double.IsInfinity(one.Argument)
            || (one.Kind == NoiseKind.NegativeBinomial && one.Argument == 0)
        )
            throw new InputException(
                $"The noise of '{name}' has the argument {ExpressionText.Number(one.Argument)}. It must be a number above zero."
            );

        // A mean that has decayed to nothing may come out a hair below zero.
        bool needsSign = one.Kind.IsCount() || one.Kind == NoiseKind.LogNormal;
        int bad = Array.FindIndex(one.Means, mean =>
            !double.IsFinite(mean) || (needsSign && mean < -1e-9) || (one.Kind.IsCount() && mean > 1e15)
        );
        if (bad >= 0)
        {
            throw new InputException(
                $"Cannot make data for '{name}': at t = {ExpressionText.Number(times[bad])} its {(firstTotals is null ? "mean" : "increment")} is "
                    + $"{ExpressionText.Number(one.Means[bad])}. Check the observable and its noise model."
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill<T>(T* data, long first)
        where T : unmanaged, ILanes<T>
    {
        T* keys = stackalloc T[1];
        for (int lane = 0; lane < Lanes.Count; lane++)
            ((ulong*)keys)[lane] = RandomKeys.Child(seedKey, first + lane);
        for (int index = 0; index < series.Length; index++)
        {
            var (kind, argument, means, cells) = series[index];
            T* cell = data + index;
            for (int row = 0; row < means.Length; row++, cell += series.Length)
            {
                T key = T.AddBits(*keys, cells[row]),
                    mean = means[row];
                *cell = kind switch
                {
                    NoiseKind.Normal => mean + (argument * RandomLanes<T>.Normal(key, 0)),
                    NoiseKind.Relative => mean * (1 + (argument * RandomLanes<T>.Normal(key, 0))),
                    NoiseKind.LogNormal => mean * LaneMath<T>.Exp(argument * RandomLanes<T>.Normal(key, 0)),
                    NoiseKind.Poisson => RandomLanes<T>.Poisson(key, mean),
                    NoiseKind.NegativeBinomial => RandomLanes<T>.Poisson(
                        key,
                        mean * RandomLanes<T>.Gamma(key, argument) / argument
                    ),
                    _ => mean,
                };
                if (firstTotals is not null)
                    *cell += row > 0 ? cell[-series.Length] : firstTotals[index];
            }
        }
    }

    private sealed record Series(NoiseKind Kind, double Argument, double[] Means, ulong[] CellKeys);
}
