using System.Runtime.CompilerServices;
using static Epident.Solvers.DormandPrinceTableau;

namespace Epident.Solvers;

/// <summary>The explicit method: order 8, with an interpolant of order 7, so that one step can pass many reported times.</summary>
internal sealed unsafe class DormandPrince<T>(Position<T> at, ErrorWeights<T> allowed, Arena arena) : Stepper<T>
    where T : unmanaged, ILanes<T>
{
    private readonly double[] nodes = Nodes;
    private readonly Combination[] stages = [.. Weights.Select(row => new Combination(row, at.Stride))];
    private readonly Combination fifthOrder = new(FifthOrderError, at.Stride),
        thirdOrder = new(ThirdOrderError, at.Stride);
    private readonly (double, double, double, double, int)[] interpolant =
    [
        .. Enumerable
            .Range(0, Stages)
            .Where(stage => Interpolant[0][stage] != 0)
            .Select(stage =>
                (
                    Interpolant[0][stage],
                    Interpolant[1][stage],
                    Interpolant[2][stage],
                    Interpolant[3][stage],
                    stage * at.Stride
                )
            ),
    ];

    private readonly T* trial = at.Values + (PositionLayout.Trial * at.Stride),
        zeros = (T*)arena.Vectors(at.Stride),
        errors = (T*)arena.Vectors(2 * at.Stride);
    private readonly UnrolledStep? unrolled = at.System.Unrolled;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Attempt(T step)
    {
        T* fifthErrors = errors,
            thirdErrors = errors + at.Stride,
            length = at.Frame + Frame.Step;
        (at.Frame[Frame.Clock], *length) = (at.Time, step);
        if (unrolled is null)
        {
            RunStages(1, End + 1, length);
            fifthOrder.Apply(at.Stages, length, zeros, fifthErrors);
            thirdOrder.Apply(at.Stages, length, zeros, thirdErrors);
        }
        else
        {
            unrolled.Attempt.Run(at.Frame, at.Values, errors);
        }

        allowed.Update(step, null);

        T fifth = 0,
            third = 0;
        T* weights = allowed.Weights;
        for (int j = 0, size = at.System.Size; j < size; j++)
        {
            T a = fifthErrors[j] * weights[j],
                b = thirdErrors[j] * weights[j];
            (fifth, third) = (T.MultiplyAdd(a, a, fifth), T.MultiplyAdd(b, b, third));
        }

        return fifth * (fifth / (T.MultiplyAdd(0.01, third, fifth) + 1e-30));
    }

    // A double's bits are nearly its logarithm, so this is the power −1/16 to within 3%, without waiting for four square roots.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Growth(T squaredError) => T.AddBits(~(squaredError >>> 4), 0x43EE_4000_0000_0000);

    public override T Barrier() => double.PositiveInfinity;

    /// <summary>The step times the fastest rate of decay, from two evaluations at the step's end. Call straight after it.</summary>
    public T Stiffness(T step)
    {
        T* lastStage = at.NextRates - at.Stride;
        T rise = 0,
            run = 0;
        for (int j = 0; j < at.System.States; j++)
        {
            T rate = (at.NextRates[j] - lastStage[j]) * allowed.Weights[j],
                value = (at.NextValues[j] - trial[j]) * allowed.Weights[j];
            (rise, run) = (rise + (rate * rate), run + (value * value));
        }

        return step * T.Sqrt(rise / run);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Interpolate(T step, T* polynomials)
    {
        (at.Frame[Frame.Clock], at.Frame[Frame.Step]) = (at.Time, step);
        if (unrolled is not null)
        {
            unrolled.Interpolation.Run(at.Frame, at.Values, polynomials);
            return;
        }

        RunStages(End + 1, Stages, at.Frame + Frame.Step);
        T* rates = at.Stages;
        foreach (int j in at.System.Recorded)
        {
            T a = default,
                b = default,
                c = default,
                d = default;
            foreach (ref readonly var term in interpolant.AsSpan())
            {
                T rate = rates[term.Item5 + j];
                a = T.MultiplyAdd(term.Item1, rate, a);
                b = T.MultiplyAdd(term.Item2, rate, b);
                c = T.MultiplyAdd(term.Item3, rate, c);
                d = T.MultiplyAdd(term.Item4, rate, d);
            }

            T rise = at.NextValues[j] - at.Values[j],
                bend = (step * rates[j]) - rise;
            polynomials[0] = at.Values[j];
            polynomials[1] = rise;
            polynomials[2] = bend;
            polynomials[3] = rise - (step * at.NextRates[j]) - bend;
            polynomials[4] = step * a;
            polynomials[5] = step * b;
            polynomials[6] = step * c;
            polynomials[7] = step * d;
            polynomials += InterpolantTerms;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunStages(int first, int stop, T* step)
    {
        for (int stage = first; stage < stop; stage++)
        {
            T* values = stage == End ? at.NextValues : trial;
            stages[stage].Apply(at.Stages, step, at.Values, values);
            at.Evaluate(T.MultiplyAdd(nodes[stage], *step, at.Time), values, at.Stages + (stage * at.Stride));
        }
    }
}
