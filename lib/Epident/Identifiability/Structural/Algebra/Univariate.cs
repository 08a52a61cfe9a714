namespace Epident.Algebra;

/// <summary>
/// Polynomials in one variable modulo the prime, as arrays from the constant term up with no zeros on top.
/// </summary>
internal static class Univariate
{
    public static ulong[] Trim(ulong[] a) =>
        a.Length > 0 && a[^1] == 0 ? a[..(a.AsSpan().LastIndexOfAnyExcept(0UL) + 1)] : a;

    public static ulong[] Padded(ulong[] a, int length)
    {
        Array.Resize(ref a, length);
        return a;
    }

    public static ulong[] Add(ulong[] a, ulong[] b) => AddMultiple(a, b, 1);

    public static ulong[] Subtract(ulong[] a, ulong[] b) => AddMultiple(a, b, Zp.Prime - 1);

    public static ulong[] Scale(ulong[] a, ulong factor) => AddMultiple([], a, factor);

    public static ulong[] Multiply(ulong[] a, ulong[] b) =>
        a.Length == 0 || b.Length == 0 ? [] : Multiply(a, b, a.Length + b.Length - 1);

    /// <summary>The first coefficients of a product.</summary>
    public static ulong[] Multiply(ulong[] a, ulong[] b, int length)
    {
        ulong[] reversed = [.. b],
            product = new ulong[length];
        Array.Reverse(reversed);
        for (int k = 0; k < Math.Min(length, a.Length + b.Length - 1); k++)
        {
            int first = Math.Max(0, k - b.Length + 1),
                last = Math.Min(k, a.Length - 1);
            product[k] = Zp.Dot(a.AsSpan(first, last - first + 1), reversed.AsSpan(b.Length - 1 - k + first));
        }

        return product;
    }

    public static (ulong[] Quotient, ulong[] Remainder) Divide(ulong[] a, ulong[] b)
    {
        if (a.Length < b.Length)
            return ([], a);
        ulong inverse = b[^1] == 1 ? 1 : Zp.Inverse(b[^1]);
        ulong[] reversed = b[..^1],
            quotient = new ulong[a.Length - b.Length + 1];
        Array.Reverse(reversed);
        for (int k = quotient.Length - 1; k >= 0; k--)
        {
            var above = quotient.AsSpan(k + 1, Math.Min(quotient.Length - k - 1, reversed.Length));
            quotient[k] = Zp.Multiply(Zp.Subtract(a[k + b.Length - 1], Zp.Dot(above, reversed)), inverse);
        }

        return (quotient, Subtract(a[..(b.Length - 1)], Multiply(quotient, b, b.Length - 1)));
    }

    public static ulong[] Gcd(ulong[] a, ulong[] b)
    {
        while (b.Length > 0)
            (a, b) = (b, Divide(a, b).Remainder);
        return Scale(a, Zp.Inverse(a[^1]));
    }

    /// <summary>
    /// The fraction congruent to a polynomial whose numerator is the first remainder of at most this degree.
    /// </summary>
    public static (ulong[] Numerator, ulong[] Denominator) Fraction(ulong[] a, ulong[] modulus, int degree)
    {
        ulong[] factor = [],
            nextFactor = [1];
        while (a.Length > degree + 1)
        {
            var (quotient, remainder) = Divide(modulus, a);
            (modulus, a, factor, nextFactor) = (
                a,
                remainder,
                nextFactor,
                Subtract(factor, Multiply(quotient, nextFactor))
            );
        }

        return (a, nextFactor);
    }

    public static ulong Evaluate(ulong[] a, ulong at)
    {
        ulong value = 0;
        for (int i = a.Length - 1; i >= 0; i--)
            value = Zp.Add(Zp.Multiply(value, at), a[i]);
        return value;
    }

    public static ulong[] Derivative(ulong[] a) =>
        [.. a.Skip(1).Select((coefficient, i) => Zp.Multiply(coefficient, (ulong)i + 1))];

    public static ulong[] WithRoots(IEnumerable<ulong> roots) =>
        roots.Aggregate((ulong[])[1], (product, root) => Multiply(product, [Zp.Negate(root), 1]));

    /// <summary>The distinct roots in the prime field, split apart by whether a shift of each is a square.</summary>
    public static List<ulong> Roots(ulong[] a)
    {
        List<ulong> roots = [];
        Stack<ulong[]> pieces = new([Gcd(a, Subtract(Power([0, 1], Zp.Prime, a), [0, 1]))]);
        for (ulong shift = 1; pieces.TryPop(out var piece); shift++)
        {
            if (piece.Length == 2)
                roots.Add(Zp.Negate(piece[0]));
            if (piece.Length <= 2)
                continue;
            var squares = Gcd(piece, Subtract(Power([shift, 1], Zp.Prime / 2, piece), [1]));
            pieces.Push(squares);
            pieces.Push(Divide(piece, squares).Quotient);
        }

        return roots;
    }

    private static ulong[] Power(ulong[] a, ulong exponent, ulong[] modulus)
    {
        ulong[] result = [1];
        for (int bit = (int)ulong.Log2(exponent); bit >= 0; bit--)
        {
            result = Multiply(result, result);
            result = Divide((exponent >> bit & 1) == 1 ? Multiply(result, a) : result, modulus).Remainder;
        }

        return result;
    }

    private static ulong[] AddMultiple(ulong[] a, ulong[] b, ulong factor)
    {
        var sum = new ulong[Math.Max(a.Length, b.Length)];
        a.CopyTo(sum, 0);
        for (int i = 0; i < b.Length; i++)
            sum[i] = Zp.Add(sum[i], Zp.Multiply(b[i], factor));
        return Trim(sum);
    }
}
