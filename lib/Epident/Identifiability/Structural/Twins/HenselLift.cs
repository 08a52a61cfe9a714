using System.Numerics;
using Epident.Algebra;
using MathNet.Numerics;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Turns solutions modulo the prime into real numbers. Newton's method on the outputs' Taylor coefficients adds digits
/// in the base of the prime until the solutions' power sums show themselves as fractions. No starting guess is needed.
/// </summary>
internal sealed class HenselLift(ExactAnalysis analysis, Rational[] given, Random random, Budget budget)
{
    private const int FirstDigits = 4,
        SpareBits = 40;
    private const double Imaginary = 1e-8;

    private readonly int[] moving = [.. analysis.InvolvedUnknowns.Except(analysis.Solver.Held)];

    public bool Moves(int variable) => moving.Contains(variable);

    /// <summary>The real ones among the points; null if one is a multiple solution or they need more digits.</summary>
    public List<double[]>? RealPoints(PointSet points, int mostDigits)
    {
        var ring = new PrimePowerRing(points.Modulus, 2, budget);
        var x = Array.ConvertAll(points.Coordinates, ring.From);
        // At special values the first coefficients can say less than they usually do.
        foreach (int orders in new[] { analysis.Rank.Order + 1, analysis.Depth })
        {
            if (Jacobian(ring, points.Modulus, x, orders) is { } jacobian)
                return Lift(points, x, jacobian, orders, mostDigits);
        }

        return null;
    }

    private static ulong[] Digit(IEnumerable<BigInteger[]> values, BigInteger place) =>
        [.. values.SelectMany(value => value).Select(value => Zp.From(value / place))];

    private List<double[]>? Lift(PointSet points, BigInteger[][] x, ColumnSpan jacobian, int orders, int mostDigits)
    {
        // A form that tells the points apart, with each unknown in units of about its own size.
        Rational[] weights = Array.ConvertAll(moving, i => new Rational(
            random.Next(64, 128) * given[i].Denominator,
            BigInteger.One << (int)BigInteger.Abs(given[i].Numerator).GetBitLength()
        ));
        for (int digits = FirstDigits, right = 1; digits <= mostDigits; digits *= 2)
        {
            var ring = new PrimePowerRing(points.Modulus, digits, budget);
            var truth = Jets(ring, null, orders);
            for (; right < digits; right++)
            {
                var place = BigInteger.Pow(Zp.Prime, right);
                if (jacobian.Solve(Digit(truth.Zip(Jets(ring, x, orders), ring.Subtract), place)) is not { } step)
                    return null;
                foreach (var (i, change) in moving.Zip(step.Chunk(points.Count)))
                    x[i] = [.. x[i].Zip(change, (old, digit) => old + place * digit)];
            }

            if (Recognise(ring, x, weights, points.Count) is { } found)
                return found;
        }

        return null;
    }

    private List<BigInteger[]> Jets(PrimePowerRing ring, BigInteger[][]? x, int orders)
    {
        var series = new Taylor<BigInteger[]>(
            analysis.System,
            ring,
            [.. given.Select((value, i) => x is not null && Moves(i) ? x[i] : ring.Constant(value))],
            budget
        );
        return
        [
            .. Enumerable
                .Range(0, orders)
                .SelectMany(order => LocalRank.JetsOf(analysis.System, order))
                .Select(jet => series[jet]),
        ];
    }

    // With two digits, a difference over a step of one prime is exactly the derivative.
    private ColumnSpan? Jacobian(PrimePowerRing ring, ulong[] modulus, BigInteger[][] x, int orders)
    {
        int degree = modulus.Length - 1;
        var residues = new Residues(modulus, budget);
        var start = Jets(ring, x, orders);
        var span = new ColumnSpan(start.Count * degree, budget);
        foreach (int unknown in moving)
        {
            BigInteger[][] moved =
            [
                .. x.Select(
                    (value, i) => i == unknown ? ring.Add(value, ring.Constant(new Rational(Zp.Prime, 1))) : value
                ),
            ];
            var slopes = Digit(Jets(ring, moved, orders).Zip(start, ring.Subtract), Zp.Prime)
                .Chunk(degree)
                .Select(Univariate.Trim)
                .ToList();
            for (int power = 0; power < degree; power++)
            {
                if (
                    !span.Extend([
                        .. slopes.SelectMany(slope =>
                            Univariate.Padded(residues.Multiply(slope, [.. new ulong[power], 1]), degree)
                        ),
                    ])
                )
                    return null;
            }
        }

        return span;
    }

    /// <summary>
    /// The points from their exact moments in the form u: Newton's identities give each u, and interpolation the rest.
    /// </summary>
    private List<double[]>? Recognise(PrimePowerRing ring, BigInteger[][] x, Rational[] weights, int count)
    {
        var form = moving.Zip(weights, (i, weight) => ring.Multiply(ring.Constant(weight), x[i])).Aggregate(ring.Add);
        form = ring.Subtract(
            form,
            ring.Multiply(ring.Constant(new(ring.Trace(form), 1)), ring.Constant(new(1, count)))
        );
        List<BigInteger[]> powers = [ring.Constant(1)];
        while (powers.Count <= count)
            powers.Add(ring.Multiply(powers[^1], form));
        double[]? Moments(BigInteger[] of, int length) =>
            powers
                .Take(length)
                .Select(power => Rational.Reconstruct(ring.Trace(ring.Multiply(of, power)), ring.Power, SpareBits))
                .TakeWhile(moment => moment is not null)
                .Select(moment => moment!.Value.ToDouble())
                .ToArray()
                is var all
            && all.Length == length
                ? all
                : null;

        if (
            Moments(powers[0], count + 1) is not { } sums
            || moving.Select(i => Moments(x[i], count)).TakeWhile(found => found is not null).ToList() is var moments
                && moments.Count < moving.Length
        )
        {
            return null;
        }

        // From the leading coefficient down.
        List<double> polynomial = [1];
        for (int k = 1; k <= count; k++)
            polynomial.Add(-Enumerable.Range(1, k).Sum(i => polynomial[k - i] * sums[i]) / k);
        Complex[] roots = count == 1 ? [0] : FindRoots.Polynomial([.. Enumerable.Reverse(polynomial)]);
        return
        [
            .. roots
                .Where(root => Math.Abs(root.Imaginary) <= Imaginary * roots.Max(Complex.Abs))
                .Select(root =>
                {
                    List<double> others = [1];
                    for (int k = 1; k < count; k++)
                        others.Add(polynomial[k] + root.Real * others[^1]);
                    double atRoot = others.Aggregate((sum, coefficient) => sum * root.Real + coefficient);
                    var values = new double[given.Length];
                    foreach (var (i, moment) in moving.Zip(moments))
                        values[i] =
                            others.Select((coefficient, k) => coefficient * moment![count - 1 - k]).Sum() / atRoot;
                    return values;
                }),
        ];
    }
}
