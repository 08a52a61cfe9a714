using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>Where each lane stands, and where the step being tried would take it.</summary>
internal sealed unsafe class Position<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T* freshRates;
    private readonly int[] counters;

    public Position(OdePart system, Arena arena)
    {
        System = system;
        Stride = system.Stride;
        Frame = (T*)arena.Vectors(system.FrameSize);
        Values = (T*)arena.Vectors(PositionLayout.Count * Stride);
        NextValues = Values + (PositionLayout.NextValues * Stride);
        Stages = Values + (PositionLayout.Stages * Stride);
        freshRates = (T*)arena.Vectors(Stride);
        counters = [.. Enumerable.Range(0, system.Size).Where(j => j % system.BlockSize >= system.States)];
    }

    public OdePart System { get; }

    public int Stride { get; }

    public T Time { get; set; }

    public T* Frame { get; }

    public T* Values { get; }

    public T* NextValues { get; }

    /// <summary>The stages of a step. The rates at its two ends lie among them.</summary>
    public T* Stages { get; }

    public T* Rates => Stages;

    public T* NextRates => Stages + (DormandPrinceTableau.End * Stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Evaluate(T time, T* values, T* rates)
    {
        Frame[Solvers.Frame.Clock] = time;
        System.Rates.Run(Frame, values, rates);
    }

    public void RefreshRates(T lanes)
    {
        Evaluate(Time, Values, freshRates);
        for (int j = 0; j < Stride; j++)
            Rates[j] = T.Select(lanes, freshRates[j], Rates[j]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void MoveOn(T lanes, T time)
    {
        Time = T.Select(lanes, time, Time);
        T* values = Values,
            nextValues = NextValues,
            rates = Rates,
            nextRates = NextRates;
        for (int j = 0, stride = Stride; j < stride; j++)
        {
            values[j] = T.Select(lanes, nextValues[j], values[j]);
            rates[j] = T.Select(lanes, nextRates[j], rates[j]);
        }

        foreach (int j in counters)
            values[j] &= ~lanes;
    }

    /// <summary>The sum of the sizes of a run of components, which is not finite if any of them is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Total(T* components)
    {
        T total = 0;
        for (T* end = components + Stride; components < end; components += Combination.Unroll)
            total += (T.Abs(components[0]) + T.Abs(components[1])) + (T.Abs(components[2]) + T.Abs(components[3]));
        return total;
    }
}
