namespace Epident.Algebra;

/// <summary>
/// A coefficient times the variables with these indices, which are in order and repeated for powers. In a sum, ~i is
/// one over variable i.
/// </summary>
internal sealed record Term(ulong Coefficient, int[] Factors);

/// <summary>A rational function modulo the prime, written out so that it can be evaluated in any ring.</summary>
internal sealed record Fraction(Term[] Numerator, Term[] Denominator)
{
    public static readonly Term[] One = [new(1, [])];

    public int Degree => Numerator.Concat(Denominator).Max(term => term.Factors.Length);

    /// <summary>About how long it is when written.</summary>
    public int Size => Numerator.Concat(Denominator).Sum(term => term.Factors.Length + 1);

    public IEnumerable<int> Variables => Numerator.Concat(Denominator).SelectMany(term => term.Factors).Distinct();

    public static Fraction Variable(int index) => new([new(1, [index])], One);

    /// <summary>A sum that may have reciprocals, over a common denominator.</summary>
    public static Fraction Of(Term[] sum)
    {
        int[] Times(int factor, int count) => [.. Enumerable.Repeat(factor, count)];
        var powers = sum.SelectMany(term => term.Factors.Where(factor => factor < 0).CountBy(factor => factor))
            .GroupBy(power => power.Key, power => power.Value)
            .ToDictionary(same => same.Key, same => same.Max());
        int[] Cleared(int[] factors) =>
            [
                .. factors
                    .Where(factor => factor >= 0)
                    .Concat(
                        powers.SelectMany(power => Times(~power.Key, power.Value - factors.AsSpan().Count(power.Key)))
                    )
                    .Order(),
            ];
        return new(Array.ConvertAll(sum, term => term with { Factors = Cleared(term.Factors) }), [new(1, Cleared([]))]);
    }

    public static T Sum<T>(Term[] terms, IModularRing<T> ring, T[] point) =>
        terms
            .Select(term =>
                term.Factors.Aggregate(ring.Scalar(term.Coefficient), (product, factor) =>
                    ring.Multiply(product, factor < 0 ? ring.Inverse(point[~factor]) : point[factor])
                )
            )
            .Aggregate(ring.Scalar(0), ring.Add);

    /// <summary>Like terms added up, the highest degree first and then by their variables.</summary>
    public static Term[] Collect(IEnumerable<Term> terms) =>
        [
            .. terms
                .GroupBy(term => string.Concat(term.Factors.Select(factor => (char)factor)))
                .OrderByDescending(like => like.Key.Length)
                .ThenBy(like => like.Key, StringComparer.Ordinal)
                .Select(like =>
                    like.First() with
                    {
                        Coefficient = like.Select(term => term.Coefficient).Aggregate(Zp.Add),
                    }
                )
                .Where(term => term.Coefficient != 0),
        ];

    /// <summary>
    /// A function that tells the same: common variables cancelled, the longer part on top, and no constant added.
    /// </summary>
    public Fraction Tidy()
    {
        Term[] top = Collect(Numerator),
            bottom = Collect(Denominator);
        foreach (int variable in top[0].Factors)
        {
            if (top.Concat(bottom).All(term => term.Factors.Contains(variable)))
                (top, bottom) = (Without(top, variable), Without(bottom, variable));
        }

        if ((top.Length, top[0].Factors.Length).CompareTo((bottom.Length, bottom[0].Factors.Length)) < 0)
            (top, bottom) = (bottom, top);
        return new(
            top.Length > 1 && bottom is [var only]
                ? Array.FindAll(top, term => !term.Factors.SequenceEqual(only.Factors))
                : top,
            bottom
        );
    }

    /// <summary>
    /// A numerator of several terms over each product of variables that divides them all, as a simpler function to try.
    /// </summary>
    public IEnumerable<Fraction> WithoutCommonFactors()
    {
        int[] common = [.. Numerator[0].Factors.Distinct().Where(i => Numerator.All(term => term.Factors.Contains(i)))];
        return from size in Enumerable.Range(1, Numerator.Length > 1 ? common.Length : 0)
            from factors in Subsets.OfSize(common, size)
            select this with
            {
                Numerator = factors.Aggregate(Numerator, Without),
            };
    }

    public T At<T>(IModularRing<T> ring, T[] point) =>
        ring.Multiply(Sum(Numerator, ring, point), ring.Inverse(Sum(Denominator, ring, point)));

    /// <summary>
    /// A number that, at a random point, two functions share only if they are the same up to a factor.
    /// </summary>
    public ulong Fingerprint(ulong[] point) =>
        Zp.Divide(Zp.Multiply(At(PrimeField.Instance, point), Denominator[0].Coefficient), Numerator[0].Coefficient);

    /// <summary>The derivatives by the first variables.</summary>
    public ulong[] Gradient(ulong[] point, int count)
    {
        var used = Variables.ToHashSet();
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(axis =>
                    used.Contains(axis) ? At(DualNumbers.Instance, DualNumbers.Along(point, axis)).Slope : 0
                ),
        ];
    }

    /// <summary>
    /// A polynomial that is zero where this function has the value that it has at <paramref name="point"/>.
    /// </summary>
    public T Mismatch<T>(IModularRing<T> ring, T[] unknown, ulong[] point) =>
        ring.Subtract(
            Sum(Numerator, ring, unknown),
            ring.Multiply(ring.Scalar(At(PrimeField.Instance, point)), Sum(Denominator, ring, unknown))
        );

    private static Term[] Without(Term[] terms, int variable) =>
        Array.ConvertAll(terms, term =>
            term with
            {
                Factors = [.. term.Factors.Where((_, i) => i != Array.IndexOf(term.Factors, variable))],
            }
        );
}
