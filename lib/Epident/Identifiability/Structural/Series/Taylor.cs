using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>One Taylor coefficient of one output at t = 0.</summary>
internal readonly record struct Jet(int Output, int Order);

/// <summary>
/// The power series in time of a system's solution, computed as far as it is asked for.
/// <paramref name="start"/> replaces the model's initial values, if given.
/// </summary>
internal sealed class Taylor<T>(RationalSystem system, IRing<T> ring, T[] point, Budget budget, T[]? start = null)
{
    private readonly T[][] series = [.. system.Steps.Select(step => new T[step.Steady ? 1 : 8])];
    private readonly T zero = ring.Constant(0);
    private int length;

    /// <summary>
    /// Replaces the series of time and of the inputs, if given: a coefficient from the step and the order.
    /// </summary>
    public Func<int, int, T>? Driver { get; init; }

    public T this[Jet jet] => Coefficient(system.Outputs[jet.Output], jet.Order);

    public T Coefficient(int step, int order)
    {
        while (length <= order)
            Advance();
        return At(step, order);
    }

    /// <summary>Keeps only the values at t = 0, each in a simpler form.</summary>
    public void Restart(Func<T, T> simplify)
    {
        length = Math.Min(length, 1);
        foreach (var values in series.Where(_ => length > 0))
            values[0] = simplify(values[0]);
    }

    private T At(int step, int k) => k < series[step].Length ? series[step][k] : zero;

    private void Advance()
    {
        int k = length;
        budget.Spend(series.Length * (8L + k / 4));
        var overK = ring.Reciprocal(Math.Max(k, 1));
        for (int i = 0; i < series.Length; i++)
        {
            var step = system.Steps[i];
            if (step.Steady && k > 0)
                continue;
            if (k == series[i].Length)
                Array.Resize(ref series[i], 2 * k);
            T[] a = series[step.Kind == StepKind.Variable ? 0 : step.A],
                b = series[step.B];
            series[i][k] = step.Kind switch
            {
                StepKind.Constant => ring.Constant(step.Value),
                StepKind.Variable => point[step.A],
                StepKind.Time or StepKind.Input when Driver is not null => Driver(i, k),
                StepKind.Time => k == 1 ? overK : zero,
                StepKind.Input => ring.Drawn(system.InputCoefficient(i, k)),
                StepKind.State when k == 0 => start is null ? a[0] : start[i - system.States[0]],
                StepKind.State => ring.Multiply(overK, At(step.B, k - 1)),
                StepKind.Add => ring.Add(At(step.A, k), At(step.B, k)),
                StepKind.Subtract => ring.Subtract(At(step.A, k), At(step.B, k)),
                StepKind.Multiply when a.Length == 1 => ring.Multiply(a[0], b[k]),
                StepKind.Multiply when b.Length == 1 => ring.Multiply(a[k], b[0]),
                StepKind.Multiply => ring.Convolve(a, b, 0, k),
                _ when k == 0 => ring.Inverse(a[0]),
                _ => ring.Subtract(zero, ring.Multiply(series[i][0], ring.Convolve(a, series[i], 1, k))),
            };
        }

        length++;
    }
}
