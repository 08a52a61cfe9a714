using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>Refuses the steps that pass the error test by leaping a pole, or by taking a state through a zero that it cannot cross.</summary>
internal sealed unsafe class StepGuard<T>(SteepRates steep, Position<T> at, TimeGrid schedule, Arena arena)
    where T : unmanaged, ILanes<T>
{
    // A zero divisor is no pole if the numerator vanishes with it, as in sin(x)/x. A step this brief may cross one, if the rates
    // on both sides agree this well. A pole that passes for such is narrower than the rounding error of the state.
    private const double BriefStep = 1e-9,
        SameRate = 1e-6;

    private readonly int[] curved = steep.Curved;
    private readonly int[] watched = [.. steep.Curved.Union(steep.Summed)];
    private readonly bool isAlwaysNeeded = steep.HasOtherDivisors;
    private readonly Kernel? poles = steep.Poles;
    private readonly T* probe = (T*)arena.Vectors(at.Stride),
        rates = (T*)arena.Vectors(at.Stride);

    /// <summary>Of the lanes whose step passed the error test, those that may take it.</summary>
    /// <param name="lanes">The lanes that passed.</param>
    /// <param name="step">Their step.</param>
    /// <param name="fading">Those in which it takes a state to where its digits run out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public T Allowed(T lanes, T step, out T fading)
    {
        fading = 0;
        if (!IsNeeded(lanes))
            return lanes;
        T allowed = lanes & ~Refused(lanes, step);
        fading = Fading(allowed);
        return allowed;
    }

    // A total of states, which is the usual divisor, cannot change sign while they are all well above zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNeeded(T lanes)
    {
        T* values = at.Values,
            nextValues = at.NextValues;
        T low = 0;
        foreach (int j in watched)
            low |= T.Min(values[j], nextValues[j]) < ErrorWeights<T>.Underflow;
        return isAlwaysNeeded || T.Any(lanes & low);
    }

    private T Fading(T lanes)
    {
        T low = 0;
        foreach (int j in curved)
            low |= (at.NextValues[j] < ErrorWeights<T>.Underflow) & (at.Values[j] > 0);
        return lanes & low;
    }

    private T Refused(T lanes, T step)
    {
        T refused = Overdrawn(lanes, step);
        if (poles is null)
            return refused;

        at.Frame[Frame.Clock] = at.Time;
        at.Frame[Frame.Step] = step;
        poles.Run(at.Frame, at.Values, rates, at.NextValues);
        T crossing = lanes & (*rates < 0);
        return T.Any(crossing) ? refused | (crossing & ~IsSmooth(step)) : refused;
    }

    // A state can go below zero only if its rate at zero is negative.
    private T Overdrawn(T lanes, T step)
    {
        T overdrawn = 0;
        foreach (int j in curved)
        {
            T crossing = lanes & (at.NextValues[j] < 0) & (at.Values[j] > ErrorWeights<T>.Underflow);
            if (!T.Any(crossing))
                continue;
            T before = RateWhenEmpty(j, at.Time, at.Values);
            T after = RateWhenEmpty(j, at.Time + step, at.NextValues);
            overdrawn |= crossing & (before >= 0) & ~(after < 0);
        }

        return overdrawn;
    }

    private T RateWhenEmpty(int state, T time, T* values)
    {
        new Span<T>(values, at.Stride).CopyTo(new Span<T>(probe, at.Stride));
        probe[state] = 0;
        at.Evaluate(time, probe, rates);
        return rates[state];
    }

    private T IsSmooth(T step)
    {
        T span = T.Max(at.Time, schedule.FirstGap);
        T smooth = step <= BriefStep * span;
        foreach (int j in steep.Divided)
        {
            T size = T.Abs(at.Rates[j]) + (T.Abs(at.Values[j]) / span);
            smooth &= T.Abs(at.NextRates[j] - at.Rates[j]) <= SameRate * size;
        }

        return smooth;
    }
}
