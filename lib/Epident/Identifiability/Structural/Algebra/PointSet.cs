namespace Epident.Algebra;

/// <summary>
/// Finitely many points: one for each root of <paramref name="Modulus"/>, with coordinates that are polynomials in that
/// root.
/// </summary>
internal sealed record PointSet(ulong[] Modulus, ulong[][] Coordinates)
{
    public static readonly PointSet Empty = new([1], []);

    public int Count => Modulus.Length - 1;

    /// <summary>All the points of sets that have none in common.</summary>
    public static PointSet Union(IEnumerable<PointSet> sets, Random random, Budget budget) =>
        sets.Aggregate(
            (all, next) =>
            {
                // A single point may sit at any root, and a random one is not yet taken.
                ulong[] added = next.Count == 1 ? [Zp.Draw(random, 1)[0], 1] : next.Modulus;
                var ring = new Residues(added, budget);
                ulong[] Reduced(ulong[] a) => ring.Multiply(a, [1]);
                var inverse = ring.Inverse(Reduced(all.Modulus));
                return new(
                    Univariate.Multiply(all.Modulus, added),
                    [
                        .. all.Coordinates.Zip(next.Coordinates, (old, other) =>
                            Univariate.Add(
                                old,
                                Univariate.Multiply(
                                    all.Modulus,
                                    ring.Multiply(ring.Subtract(other, Reduced(old)), inverse)
                                )
                            )
                        ),
                    ]
                );
            }
        );

    /// <summary>Each point by itself, or null if some lie outside the prime field.</summary>
    public List<PointSet>? Split(Budget budget)
    {
        budget.Spend(64L * Count * Count);
        var roots = Univariate.Roots(Modulus);
        return roots.Count < Count ? null : roots.ConvertAll(root => Over([Zp.Negate(root), 1]));
    }

    /// <summary>The points at which a function is zero.</summary>
    public PointSet Where(ulong[] zero) => zero.Length == 0 ? this : Over(Univariate.Gcd(Modulus, zero));

    /// <summary>The points at the roots of a factor of the modulus.</summary>
    public PointSet Over(ulong[] factor) =>
        new(factor, Array.ConvertAll(Coordinates, coordinate => Univariate.Divide(coordinate, factor).Remainder));

    public PointSet WithoutRepeats() =>
        Over(Univariate.Divide(Modulus, Univariate.Gcd(Modulus, Univariate.Derivative(Modulus))).Quotient);
}
