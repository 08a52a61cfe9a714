using static Epident.Solvers.SwitchKernels;

namespace Epident.Solvers;

/// <summary>Keeps each lane's modes true to its guards: says where a step must end, and changes the modes there.</summary>
internal sealed unsafe class SwitchTracker<T>
    where T : unmanaged, ILanes<T>
{
    private const double JustAfter = 1 + 1e-14,
        Precision = 1e-11,
        ChatterGap = 1e-7,
        MostChatters = 100;

    private readonly SwitchKernels kernels;
    private readonly Position<T> at;
    private readonly TimeGrid schedule;
    private readonly bool watchesStates;
    private readonly T* here,
        ahead,
        delays,
        delay,
        ratesBefore;
    private T lastSwitch,
        chatters;

    public SwitchTracker(SwitchKernels kernels, Position<T> at, TimeGrid schedule, Arena arena)
    {
        (this.kernels, this.at, this.schedule) = (kernels, at, schedule);
        watchesStates = kernels.Kinds.Contains(GuardKind.State);
        here = (T*)arena.Vectors(Results * Count);
        ahead = (T*)arena.Vectors(Results * Count);
        delays = (T*)arena.Vectors(Count * at.System.Blocks);
        delay = (T*)arena.Vectors(at.System.Blocks);
        ratesBefore = (T*)arena.Vectors(at.System.BlockSize);
    }

    /// <summary>The next switch that time alone decides.</summary>
    public T NextTime { get; private set; }

    /// <summary>Lanes in which each side of a switch pushes the state straight back to the other.</summary>
    public T Chattering => chatters > MostChatters;

    private int Count => kernels.Modes.Length;

    public void Start(T lanes)
    {
        (lastSwitch, chatters) = (0, 0);
        foreach (int mode in kernels.Modes)
            at.Frame[mode] = 0;
        Settle(lanes, jump: false, crossed: false);
        PlanAhead(lanes);
    }

    /// <summary>Call after a step is taken in these lanes.</summary>
    public void Arrive(T lanes)
    {
        T due = lanes & (at.Time >= NextTime);
        if (!watchesStates && !T.Any(due))
            return;
        T switched = Settle(watchesStates ? lanes : due, jump: true, crossed: true);
        chatters += switched & (at.Time - lastSwitch < ChatterGap * T.Max(at.Time, schedule.FirstGap)) & 1;
        lastSwitch = T.Select(switched, at.Time, lastSwitch);
        PlanAhead(due | switched);
    }

    /// <summary>Call when something else has moved the guards at once, with its delay by each varied input or null for none.</summary>
    public void Follow(T lanes, T* causeDelays)
    {
        for (int k = 0; k < at.System.Varied.Length; k++)
            delay[k] = T.Select(lanes, causeDelays == null ? 0 : causeDelays[k], delay[k]);
        Settle(lanes, jump: true, crossed: false);
        PlanAhead(lanes);
    }

    /// <summary>For a step that passed the error test, the shorter one that ends just past a state's crossing; else infinity.</summary>
    public T ShorterStep(T lanes, T step)
    {
        T shorter = double.PositiveInfinity;
        if (!watchesStates)
            return shorter;
        at.Frame[Frame.Clock] = at.Time + step;
        kernels.Guards.Run(at.Frame, at.NextValues, ahead);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            for (int i = 0; i < Count && Lanes.IsSet(lanes, lane); i++)
            {
                if (kernels.Kinds[i] == GuardKind.State)
                    Lanes.At(&shorter, lane) = Math.Min(
                        Lanes.At(&shorter, lane),
                        ShorterStep(i, lane, Lanes.At(&step, lane))
                    );
            }
        }

        return shorter;
    }

    private double ShorterStep(int guard, int lane, double step)
    {
        double Read(T* results, int result) => Lanes.At(results + (guard * Results) + result, lane);

        T time = at.Time;
        double start = Read(here, Value),
            end = Read(ahead, Value);
        double fraction = HermiteCrossing.Fraction(
            IsOn(guard, lane),
            start,
            step * Read(here, Slope),
            end,
            step * Read(ahead, Slope)
        );

        // A slow guard needs longer to move by more than its rounding error.
        double tolerance = Math.Max(
            Precision * Math.Max(Lanes.At(&time, lane), schedule.FirstGap),
            step * 1e-15 * Read(here, Extra) / (Math.Abs(end - start) + (step * Math.Abs(Read(here, Slope))))
        );
        return (1 - fraction) * step > tolerance ? (fraction * step) + (tolerance / 2) : double.PositiveInfinity;
    }

    private bool IsOn(int guard, int lane) => Lanes.IsSet(IsOn(guard), lane);

    // A floor's guards are put back below zero whenever they pass it.
    private T IsOn(int guard) => kernels.Climbs[guard] == 0 ? at.Frame[kernels.Modes[guard]] > 0 : 0;

    // A change of mode can move other guards, so this repeats until none is left to change.
    private T Settle(T lanes, bool jump, bool crossed)
    {
        T switched = 0,
            after = at.Time * JustAfter;
        for (int pass = 0; ; pass++)
        {
            at.Frame[Frame.Clock] = after;
            kernels.Guards.Run(at.Frame, at.Values, here);
            T changed = 0;
            for (int i = 0; i < Count && pass <= Count; i++)
            {
                T flips = lanes & (ShouldBeOn(i, after) ^ IsOn(i));
                if (T.Any(flips))
                    Flip(i, flips, jump, crossed && pass == 0);
                changed |= flips;
            }

            if (!T.Any(changed))
                return switched;
            switched |= changed;
        }
    }

    private T ShouldBeOn(int guard, T time)
    {
        T* results = here + (guard * Results);
        T value = results[Value],
            slope = results[Slope];
        T isAbove =
            kernels.Kinds[guard] == GuardKind.Linear
                ? T.Select(T.Equal(slope, 0), value > 0, (slope > 0) ^ (time < results[Extra]))
                : T.Select(T.Equal(value, 0), slope, value) > 0;

        // The floor of a whole number is that number.
        return kernels.Climbs[guard] > 0 ? isAbove | (T.Equal(value, 0) & T.Equal(slope, 0)) : isAbove;
    }

    // If an input delays the switch, the old rates hold for longer, so its sensitivities jump. A guard that did not cross
    // by itself, but was moved by another mode, shares that one's delay.
    private void Flip(int guard, T lanes, bool jump, bool crossed)
    {
        int size = at.System.BlockSize,
            varied = jump ? at.System.Varied.Length : 0;
        if (crossed && varied > 0)
        {
            // Another lane's flip may have reset the clock.
            at.Frame[Frame.Clock] = at.Time * JustAfter;
            kernels.Delays.Run(at.Frame, at.Values, delays);
            for (int k = 0; k < varied; k++)
                delay[k] = T.Select(
                    lanes,
                    delays[(k * Count) + guard] & LaneMath<T>.IsFinite(delays[(k * Count) + guard]),
                    delay[k]
                );
        }

        for (int j = 0; j < size; j++)
            ratesBefore[j] = at.Rates[j];
        T* mode = at.Frame + kernels.Modes[guard];
        T excess = here[(guard * Results) + Value];
        T changed = kernels.Climbs[guard] switch
        {
            0 => 1 - *mode,
            1 => *mode + 1 + T.Max(T.Floor(excess), 0),
            _ => *mode + T.Min(T.Floor(-excess), -1),
        };
        *mode = T.Select(lanes, changed, *mode);
        at.RefreshRates(lanes);
        for (int k = 0; k < varied; k++)
        {
            for (int j = 0; j < size; j++)
                at.Values[((k + 1) * size) + j] += lanes & ((ratesBefore[j] - at.Rates[j]) * delay[k]);
        }

        at.RefreshRates(lanes);
    }

    private void PlanAhead(T lanes)
    {
        T next = double.PositiveInfinity,
            after = at.Time * JustAfter;
        for (int i = 0; i < Count; i++)
        {
            T root = here[(i * Results) + Extra];
            if (kernels.Kinds[i] == GuardKind.Linear)
                next = T.Select((root > after) & (root < next), root, next);
            for (int lane = 0; lane < Lanes.Count && kernels.Kinds[i] == GuardKind.Timed; lane++)
            {
                if (!Lanes.IsSet(lanes, lane))
                    continue;
                ref double first = ref Lanes.At(&next, lane);
                first = Math.Min(
                    first,
                    kernels
                        .Programs[i]
                        .NextChange(
                            (double*)at.Frame,
                            lane,
                            IsOn(i, lane),
                            Lanes.At(&after, lane),
                            Math.Min(first, schedule.End),
                            schedule.FirstGap
                        )
                );
            }
        }

        NextTime = T.Select(lanes, next, NextTime);
    }
}
