using System.Runtime.CompilerServices;

namespace Epident.Solvers;

/// <summary>
/// Stands in for a solver near one point, with the solution's expansion to second order in the varied inputs. It has no error
/// control, and so may only suggest where a real solve should be made.
/// </summary>
internal sealed unsafe class TaylorSolver : BatchSolver
{
    private const double Nudge = 1e-4;

    private readonly int[] varied;
    private readonly double[] centre,
        terms;
    private readonly int rowCount,
        blockSize,
        rowSize;

    private TaylorSolver(OdeSystem system, Schedule schedule, double[] inputs, Arena arena)
    {
        var layout = new RowLayout(system);
        var part = system.Parts.Single();
        varied = Array.ConvertAll(part.Varied, input => part.InputPlaces[input]);
        centre = Array.ConvertAll(varied, input => inputs[input]);
        rowCount = schedule.Times.Length;
        blockSize = RowLayout.BlockSize(part);
        rowSize = layout.Size;
        terms = new double[(long)rowCount * blockSize * TermsPerValue];
        Frame = arena.Vectors(Solvers.Frame.FirstInput + inputs.Length);
        Rows = layout.NewRows(schedule.Times, arena);
        for (int input = 0; input < inputs.Length; input++)
            Lanes.Fill(Frame, Solvers.Frame.FirstInput + input, inputs[input]);
    }

    public override double* Frame { get; }

    public override double* Rows { get; }

    // The value, then for each input the slope and a row of second derivatives.
    private int TermsPerValue => 1 + (varied.Length * (1 + varied.Length));

    /// <summary>The second derivatives are differences of exact sensitivities. Null if the model cannot be solved beside the point, or has several parts.</summary>
    public static TaylorSolver? Around(
        OdeSystem system,
        Schedule schedule,
        double[] inputs,
        Arena arena,
        CancellationToken cancellation
    )
    {
        if (system.Parts is not [{ Varied.Length: > 0 }])
            return null;
        var taylor = new TaylorSolver(system, schedule, inputs, arena);
        using var scratch = new Arena();
        var solver = Create(system, schedule, inputs, scratch);
        for (int first = 0; first < taylor.varied.Length; first += Lanes.Count - 1)
        {
            // Lane 0 stays at the centre.
            int count = Math.Min(Lanes.Count - 1, taylor.varied.Length - first);
            for (int lane = 1; lane <= count; lane++)
            {
                foreach (var (k, input) in taylor.varied.Index())
                    solver.Input(input, lane) = inputs[input] + (k == first + lane - 1 ? taylor.Step(k) : 0);
            }

            solver.Solve((2 << count) - 1, cancellation);
            if (solver.Failures.Any(failure => failure != SolveFailure.None))
                return null;
            taylor.Learn(solver.Rows, first, count);
        }

        return taylor;
    }

    public override double TimeReached(int lane) => double.NaN;

    public override void Solve(int lanes, CancellationToken cancellation)
    {
        if (Lanes.AreWide)
            Expand((WideLanes*)Rows);
        else
            Expand((PortableLanes*)Rows);
    }

    private double Step(int k) => Nudge * (centre[k] == 0 ? 1 : centre[k]);

    private void Learn(double* solved, int first, int count)
    {
        for (int value = 0; value < rowCount * blockSize; value++)
        {
            var (row, column) = Math.DivRem(value, blockSize);
            double At(int block, int lane) =>
                solved[((((long)row * rowSize) + (block * blockSize) + column) * Lanes.Count) + lane];
            var own = terms.AsSpan(value * TermsPerValue, TermsPerValue);
            own[0] = At(0, 0);
            for (int i = 0, at = 1; i < varied.Length; i++, at += 1 + varied.Length)
            {
                own[at] = At(i + 1, 0);
                for (int k = first; k < first + count; k++)
                    own[at + 1 + k] = (At(i + 1, k - first + 1) - own[at]) / Step(k);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand<T>(T* rows)
        where T : unmanaged, ILanes<T>
    {
        int size = varied.Length,
            block = blockSize;
        T* moves = stackalloc T[2 * size],
            halves = moves + size;
        for (int k = 0; k < size; k++)
        {
            moves[k] = ((T*)Frame)[Solvers.Frame.FirstInput + varied[k]] - centre[k];
            halves[k] = 0.5 * moves[k];
        }

        fixed (double* all = terms)
        {
            double* term = all;
            for (int row = 0; row < rowCount; row++, rows += rowSize)
            {
                for (int column = 0; column < block; column++)
                {
                    // For a quadratic, the mean of the slopes at both ends gives the change exactly.
                    T value = *term++;
                    for (int i = 0; i < size; i++)
                    {
                        T first = *term++,
                            slope = first;
                        for (int k = 0; k < size; k++)
                            slope = T.MultiplyAdd(*term++, moves[k], slope);
                        rows[((i + 1) * block) + column] = slope;
                        value = T.MultiplyAdd(first + slope, halves[i], value);
                    }

                    rows[column] = value;
                }
            }
        }
    }
}
