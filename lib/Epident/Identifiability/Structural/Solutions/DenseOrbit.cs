using System.Numerics;
using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Proves that one solution satisfies no polynomial equation but those that all solutions satisfy, so that one
/// experiment tells as much as many. That needs free initial values, and no conserved rational function of the signals.
/// </summary>
/// <remarks>
/// Modulo a small prime q, the derivatives in time of order 1, q, q², … all obey the product rule, so each is a
/// direction, and each would keep a conserved function constant. If they are independent at any one point, there is
/// none.
/// </remarks>
internal static class DenseOrbit
{
    private const int HighestOrder = 750,
        TriesForEachPrime = 24;
    private static readonly int[] Primes = [3, 5, 7];

    /// <param name="system">The model.</param>
    /// <param name="signals">Independent derivatives of the outputs, on which all others depend.</param>
    /// <param name="point">Random values of the variables.</param>
    /// <param name="random">Chooses the points modulo the small primes.</param>
    /// <param name="budget">What the proof may spend.</param>
    public static bool IsProven(RationalSystem system, Signal[] signals, ulong[] point, Random random, Budget budget)
    {
        if (system.Steps.Any(step => step.Kind == StepKind.Time) || !StartsAnywhere(system, point, budget))
            return false;
        foreach (int prime in Primes.Where(prime => Math.Pow(prime, signals.Length - 1) <= HighestOrder))
        {
            int[] orders = [.. signals.Select((_, power) => (int)BigInteger.Pow(prime, power))];
            int[][] binomials = Binomials(orders[^1] + signals.Max(signal => signal.Order), prime);
            for (int tries = 0; tries < TriesForEachPrime; tries++)
            {
                if (Derivatives(system, binomials, prime, random, budget) is not { } derivatives)
                    continue;
                int[] Direction(int order) =>
                    Array.ConvertAll(signals, signal => derivatives[signal.Step][signal.Order + order]);
                if (AreIndependent(Array.ConvertAll(orders, Direction), prime))
                    return true;
            }
        }

        return false;
    }

    /// <summary>Whether the variables that are in no rate can put the initial values anywhere.</summary>
    private static bool StartsAnywhere(RationalSystem system, ulong[] point, Budget budget)
    {
        var span = new ColumnSpan(system.States.Length, budget);
        foreach (int variable in system.Involved.Except(system.Parameters))
        {
            var series = new Taylor<Dual>(system, DualNumbers.Instance, DualNumbers.Along(point, variable), budget);
            span.Extend(Array.ConvertAll(system.States, state => series.Coefficient(state, 0).Slope));
        }

        return span.Rank == system.States.Length;
    }

    private static int[][] Binomials(int highest, int prime)
    {
        List<int[]> rows =
        [
            [1],
        ];
        while (rows.Count <= highest)
            rows.Add([1, .. rows[^1].Zip(rows[^1].Skip(1), (left, right) => (left + right) % prime), 1]);
        return [.. rows];
    }

    /// <summary>
    /// Each step's derivatives at a random point, with the inputs held level; null if something there divides by zero.
    /// </summary>
    private static int[][]? Derivatives(
        RationalSystem system,
        int[][] binomials,
        int prime,
        Random random,
        Budget budget
    )
    {
        int[][] values = [.. system.Steps.Select(_ => new int[binomials.Length])];
        for (int order = 0; order < binomials.Length; order++)
        {
            budget.Spend(values.Length * (1L + (order / 4)));
            foreach (var (i, step) in system.Steps.Index().Where(entry => order == 0 || !entry.Item.Steady))
            {
                int[] a = values[step.Kind == StepKind.Variable ? 0 : step.A],
                    b = values[step.B];
                int? value = step.Kind switch
                {
                    StepKind.Constant => Residue(step.Value, prime),
                    StepKind.Variable or StepKind.Input or StepKind.State when order == 0 => random.Next(prime),
                    StepKind.Input => 0,
                    StepKind.State => b[order - 1],
                    StepKind.Add => a[order] + b[order],
                    StepKind.Subtract => a[order] - b[order],
                    StepKind.Multiply => ProductRule(a, b, binomials[order], 0),
                    _ when order == 0 => Inverse(a[0], prime),
                    _ => -values[i][0] * ProductRule(a, values[i], binomials[order], 1),
                };
                if (value is null)
                    return null;
                values[i][order] = value.Value % prime;
            }
        }

        return values;
    }

    private static int ProductRule(int[] a, int[] b, int[] binomials, int first)
    {
        int order = binomials.Length - 1;
        int sum = 0;
        for (int i = first; i <= order; i++)
            sum += binomials[i] * a[i] * b[order - i];
        return sum;
    }

    private static int? Residue(Rational value, int prime) =>
        (int)(value.Numerator % prime) * Inverse((int)(value.Denominator % prime), prime);

    private static int? Inverse(int value, int prime) =>
        value == 0 ? null : (int)BigInteger.ModPow(value, prime - 2, prime);

    private static bool AreIndependent(int[][] rows, int prime)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            int[] pivotRow = rows[i];
            int pivot = Array.FindIndex(pivotRow, value => value != 0);
            if (pivot < 0)
                return false;
            for (int later = i + 1; later < rows.Length; later++)
            {
                int factor = rows[later][pivot];
                rows[later] = [.. rows[later].Zip(pivotRow, (x, y) => ((x * pivotRow[pivot]) - (y * factor)) % prime)];
            }
        }

        return true;
    }
}
