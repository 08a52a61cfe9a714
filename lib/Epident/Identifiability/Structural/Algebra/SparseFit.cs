namespace Epident.Algebra;

/// <summary>
/// Ben-Or and Tiwari's interpolation: recovers a polynomial with few terms from its values where variable i is
/// scale[i]*prime[i]^k, for k = 0, 1, …. Variable 0 only makes the polynomial homogeneous, and its "prime" is 1.
/// </summary>
internal sealed class SparseFit(ulong[] scales)
{
    private readonly ulong[] primes =
    [
        .. Enumerable
            .Range(1, int.MaxValue - 1)
            .Where(n => Enumerable.Range(2, (int)Math.Sqrt(n) - 1).All(divisor => n % divisor != 0))
            .Take(scales.Length)
            .Select(n => (ulong)n),
    ];

    public ulong[] Point(int k) => [.. scales.Select((scale, i) => Zp.Multiply(scale, Zp.Power(primes[i], k)))];

    /// <summary>
    /// The terms, in variables 1, 2, … numbered from zero; null if these values do not yet settle them.
    /// </summary>
    public Term[]? Terms(ulong[] values, int degree)
    {
        // The sum of values[k]/z^(k+1) is a fraction with a pole at each monomial's value.
        ulong[] modulus = new ulong[values.Length + 1];
        modulus[^1] = 1;
        var (rest, poles) = Univariate.Fraction(
            Univariate.Trim([.. Enumerable.Reverse(values)]),
            modulus,
            (values.Length - 1) / 2
        );
        if (rest.Length >= poles.Length || 2 * (poles.Length - 1) >= values.Length)
            return null;
        var roots = Univariate.Roots(poles);
        if (roots.Count != poles.Length - 1)
            return null;

        var above = Univariate.Multiply(poles, [.. Enumerable.Reverse(values)])[values.Length..];
        var slope = Univariate.Derivative(poles);
        List<Term> terms = [];
        foreach (ulong root in roots.Order())
        {
            if (Factors(root) is not { } factors || factors.Length > degree)
                return null;
            ulong scale = factors.Aggregate(Zp.Power(scales[0], degree - factors.Length), (product, factor) =>
                Zp.Multiply(product, scales[factor + 1])
            );
            terms.Add(
                new(
                    Zp.Divide(Univariate.Evaluate(above, root), Zp.Multiply(scale, Univariate.Evaluate(slope, root))),
                    factors
                )
            );
        }

        return [.. terms];
    }

    private int[]? Factors(ulong value)
    {
        List<int> factors = [];
        for (int i = 1; i < primes.Length && value > 1; i++)
        {
            for (; value % primes[i] == 0; value /= primes[i])
                factors.Add(i - 1);
        }

        return value == 1 ? [.. factors] : null;
    }
}
