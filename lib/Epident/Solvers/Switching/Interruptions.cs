namespace Epident.Solvers;

/// <summary>Everything that a step must stop for: switches, jumps, and the ends of the forcings' pieces.</summary>
internal sealed unsafe class Interruptions<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Position<T> at;
    private readonly Recorder<T> recorder;
    private readonly SwitchTracker<T>? switches;
    private readonly JumpTracker<T>? jumps;
    private readonly ForcingTracker<T>? forcings;

    private Interruptions(Position<T> at, TimeGrid schedule, Recorder<T> recorder, Arena arena)
    {
        this.at = at;
        this.recorder = recorder;
        var part = at.System;
        switches = part.Switches is null ? null : new(part.Switches, at, schedule, arena);
        jumps = part.Jumps is null ? null : new(part.Jumps, at, switches, arena);
        forcings = part.Forcings.Count == 0 ? null : new(at);
    }

    /// <summary>The next that time alone decides.</summary>
    public T NextTime { get; private set; }

    public T Chattering => switches?.Chattering ?? 0;

    public static Interruptions<T>? IfAny(Position<T> at, TimeGrid schedule, Recorder<T> recorder, Arena arena) =>
        at.System is { Switches: null, Jumps: null, Forcings.Count: 0 } ? null : new(at, schedule, recorder, arena);

    public void Start(T lanes)
    {
        forcings?.Advance(lanes);
        switches?.Start(lanes);
        jumps?.Start(lanes);
        PlanAhead();
    }

    public T ShorterStep(T lanes, T step) => switches?.ShorterStep(lanes, step) ?? double.PositiveInfinity;

    /// <summary>Call after a step is taken in these lanes. A jump sees a forcing's value for the interval that has just ended.</summary>
    public void Arrive(T lanes)
    {
        switches?.Arrive(lanes);
        if (jumps is not null && (lanes & (at.Time >= jumps.NextTime)) is var jumping && T.Any(jumping))
        {
            jumps.Apply(jumping);
            recorder.Restate(jumping);
        }

        if (forcings is not null && (lanes & (at.Time >= forcings.NextTime)) is var ended && T.Any(ended))
        {
            forcings.Advance(ended);
            at.RefreshRates(ended);
            switches?.Follow(ended, null);
        }

        PlanAhead();
    }

    private void PlanAhead()
    {
        T never = double.PositiveInfinity;
        NextTime = T.Min(switches?.NextTime ?? never, T.Min(jumps?.NextTime ?? never, forcings?.NextTime ?? never));
    }
}
