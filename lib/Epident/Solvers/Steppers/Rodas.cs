using System.Runtime.CompilerServices;
using static Epident.Solvers.RodasTableau;

namespace Epident.Solvers;

/// <summary>
/// The stiff method: a Rosenbrock method of order 5. It has no Newton iteration, so all lanes do the same work. It steps
/// to each reported time, because interpolants lose accuracy on stiff components.
/// </summary>
internal sealed unsafe class Rodas<T>(Position<T> at, ErrorWeights<T> allowed, TimeGrid schedule, Arena arena)
    : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Linearisation linear = at.System.Linearisation;
    private readonly T* matrix = (T*)arena.Vectors(at.System.Linearisation.Pattern.Count + 2);
    private readonly T* work = (T*)arena.Vectors((RodasKernels.FirstStage + Nodes.Length) * at.Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Attempt(T step)
    {
        int size = at.System.Size;
        Linearise(step);
        T* k = work;
        for (int stage = 0; stage < Nodes.Length; stage++)
        {
            k = Vector(RodasKernels.FirstStage + stage);
            linear.Method.Preparations[stage].Run(matrix, at.Values, work, rows: size);
            at.Evaluate(T.MultiplyAdd(Nodes[stage], step, at.Time), at.NextValues, Vector(RodasKernels.Rates));
            Solve(k);
        }

        for (int j = 0; j < size; j++)
            at.NextValues[j] = T.MultiplyAdd(step, k[j], at.NextValues[j]);
        at.Evaluate(at.Time + step, at.NextValues, at.NextRates);
        allowed.Update(step, matrix);

        T squaredError = 0;
        for (int j = 0; j < size; j++)
        {
            T error = step * k[j] * allowed.Weights[j];
            squaredError = T.MultiplyAdd(error, error, squaredError);
        }

        return squaredError;
    }

    public override T Growth(T squaredError) => LaneMath<T>.Exp(-0.1 * LaneMath<T>.Log(squaredError + 1e-30));

    public override T Barrier()
    {
        T time = at.Time;
        for (int lane = 0; lane < Lanes.Count; lane++)
            Lanes.At(&time, lane) = schedule.Grid[
                Math.Min(schedule.RowAfter(Lanes.At(&time, lane)), schedule.Grid.Length - 1)
            ];
        return time;
    }

    public override void Interpolate(T step, T* polynomials)
    {
        int[] components = at.System.Recorded;
        new Span<T>(polynomials, components.Length * InterpolantTerms).Clear();
        for (int column = 0; column < components.Length; column++)
            polynomials[column * InterpolantTerms] = at.NextValues[components[column]];
    }

    private T* Vector(int number) => work + (number * at.Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Linearise(T step)
    {
        T inverseStep = 1 / step;
        matrix[linear.Pattern.Count] = step;
        matrix[linear.Pattern.Count + 1] = inverseStep;
        new Span<T>(matrix, linear.Pattern.Count).Clear();
        at.Frame[Frame.Clock] = at.Time;
        linear.NegatedJacobian.Run(at.Frame, at.Values, matrix);
        if (at.System.Steep.Curved.Length > 0)
            DropInfiniteSlopes();
        if (at.System.DependsOnTime)
            linear.TimeSlopes.Run(at.Frame, at.Values, Vector(RodasKernels.TimeSlopes));
        for (int j = 0; j < at.System.BlockSize; j++)
            matrix[j] += inverseStep * (1 / Gamma);
        linear.Pattern.Factor(matrix);
    }

    // A root is infinitely steep at a state that has emptied, but that state no longer moves.
    private void DropInfiniteSlopes()
    {
        for (int place = 0; place < linear.Pattern.Count; place++)
            matrix[place] &= LaneMath<T>.IsFinite(matrix[place]);
    }

    // The variables come first, since their stage moves the sensitivities' rates.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(T* k)
    {
        Substitute(k, 0, blocks: 1);
        if (at.System.Blocks == 1)
            return;
        int size = at.System.BlockSize;
        at.Frame[Frame.Clock] = at.Time;
        linear.Coupling.Run(at.Frame, at.Values, Vector(RodasKernels.Coupling) + size, k);
        Substitute(k, size, at.System.Blocks - 1);
    }

    // The stages are kept divided by the step, so that they are rates like the explicit method's.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(T* k, int first, int blocks)
    {
        if (linear.Method.Substitution is { } compiled)
        {
            compiled.Run(matrix, null, work + first, k + first, blocks);
            return;
        }

        int size = at.System.BlockSize;
        int end = first + (blocks * size);
        T step = matrix[linear.Pattern.Count];
        for (int j = first; j < end; j++)
        {
            T own = Vector(RodasKernels.Rates)[j] + Vector(RodasKernels.Carried)[j];
            k[j] = T.MultiplyAdd(step, Vector(RodasKernels.Coupling)[j], own);
        }

        for (int block = first; block < end; block += size)
            linear.Pattern.Solve(matrix, k + block);
        for (int j = first; j < end; j++)
            k[j] *= matrix[linear.Pattern.Count + 1];
    }
}
