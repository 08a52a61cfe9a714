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
    private readonly Combination[] points = [.. Weights.Select(row => new Combination(row, at.Stride))];
    private readonly Combination[] carries = [.. Carries.Select(row => new Combination(row, at.Stride))];
    private readonly T* matrix = (T*)arena.Vectors(at.System.Linearisation.Pattern.Count),
        stages = (T*)arena.Vectors(Nodes.Length * at.Stride);
    private readonly T* rates = (T*)arena.Vectors(at.Stride),
        timeSlopes = (T*)arena.Vectors(at.Stride),
        coupling = (T*)arena.Vectors(at.Stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Attempt(T step)
    {
        int size = at.System.Size;
        T inverseStep = 1 / step;
        Linearise(inverseStep);
        T* k = stages;
        for (int stage = 0; stage < points.Length; stage++)
        {
            k = stages + (stage * at.Stride);
            points[stage].Apply(stages, &step, at.Values, at.NextValues);
            at.Evaluate(T.MultiplyAdd(Nodes[stage], step, at.Time), at.NextValues, rates);
            T one = 1,
                drift = Drifts[stage] * step;
            carries[stage].Apply(stages, &one, rates, k);
            for (int j = 0; j < size; j++)
                k[j] = T.MultiplyAdd(drift, timeSlopes[j], k[j]);
            Solve(k, inverseStep);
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

    private void Linearise(T inverseStep)
    {
        new Span<T>(matrix, linear.Pattern.Count).Clear();
        at.Frame[Frame.Clock] = at.Time;
        linear.NegatedJacobian.Run(at.Frame, at.Values, matrix);
        if (at.System.Steep.Curved.Length > 0)
            DropInfiniteSlopes();
        linear.TimeSlopes.Run(at.Frame, at.Values, timeSlopes);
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

    // The stages are kept divided by the step, so that they are rates like the explicit method's.
    private void Solve(T* k, T inverseStep)
    {
        int size = at.System.BlockSize,
            all = at.System.Size;
        linear.Pattern.Solve(matrix, k);
        at.Frame[Frame.Clock] = at.Time;
        linear.Coupling.Run(at.Frame, at.Values, coupling, k);
        for (int j = size; j < all; j++)
            k[j] += coupling[j - size];
        for (int block = size; block < all; block += size)
            linear.Pattern.Solve(matrix, k + block);
        for (int j = 0; j < all; j++)
            k[j] *= inverseStep;
    }
}
