using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Products of signals, each as a column of numbers. A product is a list of indices into the signals.
/// </summary>
internal sealed class SignalProducts(
    Func<int, ulong[]> signal,
    Func<ulong[], ulong[], ulong[]> multiply,
    ulong[] one,
    Budget budget
)
{
    private readonly Dictionary<string, ulong[]> known = [];

    /// <summary>Each column is a power series along the one solution from the model's own initial values.</summary>
    public static SignalProducts AlongSolution(
        RationalSystem system,
        IReadOnlyList<Signal> signals,
        ulong[] point,
        int length,
        Budget budget
    )
    {
        var series = new Taylor<ulong>(system, PrimeField.Instance, point, budget);
        ulong[] Series(Signal signal)
        {
            if (signal.Order < 0)
                return
                [
                    0,
                    .. Enumerable
                        .Range(1, length - 1)
                        .Select(k => Zp.Divide(series.Coefficient(signal.Step, k - 1), (ulong)k)),
                ];
            ulong[] values =
            [
                .. Enumerable.Range(0, length + signal.Order).Select(k => series.Coefficient(signal.Step, k)),
            ];
            for (int i = 0; i < signal.Order; i++)
                values = Univariate.Derivative(values);
            return values;
        }

        ulong[] Multiply(ulong[] a, ulong[] b)
        {
            budget.Spend((long)length * (length + 256) / 32);
            return Univariate.Multiply(a, b, length);
        }

        return new(i => Series(signals[i]), Multiply, Univariate.Padded([1], length), budget);
    }

    /// <summary>
    /// Each column has a value for each of several states. That is far cheaper, but knows no integral and no time.
    /// </summary>
    public static SignalProducts AtStates(
        RationalSystem system,
        IReadOnlyList<Signal> signals,
        ulong[] point,
        ulong[][] states,
        Budget budget
    )
    {
        var inputs = new Random(0);
        var series = Array.ConvertAll(states, start => new Taylor<ulong>(
            system.WithOtherInputs(inputs),
            PrimeField.Instance,
            point,
            budget,
            start
        ));
        ulong[] Values(Signal signal)
        {
            ulong factorial = Enumerable
                .Range(1, signal.Order)
                .Aggregate(1UL, (product, k) => Zp.Multiply(product, (ulong)k));
            return Array.ConvertAll(series, from =>
                Zp.Multiply(factorial, from.Coefficient(signal.Step, signal.Order))
            );
        }

        static ulong[] Multiply(ulong[] a, ulong[] b)
        {
            var product = new ulong[a.Length];
            for (int i = 0; i < a.Length; i++)
                product[i] = Zp.Multiply(a[i], b[i]);
            return product;
        }

        return new(i => Values(signals[i]), Multiply, Array.ConvertAll(states, _ => 1UL), budget);
    }

    public ulong[] Of(int[] product)
    {
        string key = string.Join(',', product);
        if (known.TryGetValue(key, out var values))
            return values;
        budget.Spend(one.Length);
        budget.Hold(16L * one.Length * known.Count);
        return known[key] = product switch
        {
            [] => one,
            [int only] => signal(only),
            _ => multiply(Of(product[1..]), Of(product[..1])),
        };
    }
}
