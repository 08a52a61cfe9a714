using System.Runtime.CompilerServices;
using Epident.Models;

namespace Epident.Solvers;

/// <summary>The times at which a solve must report: those asked for, and the start of each window of an <c>increase</c>.</summary>
internal sealed class TimeGrid
{
    private readonly double rowsPerTime;

    /// <param name="times">The times as they were given, which may know their windows.</param>
    /// <param name="rows">The same, checked.</param>
    /// <param name="increases">The increases to report.</param>
    /// <param name="valueOf">Gives the constants in their windows.</param>
    public TimeGrid(
        IReadOnlyList<double> times,
        double[] rows,
        IEnumerable<Expr> increases,
        Func<string, double> valueOf
    )
    {
        Times = rows;
        double[][] starts =
        [
            .. increases.Select(increase =>
            {
                double argument = increase[1].Evaluate(valueOf);
                return Times.Zip(SamplingIntervals.Windows(times, argument), WindowStart).ToArray();
            }),
        ];
        Grid = [.. Times.Concat(starts.SelectMany(start => start).Where(start => start > 0)).Distinct().Order()];
        rowsPerTime = (Grid.Length - 1) / (End - Grid[0]);
        GridRows = [.. Times.Select(time => Array.BinarySearch(Grid, time))];
        FirstCells = [.. starts.Select(start => start.Select(RowAfter).ToArray())];
        FirstGap = Grid.FirstOrDefault(time => time > 0);
    }

    public double[] Times { get; }

    public double[] Grid { get; }

    public double End => Grid[^1];

    public double FirstGap { get; }

    /// <summary>The place of each of <see cref="Times"/> in the grid.</summary>
    public int[] GridRows { get; }

    /// <summary>For each increase and time, the first grid row whose growth since the row before lies in the window.</summary>
    public int[][] FirstCells { get; }

    /// <summary>The first row of the grid that is later than this time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int RowAfter(double time)
    {
        // Most grids are even, and a right guess spares the search's unpredictable branches.
        double[] grid = Grid;
        int guess = (int)((time - grid[0]) * rowsPerTime) + 1;
        return guess > 0 && guess < grid.Length && grid[guess - 1] <= time && time < grid[guess] ? guess : Search(time);
    }

    private int Search(double time) => Array.BinarySearch(Grid, time) is var row && row >= 0 ? row + 1 : ~row;

    // Nothing grows before time zero. A start within rounding of a reported time is that time.
    private double WindowStart(double time, double window)
    {
        double start = time - window,
            slack = 1e-9 * window;
        int row = Array.BinarySearch(Times, start - slack);
        double nearest = Times[Math.Min(row < 0 ? ~row : row, Times.Length - 1)];
        return start <= slack ? 0
            : Math.Abs(nearest - start) <= slack ? nearest
            : start;
    }
}
