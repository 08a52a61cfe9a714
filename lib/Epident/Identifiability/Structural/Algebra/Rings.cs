namespace Epident.Algebra;

/// <summary>Numbers of some kind, in which a model's power series can be computed.</summary>
internal interface IRing<T>
{
    T Constant(Rational value);

    T Add(T a, T b);

    T Subtract(T a, T b);

    T Multiply(T a, T b);

    /// <exception cref="DivideByZeroException">There is no inverse.</exception>
    T Inverse(T a);

    T Reciprocal(int whole) => Constant(new Rational(1, whole));

    /// <summary>A number that was drawn at random.</summary>
    T Drawn(ulong value) => Constant(new Rational(value, 1));

    /// <summary>The sum of a[i]*b[k - i] for i from <paramref name="first"/> to k.</summary>
    T Convolve(T[] a, T[] b, int first, int k)
    {
        var sum = Multiply(a[first], b[k - first]);
        for (int i = first + 1; i <= k; i++)
            sum = Add(sum, Multiply(a[i], b[k - i]));
        return sum;
    }
}

/// <summary>A ring that contains the prime field.</summary>
internal interface IModularRing<T> : IRing<T>
{
    T Scalar(ulong value);

    T IRing<T>.Constant(Rational value) => Scalar(Zp.From(value));

    T IRing<T>.Reciprocal(int whole) => Scalar(Zp.Inverse((ulong)whole));

    T IRing<T>.Drawn(ulong value) => Scalar(value);
}

internal sealed class PrimeField : IModularRing<ulong>
{
    public static readonly PrimeField Instance = new();

    public ulong Scalar(ulong value) => value;

    public ulong Add(ulong a, ulong b) => Zp.Add(a, b);

    public ulong Subtract(ulong a, ulong b) => Zp.Subtract(a, b);

    public ulong Multiply(ulong a, ulong b) => Zp.Multiply(a, b);

    public ulong Inverse(ulong a) => Zp.Inverse(a);

    public ulong Convolve(ulong[] a, ulong[] b, int first, int k)
    {
        ulong sum = 0;
        for (int i = first; i <= k; i++)
            sum = Zp.Add(sum, Zp.Multiply(a[i], b[k - i]));
        return sum;
    }
}

/// <summary>A value and its derivative in one direction.</summary>
internal readonly record struct Dual(ulong Value, ulong Slope);

internal sealed class DualNumbers : IModularRing<Dual>
{
    public static readonly DualNumbers Instance = new();

    public static Dual[] Along(ulong[] point, int axis) =>
        [.. point.Select((value, i) => new Dual(value, i == axis ? 1UL : 0))];

    public Dual Scalar(ulong value) => new(value, 0);

    public Dual Add(Dual a, Dual b) => new(Zp.Add(a.Value, b.Value), Zp.Add(a.Slope, b.Slope));

    public Dual Subtract(Dual a, Dual b) => new(Zp.Subtract(a.Value, b.Value), Zp.Subtract(a.Slope, b.Slope));

    public Dual Multiply(Dual a, Dual b) =>
        new(Zp.Multiply(a.Value, b.Value), Zp.Add(Zp.Multiply(a.Value, b.Slope), Zp.Multiply(a.Slope, b.Value)));

    public Dual Inverse(Dual a)
    {
        ulong inverse = Zp.Inverse(a.Value);
        return new(inverse, Zp.Negate(Zp.Multiply(a.Slope, Zp.Multiply(inverse, inverse))));
    }

    public Dual Convolve(Dual[] a, Dual[] b, int first, int k)
    {
        Dual sum = default;
        for (int i = first; i <= k; i++)
            sum = Add(sum, Multiply(a[i], b[k - i]));
        return sum;
    }
}

/// <summary>Polynomials modulo a polynomial: one computation here is a computation at each of its roots.</summary>
internal sealed class Residues(ulong[] modulus, Budget budget) : IModularRing<ulong[]>
{
    public ulong[] Scalar(ulong value) => Univariate.Trim([value]);

    public ulong[] Add(ulong[] a, ulong[] b) => Univariate.Add(a, b);

    public ulong[] Subtract(ulong[] a, ulong[] b) => Univariate.Subtract(a, b);

    public ulong[] Multiply(ulong[] a, ulong[] b) => Univariate.Divide(Product(a, b), modulus).Remainder;

    public ulong[] Inverse(ulong[] a)
    {
        var (numerator, denominator) = Univariate.Fraction(a, modulus, 0);
        return numerator.Length == 1
            ? Univariate.Scale(denominator, Zp.Inverse(numerator[0]))
            : throw new DivideByZeroException();
    }

    public ulong[] Convolve(ulong[][] a, ulong[][] b, int first, int k)
    {
        ulong[] sum = [];
        for (int i = first; i <= k; i++)
            sum = Add(sum, Product(a[i], b[k - i]));
        return Univariate.Divide(sum, modulus).Remainder;
    }

    private ulong[] Product(ulong[] a, ulong[] b)
    {
        budget.Spend(16 + a.Length * b.Length / 16);
        return Univariate.Multiply(a, b);
    }
}

/// <summary>Bounds degrees, with a reciprocal counted as a new variable of its argument's degree.</summary>
internal sealed class Degrees : IRing<double>
{
    public static readonly Degrees Instance = new();

    public double Constant(Rational value) => value.Numerator.IsZero ? double.NegativeInfinity : 0;

    public double Add(double a, double b) => Math.Max(a, b);

    public double Subtract(double a, double b) => Math.Max(a, b);

    public double Multiply(double a, double b) => a + b;

    public double Inverse(double a) => a;

    public double Drawn(ulong value) => 1;
}
