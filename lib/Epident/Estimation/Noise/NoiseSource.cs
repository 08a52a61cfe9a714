using System.Runtime.CompilerServices;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// Makes synthetic data sets, one in each lane. A value's noise depends on the seed, the replicate, the observable and the
/// time alone, so a shorter or sparser study sees part of the very data that a longer one sees.
/// </summary>
internal sealed unsafe class NoiseSource : DataSource
{
    private readonly Series[] series;
    private readonly ulong seedKey;
    private readonly double[]? firstTotals;

    // Given each observable's value at t = 0, the noise falls on its increments, which are then summed.
    public NoiseSource(
        IReadOnlyList<Observable> observables,
        IReadOnlyList<double> times,
        double[][] means,
        double[][] arguments,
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
                        observable.Noise.Meaning(),
                        arguments[index],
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

    public override void Fill(double* data, long first)
    {
        if (Lanes.AreWide)
            Fill((WideLanes*)data, first);
        else
            Fill((PortableLanes*)data, first);
    }

    private void Check(string name, Series one, IReadOnlyList<double> times)
    {
        foreach (double argument in one.Arguments.Where(argument => !one.Noise.AllowsArgument(argument)))
            throw new InputException(
                $"The noise of '{name}' has the argument {ExpressionText.Number(argument)}. It must be a number above zero."
            );

        int bad = Enumerable
            .Range(0, times.Count)
            .FirstOrDefault(row => !one.Noise.AllowsMean(one.Means[row], one.Arguments[row]), -1);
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
            var (noise, arguments, means, cellKeys) = series[index];
            var cells = new DrawCells<T>(data + index, series.Length, *keys, cellKeys)
            {
                Means = means,
                Arguments = arguments,
            };
            noise.Draw(cells);
            for (int row = 0; firstTotals is not null && row < means.Length; row++)
                cells[row] += row > 0 ? cells[row - 1] : firstTotals[index];
        }
    }

    private sealed record Series(NoiseModel Noise, double[] Arguments, double[] Means, ulong[] CellKeys);
}
