using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>
/// The reciprocal of the error allowed in each component. The allowance is relative, with no absolute tolerance to choose:
/// its only floors are rounding error and underflow, unless a search asks for less <see cref="Accuracy"/>.
/// </summary>
internal sealed unsafe class ErrorWeights<T>(Position<T> at, TimeGrid schedule, Arena arena)
    where T : unmanaged, ILanes<T>
{
    // Per step. The tests hold the results to 1e-6.
    private const double Tolerance = 1e-8,
        SensitivityTolerance = 3e-7;
    private const double Rounding = 1e-15;
    public const double Underflow = 1e-200;

    // A sensitivity whose elasticity is below this is held to the tolerance of one that size.
    private const double SmallElasticity = 0.01;

    // A component that leaves zero like a high power of t has the same relative error at any step size. It is let go
    // for one step, which must be this short beside the first reported time.
    private const double DepartureStep = 1e-4,
        HighestPower = 20;

    private readonly T* weights = (T*)arena.Vectors(at.Stride);
    private readonly T* elasticityFloors = (T*)arena.Vectors(at.System.Blocks);

    private readonly T* peaks = (T*)arena.Vectors(at.Stride);
    private T looseness,
        floorShare;
    private bool hasFloors;

    public T* Weights => weights;

    public void Set(T times, T floor)
    {
        looseness = times;
        floorShare = floor;
        hasFloors = T.Any(floor > 0);
    }

    public void Start()
    {
        new Span<T>(peaks, at.Stride).Clear();
        for (int k = 0; k < at.System.Varied.Length; k++)
        {
            T size = T.Abs(at.Frame[Frame.FirstInput + at.System.Varied[k]]);
            elasticityFloors[k + 1] = SmallElasticity / T.Select(size > 1e-100, size, 1);
        }
    }

    /// <param name="step">The step just tried.</param>
    /// <param name="memories">For each variable, how long an error in its rate builds up; null for the whole step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(T step, T* memories)
    {
        int size = at.System.BlockSize;
        T* values = at.Values,
            nextValues = at.NextValues,
            result = weights;
        at.Frame[Frame.Clock] = at.Time;
        at.System.Magnitudes.Run(at.Frame, values, result);
        for (int block = 0, j = 0; block < at.System.Blocks; block++)
        {
            T tolerance = looseness * (block == 0 ? Tolerance : SensitivityTolerance),
                floor = elasticityFloors[block];
            for (int variable = 0; variable < size; variable++, j++)
            {
                T scale = T.MultiplyAdd(
                    floor,
                    T.Abs(nextValues[variable]),
                    T.Max(T.Abs(values[j]), T.Abs(nextValues[j]))
                );
                if (hasFloors)
                {
                    peaks[j] = T.Max(peaks[j], T.Abs(values[j]));
                    scale += floorShare * T.MultiplyAdd(floor, peaks[variable], peaks[j]);
                }

                T memory = memories == null ? step : T.Min(step, T.Abs(memories[variable]));
                result[j] = 1 / T.MultiplyAdd(tolerance, scale, T.MultiplyAdd(Rounding * memory, result[j], Underflow));
            }
        }

        T brief = (step <= DepartureStep * schedule.FirstGap) & (step > 0);
        if (T.Any(brief))
            ReleaseDepartures(brief, step);
    }

    private void ReleaseDepartures(T lanes, T step)
    {
        for (int j = 0; j < at.System.Size; j++)
        {
            T power = step * at.NextRates[j] / at.NextValues[j];
            weights[j] &= ~(
                lanes & T.Equal(at.Values[j], 0) & T.Equal(at.Rates[j], 0) & ~(power < 0) & ~(power > HighestPower)
            );
        }
    }
}
