using System.Numerics;

namespace Epident.Algebra;

/// <summary>
/// Like <see cref="Residues"/>, but with coefficients known to several digits in the base of the prime.
/// </summary>
internal sealed class PrimePowerRing(ulong[] modulus, int digits, Budget budget) : IRing<BigInteger[]>
{
    private readonly Dictionary<Rational, BigInteger[]> constants = [];

    public BigInteger Power { get; } = BigInteger.Pow(Zp.Prime, digits);

    private int Degree => modulus.Length - 1;

    public BigInteger[] From(ulong[] residue) =>
        Array.ConvertAll(Univariate.Padded(residue, Degree), coefficient => new BigInteger(coefficient));

    public BigInteger[] Constant(Rational value)
    {
        if (constants.TryGetValue(value, out var known))
            return known;
        BigInteger[] Whole(BigInteger number) => [Wrap(number), .. new BigInteger[Degree - 1]];
        return constants[value] = value.Denominator.IsOne
            ? Whole(value.Numerator)
            : Multiply(Whole(value.Numerator), Inverse(Whole(value.Denominator)));
    }

    public BigInteger[] Add(BigInteger[] a, BigInteger[] b) =>
        [.. a.Zip(b, (x, y) => x + y is var sum && sum >= Power ? sum - Power : sum)];

    public BigInteger[] Subtract(BigInteger[] a, BigInteger[] b) =>
        [.. a.Zip(b, (x, y) => x >= y ? x - y : x - y + Power)];

    public BigInteger[] Multiply(BigInteger[] a, BigInteger[] b)
    {
        budget.Spend(Degree * Degree * (64L + digits * digits));
        var product = new BigInteger[2 * Degree - 1];
        for (int i = 0; i < Degree; i++)
        {
            for (int j = 0; j < Degree; j++)
                product[i + j] += a[i] * b[j];
        }

        for (int top = product.Length - 1; top >= Degree; top--)
        {
            for (int i = 0; i < Degree; i++)
                product[top - Degree + i] -= product[top] * modulus[i];
        }

        return Array.ConvertAll(product[..Degree], Wrap);
    }

    // Each of Newton's steps doubles the digits that are right.
    public BigInteger[] Inverse(BigInteger[] a)
    {
        var inverse = From(new Residues(modulus, budget).Inverse(Univariate.Trim(Array.ConvertAll(a, Zp.From))));
        for (int right = 1; right < digits; right *= 2)
            inverse = Multiply(inverse, Subtract(Constant(2), Multiply(a, inverse)));
        return inverse;
    }

    /// <summary>The sum of the element's values at all roots of the modulus.</summary>
    public BigInteger Trace(BigInteger[] a) =>
        Wrap(
            Enumerable
                .Range(0, Degree)
                .Aggregate(BigInteger.Zero, (sum, i) => sum + Multiply(a, From([.. new ulong[i], 1]))[i])
        );

    private BigInteger Wrap(BigInteger value) => value % Power is var rest && rest.Sign < 0 ? rest + Power : rest;
}
