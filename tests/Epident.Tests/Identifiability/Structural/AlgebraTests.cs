using System.Numerics;
using Epident.Algebra;

namespace Epident.Tests.Structural;

public class AlgebraTests
{
    private readonly Random random = new(1);

    [Fact]
    public void ProductsAgreeWithWholeNumbers()
    {
        ulong[] values = [0, 1, 2, Zp.Prime - 1, Zp.Prime - 2, Zp.Prime / 2, .. Zp.Draw(random, 200)];
        foreach (var (a, b) in values.SelectMany(_ => values, (a, b) => (a, b)))
            Assert.Equal((ulong)((UInt128)a * b % Zp.Prime), Zp.Multiply(a, b));
        Assert.All(values.Skip(1), a => Assert.Equal(BigInteger.ModPow(a, Zp.Prime - 2, Zp.Prime), Zp.Inverse(a)));
    }

    [Fact]
    public void DotProductsAgreeWithWholeNumbers()
    {
        foreach (int length in Enumerable.Range(0, 40).Concat([255, 256, 511, 512, 513, 5003]))
        {
            // Values near the prime make the largest rounding errors.
            ulong[] Large() => Array.ConvertAll(Zp.Draw(random, length), value => Zp.Prime - 1 - value / 1024);
            foreach (var (a, b) in new[] { (Zp.Draw(random, length), Zp.Draw(random, length)), (Large(), Large()) })
                Assert.Equal(
                    a.Zip(b, (x, y) => (BigInteger)x * y).Aggregate(BigInteger.Zero, BigInteger.Add) % Zp.Prime,
                    Zp.Dot(a, b)
                );
        }
    }

    [Theory]
    [InlineData(0.1, 1, 10)]
    [InlineData(1.0 / 3, 1, 3)]
    [InlineData(-2.5e-7, -1, 4_000_000)]
    [InlineData(1e7, 10_000_000, 1)]
    public void ADoubleIsTheFractionThatWasMeant(double value, long numerator, long denominator)
    {
        var fraction = Rational.Of(value);
        Assert.Equal(numerator * fraction.Denominator, denominator * fraction.Numerator);
        Assert.Equal(new Rational(numerator, denominator), Rational.Reconstruct(Zp.From(fraction), Zp.Prime, 18));
    }

    [Fact]
    public void FindsTheRootsOfAPolynomial()
    {
        ulong[] roots = Zp.Draw(random, 30);
        Assert.Equal(roots.Order(), Univariate.Roots(Univariate.WithRoots([.. roots, roots[0]])).Order());
    }

    // The cyclic n-roots problem has 70 solutions for n = 5, and infinitely many for n = 4. Singular's vdim agrees.
    [Theory]
    [InlineData(3, 6)]
    [InlineData(4, null)]
    [InlineData(5, 70)]
    [InlineData(6, 156)]
    public void SolvesTheCyclicRootsProblem(int size, int? solutions)
    {
        IEnumerable<T> Equations<T>(IModularRing<T> over, T[] x) =>
            Enumerable
                .Range(1, size)
                .Select(length =>
                {
                    T Product(int from) =>
                        Enumerable.Range(from, length).Select(i => x[i % size]).Aggregate(over.Multiply);
                    return length < size
                        ? Enumerable.Range(0, size).Select(Product).Aggregate(over.Add)
                        : over.Subtract(Product(0), over.Scalar(1));
                });

        var ring = new QuotientRing(size, Budget.Unlimited());
        Epident.Algebra.Polynomial[] variables = [.. Enumerable.Range(0, size).Select(_ => ring.NewVariable())];
        ring.Impose(Equations(ring, variables));
        var points = ring.Solve(variables, random);
        Assert.Equal((solutions, solutions), (ring.Dimension(), points?.WithoutRepeats().Count));
        if (points is not null)
            Assert.All(Equations(new Residues(points.Modulus, Budget.Unlimited()), points.Coordinates), Assert.Empty);
    }

    [Fact]
    public void AUnionOfPointsSplitsBackIntoThem()
    {
        ulong[][] points = [.. Enumerable.Range(0, 5).Select(_ => Zp.Draw(random, 3))];
        var union = PointSet.Union(
            points.Select(point => new PointSet([0, 1], Array.ConvertAll(point, value => new[] { value }))),
            random,
            Budget.Unlimited()
        );
        Assert.Equal(
            points.OrderBy(point => point[0]),
            union
                .Split(Budget.Unlimited())!
                .Select(single => Array.ConvertAll(single.Coordinates, value => value[0]))
                .OrderBy(point => point[0])
        );
    }

    [Fact]
    public void RecoversASparsePolynomialFromItsValues()
    {
        Term[] terms = [new(7, []), new(5, [0]), new(Zp.Prime - 3, [1, 2]), new(11, [2, 2])];
        var fit = new SparseFit(Zp.Draw(random, 4));
        ulong Value(ulong[] at) =>
            Zp.Multiply(
                Zp.Power(at[0], 2),
                Fraction.Sum(terms, PrimeField.Instance, [.. at.Skip(1).Select(x => Zp.Divide(x, at[0]))])
            );
        ulong[] values = [.. Enumerable.Range(0, 9).Select(k => Value(fit.Point(k)))];
        Assert.Equal(
            terms.Select(term => (term.Coefficient, string.Concat(term.Factors))),
            fit.Terms(values, 2)!.Select(term => (term.Coefficient, string.Concat(term.Factors)))
        );
        Assert.Null(fit.Terms(values[..7], 2));
    }
}
