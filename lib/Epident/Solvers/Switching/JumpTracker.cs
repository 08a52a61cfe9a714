namespace Epident.Solvers;

/// <summary>Makes each lane's jumps when their times come, with the jumps in the sensitivities that go with them.</summary>
internal sealed unsafe class JumpTracker<T>(
    JumpKernels kernels,
    Position<T> at,
    SwitchTracker<T>? switches,
    Arena arena
)
    where T : unmanaged, ILanes<T>
{
    private readonly int blocks = at.System.Blocks,
        size = at.System.BlockSize;

    // A moment that is over has an infinite time.
    private readonly T* times = (T*)arena.Vectors(kernels.Changes.Length * at.System.Blocks);
    private readonly T* changes = (T*)arena.Vectors(at.System.Size + at.System.BlockSize);
    private readonly T* delays = (T*)arena.Vectors(at.System.Blocks);

    public T NextTime { get; private set; }

    /// <summary>A jump whose time is not after zero is part of the initial values.</summary>
    public void Start(T lanes)
    {
        kernels.Times.Run(at.Frame, at.Values, times);
        at.Evaluate(0, at.Values, at.Rates);
        Apply(lanes);
    }

    /// <summary>Makes the jumps that are due in these lanes.</summary>
    public void Apply(T lanes)
    {
        T next = double.PositiveInfinity;
        for (int moment = 0; moment < kernels.Changes.Length; moment++)
        {
            T* time = times + (moment * blocks);
            T due = lanes & (*time <= at.Time);
            if (T.Any(due))
            {
                for (int block = 1; block < blocks; block++)
                    delays[block - 1] = time[block] & (*time >= 0);
                Make(kernels.Changes[moment], due);
                *time = T.Select(due, double.PositiveInfinity, *time);
            }

            next = T.Select(*time < next, *time, next);
        }

        NextTime = next;
    }

    // If an input delays the jump, the state before it has moved on by the old rates, and the one after it has less time to go.
    private void Make(Kernel jump, T lanes)
    {
        Shift(lanes, at.Rates, 1);
        at.Frame[Frame.Clock] = at.Time;
        jump.Run(at.Frame, at.Values, changes);
        T counting = lanes & (at.Time > 0);
        for (int j = 0; j < blocks * size; j++)
            at.Values[j] += changes[j] & (j % size < at.System.States ? lanes : counting);
        Shift(lanes, changes + (blocks * size), 1);
        at.RefreshRates(lanes);
        Shift(lanes, at.Rates, -1);
        at.RefreshRates(lanes);
        switches?.Follow(lanes, delays);
    }

    private void Shift(T lanes, T* rates, double sign)
    {
        for (int block = 1; block < blocks; block++)
        {
            T delay = sign * delays[block - 1];
            T delayed = lanes & ~T.Equal(delay, 0);
            for (int j = 0; j < size; j++)
                at.Values[(block * size) + j] += delayed & (rates[j] * delay);
        }
    }
}
