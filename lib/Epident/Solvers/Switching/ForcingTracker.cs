using Epident.Models;

namespace Epident.Solvers;

/// <summary>A forcing's present piece, in a frame. Its table stays outside the kernels, so other data compile nothing.</summary>
internal sealed class ForcingSlots(Forcing forcing, Frame frame)
{
    public Forcing Forcing => forcing;

    public Expr Value { get; } = frame.Reserve();

    public Expr Slope { get; } = frame.Reserve();

    public Expr Since { get; } = frame.Reserve();

    public Expr Current => forcing.Shape == Shape.Linear ? Value + (Slope * (frame.Time - Since)) : Value;
}

/// <summary>Keeps each lane's frame on the right piece of every forcing.</summary>
internal sealed unsafe class ForcingTracker<T>(Position<T> at)
    where T : unmanaged, ILanes<T>
{
    private readonly ForcingSlots[] all = [.. at.System.Forcings];

    /// <summary>When the first of the present pieces ends.</summary>
    public T NextTime { get; private set; }

    /// <summary>Takes up the pieces that follow these lanes' times.</summary>
    public void Advance(T lanes)
    {
        T next = T.Select(lanes, double.PositiveInfinity, NextTime);

        // Lanes mostly arrive together, and then one look serves them all.
        for (T waiting = lanes; T.Any(waiting); )
        {
            double time = Lanes.Lowest(T.Select(waiting, at.Time, double.PositiveInfinity));
            T served = waiting & T.Equal(at.Time, time);
            foreach (var slots in all)
            {
                var (value, slope, end) = slots.Forcing.From(time);
                Set(slots.Value, served, value);
                Set(slots.Slope, served, slope);
                Set(slots.Since, served, time);
                next = T.Select(served, T.Min(next, end), next);
            }

            waiting &= ~served;
        }

        NextTime = next;
    }

    private void Set(Expr slot, T lanes, T value) =>
        at.Frame[slot.Slot.Index] = T.Select(lanes, value, at.Frame[slot.Slot.Index]);
}
