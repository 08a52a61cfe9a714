using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Equations for other values with the outputs of <see cref="Point"/>. The constants and some unknowns are held still.
/// </summary>
internal sealed class Slice
{
    private const int MostSaturations = 24;

    private readonly int reserved;

    public Slice(RationalSystem system, ulong[] point, IEnumerable<int> held, Budget budget, ulong[]? heldAt = null)
    {
        int[] moving = [.. Enumerable.Range(0, system.UnknownCount).Except(held)];
        (Point, reserved, HoldsPoint) = (point, system.Reciprocals, heldAt is null || heldAt.SequenceEqual(point));
        Ring = new QuotientRing(moving.Length + reserved + Math.Min(moving.Length + 2, MostSaturations), budget);
        Coordinates =
        [
            .. (heldAt ?? point).Select((value, i) => moving.Contains(i) ? Ring.NewVariable() : Ring.Scalar(value)),
        ];
    }

    public QuotientRing Ring { get; }

    public ulong[] Point { get; }

    /// <summary>Whether the point itself is one of the solutions.</summary>
    public bool HoldsPoint { get; }

    public Polynomial[] Coordinates { get; }

    /// <summary>The variables that the equations so far allow only one value.</summary>
    public IEnumerable<int> Settled =>
        Enumerable.Range(0, Point.Length).Where(i => Ring.Degree(Ring.Reduce(Coordinates[i])) == 0);

    public bool Implies(Fraction function) => Ring.Reduce(function.Mismatch(Ring, Coordinates, Point)).Length == 0;

    /// <summary>Low degrees first, since they shrink the equations that follow.</summary>
    public void KeepByDegree(IEnumerable<Fraction> functions, HashSet<int>? settled = null, int[]? among = null)
    {
        foreach (var group in functions.GroupBy(function => function.Degree).OrderBy(group => group.Key))
        {
            Keep(group);
            settled?.UnionWith(among is null ? Settled : Settled.Intersect(among));
        }
    }

    /// <summary>Requires functions to keep their values, and their denominators not to vanish.</summary>
    public void Keep(IEnumerable<Fraction> functions)
    {
        List<Polynomial> equations = [];
        foreach (var function in functions)
        {
            var mismatch = Ring.Reduce(function.Mismatch(Ring, Coordinates, Point));
            if (mismatch.Length == 0)
                continue;
            equations.Add(mismatch);
            // Both parts can vanish at once only if neither is a constant.
            Polynomial top = Fraction.Sum(function.Numerator, Ring, Coordinates),
                bottom = Fraction.Sum(function.Denominator, Ring, Coordinates);
            if (Ring.Degree(top) == 0 || Ring.Degree(bottom) == 0)
                continue;
            var simpler =
                function.Numerator.Length < function.Denominator.Length ? function.Numerator : function.Denominator;
            var factors = simpler is [var only]
                ? only.Factors.Select(i => Coordinates[i])
                : [Fraction.Sum(simpler, Ring, Coordinates)];
            foreach (var factor in factors.TakeWhile(_ => Ring.SpareVariables > reserved))
                Ring.Inverse(factor);
        }

        Ring.Impose(equations);
    }
}
