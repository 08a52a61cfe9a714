using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// A curve along which each of a circuit's signals is a polynomial in s. The circuit's equation holds just where some
/// states give the signals those values. So it can be studied along the curve by solving for the states, without ever
/// being found.
/// </summary>
/// <param name="system">The model.</param>
/// <param name="circuit">The signals.</param>
/// <param name="targets">For each of the circuit's signals, its coefficients from the constant term up.</param>
/// <param name="values">A value for each axis, used by those that need not move.</param>
internal sealed class CircuitCurve(RationalSystem system, Circuit circuit, ulong[][] targets, ulong[] values)
{
    private Monomials? monomials;

    /// <summary>
    /// Another curve, whose targets have the same terms. Its equations are solved along the course that this one's
    /// took.
    /// </summary>
    public CircuitCurve With(ulong[][] otherTargets) =>
        new(system, circuit, otherTargets, values) { monomials = monomials };

    /// <summary>
    /// How many pairs of s and states there are, at these values of the variables; null for infinitely many.
    /// </summary>
    public int? Solutions(ulong[] point, Budget budget) => Equations(point, budget).Ring.Dimension();

    /// <summary>The coefficients of the equation along the curve, made monic and without any root at zero.</summary>
    public ulong[]? Restriction(ulong[] point, Budget budget)
    {
        var (ring, s) = Equations(point, budget);
        return ring.MinimalPolynomial(s)?.SkipWhile(coefficient => coefficient == 0).ToArray();
    }

    private (QuotientRing Ring, Polynomial S) Equations(ulong[] point, Budget budget)
    {
        monomials ??= new(circuit.Moving.Length + system.Reciprocals + 1, budget) { Layouts = new(budget) };
        monomials.Layouts!.Rewind();
        var ring = new QuotientRing(monomials, budget);
        bool staysPut = Array.TrueForAll(targets, target => target.Length <= 1);
        var s = staysPut ? Polynomial.Zero : ring.NewVariable();
        Polynomial[] start =
        [
            .. values.Select((value, axis) => circuit.Moving.Contains(axis) ? ring.NewVariable() : ring.Scalar(value)),
        ];
        var series = circuit.Axes.Series(ring, Array.ConvertAll(point, ring.Scalar), start, budget);

        // A linear equation goes in at once and shrinks the series for the next. The others are solved together.
        foreach (var (signal, target) in circuit.Signals.Zip(targets).OrderBy(pair => pair.First.Order))
        {
            var wanted = Enumerable
                .Reverse(target)
                .Select(ring.Scalar)
                .Aggregate((sum, coefficient) => ring.Add(ring.Multiply(sum, s), coefficient));
            ring.Impose([ring.Subtract(series.Coefficient(signal.Step, signal.Order), wanted)], highestDegree: 1);
        }

        ring.Impose([]);
        return (ring, s);
    }
}
