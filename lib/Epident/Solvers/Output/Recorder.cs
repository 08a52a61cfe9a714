using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>Where one part writes in a solution's rows.</summary>
internal readonly unsafe struct RowTarget(double* first, int stride)
{
    public double* First => first;

    public int Stride => stride;
}

/// <summary>Fills the rows of a solution as the steps pass their times. Each lane has its own steps.</summary>
internal sealed unsafe class Recorder<T>
    where T : unmanaged, ILanes<T>
{
    private const int Terms = Stepper<T>.InterpolantTerms;

    private readonly Position<T> at;
    private readonly TimeGrid schedule;
    private readonly int rowStride,
        gridStride;
    private readonly int[] components;
    private readonly int[] counters;
    private readonly int[] counterOfIncrease;
    private readonly T* grid,
        rows,
        polynomials,
        counted;

    /// <param name="at">The position to record.</param>
    /// <param name="schedule">When.</param>
    /// <param name="target">This part's place in the first row, and the length of a whole row.</param>
    /// <param name="arena">Memory.</param>
    public Recorder(Position<T> at, TimeGrid schedule, RowTarget target, Arena arena)
    {
        var system = at.System;
        var variables = system.Variables;
        this.at = at;
        this.schedule = schedule;
        components = system.Recorded;
        counters =
        [
            .. Enumerable
                .Range(0, components.Length)
                .Where(column => components[column] % system.BlockSize >= system.States),
        ];
        counterOfIncrease = [.. variables.Increases.Select(increase => variables.Counted.IndexOf(increase[0]))];
        polynomials = (T*)arena.Vectors(Terms * components.Length);
        counted = (T*)arena.Vectors(components.Length);
        rows = (T*)target.First;
        rowStride = target.Stride;

        bool gridIsRows =
            schedule.Grid.Length == schedule.Times.Length
            && variables.Counted.Count == variables.Increases.Count
            && schedule.FirstCells.All(cells => cells.Index().All(cell => cell.Item >= cell.Index));
        gridStride = gridIsRows ? rowStride : components.Length;
        grid = gridIsRows ? rows : (T*)arena.Vectors((long)schedule.Grid.Length * gridStride);
    }

    public void Start()
    {
        for (int column = 0; column < components.Length; column++)
        {
            counted[column] = 0;
            if (schedule.Grid[0] == 0)
                grid[column] = at.Values[components[column]];
        }
    }

    /// <summary>Call when these lanes' steps are accepted, before the position moves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Record(Stepper<T> stepper, T lanes, T step, T end)
    {
        T start = T.Select(lanes, at.Time, double.PositiveInfinity);
        int first = schedule.RowAfter(Lanes.Lowest(start)),
            stop = schedule.RowAfter(-Lanes.Lowest(-(lanes & end)));
        if (first < stop)
        {
            stepper.Interpolate(step, polynomials);
            Fill(first, stop, start, end, 1 / step);
        }

        // Counters restart at zero, so what they had at the last grid time is now a debt.
        foreach (int column in counters)
            counted[column] -= lanes & at.NextValues[components[column]];
    }

    /// <summary>Call after a jump in these lanes. A row at that very time is of the state after it.</summary>
    public void Restate(T lanes)
    {
        T time = at.Time;
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            int row = Lanes.IsSet(lanes, lane) ? Array.BinarySearch(schedule.Grid, Lanes.At(&time, lane)) : -1;
            for (int column = 0; row >= 0 && column < components.Length; column++)
            {
                ref double cell = ref Lanes.At(grid + ((long)row * gridStride) + column, lane);
                ref double value = ref Lanes.At(at.Values + components[column], lane);
                bool isCounter = components[column] % at.System.BlockSize >= at.System.States;
                cell = isCounter ? cell + value : value;
                value = isCounter ? 0 : value;
            }
        }
    }

    /// <summary>Adds up the grid's cells into the windows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish()
    {
        int blocks = at.System.Blocks,
            blockSize = RowLayout.BlockSize(at.System),
            shown = blockSize - counterOfIncrease.Length,
            gridBlock = components.Length / blocks;
        for (int row = 0; row < schedule.Times.Length && grid != rows; row++)
        {
            long last = schedule.GridRows[row];
            for (int block = 0; block < blocks; block++)
            {
                T* source = grid + (block * gridBlock),
                    target = rows + ((long)row * rowStride) + (block * blockSize);
                for (int column = 0; column < shown; column++)
                    target[column] = source[(last * gridStride) + column];
                for (int increase = 0; increase < counterOfIncrease.Length; increase++)
                {
                    T sum = 0;
                    for (long cell = schedule.FirstCells[increase][row]; cell <= last; cell++)
                        sum += source[(cell * gridStride) + shown + counterOfIncrease[increase]];
                    target[shown + increase] = sum;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int first, int stop, T start, T end, T inverseStep)
    {
        double[] times = schedule.Grid;
        int columns = components.Length;
        T* cells = grid + ((long)first * gridStride),
            sums = counted;
        for (int row = first; row < stop; row++, cells += gridStride)
        {
            T time = times[row],
                inside = (time > start) & (time <= end);
            T x = (time - start) * inverseStep,
                xy = x * (1 - x),
                square = xy * xy;
            T* p = polynomials;
            for (int column = 0; column < columns; column++, p += Terms)
            {
                T low = T.MultiplyAdd(xy, T.MultiplyAdd(x, p[3], p[2]), T.MultiplyAdd(x, p[1], p[0]));
                T high = T.MultiplyAdd(xy, T.MultiplyAdd(x, p[7], p[6]), T.MultiplyAdd(x, p[5], p[4]));
                cells[column] = T.Select(inside, T.MultiplyAdd(square, high, low), cells[column]);
            }

            foreach (int column in counters)
            {
                T sinceStepBegan = cells[column];
                cells[column] = sinceStepBegan - (inside & sums[column]);
                sums[column] = T.Select(inside, sinceStepBegan, sums[column]);
            }
        }
    }
}
