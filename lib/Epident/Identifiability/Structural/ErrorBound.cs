using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>
/// A random point misleads only if some polynomial vanishes there, which by Schwartz and Zippel has a chance of at most
/// its degree over the prime. These estimate that degree from above.
/// </summary>
internal static class ErrorBound
{
    /// <summary>The polynomials are minors of the Jacobian, one for each quantity judged.</summary>
    public static double Local(RationalSystem system, LocalRank rank, int depth, Budget budget)
    {
        var degrees = JetDegrees(system, budget);
        double minor = rank.Jets.Sum(degrees) + LocalRank.JetsOf(system, 2 * depth).Max(degrees);
        return Math.Min(
            1,
            minor * (system.Reciprocals + 1) * (system.Expressions.Quantities().Count() + depth) / Zp.Prime
        );
    }

    /// <summary>
    /// Solutions merge or escape on a hypersurface, whose degree Bézout's theorem bounds from any equations of full
    /// rank.
    /// </summary>
    public static double Global(RationalSystem system, LocalRank rank, IEnumerable<Fraction> invariants, Budget budget)
    {
        var jetDegrees = JetDegrees(system, budget);
        var gradient = LocalRank.Differentiate(system, rank.Point, budget);
        var span = new ColumnSpan(system.UnknownCount, budget);
        var degrees = invariants
            .Select(invariant =>
                (Degree: (double)invariant.Degree, Gradient: invariant.Gradient(rank.Point, system.UnknownCount))
            )
            .Concat(rank.Jets.Select(jet => (Degree: jetDegrees(jet), Gradient: gradient(jet))))
            .OrderBy(equation => equation.Degree)
            .Where(equation => span.Extend(equation.Gradient))
            .Select(equation => equation.Degree)
            .ToList();
        return Math.Min(
            1,
            6 * degrees.Sum() * degrees.Aggregate(1.0, (product, degree) => product * degree) / Zp.Prime
        );
    }

    private static Func<Jet, double> JetDegrees(RationalSystem system, Budget budget)
    {
        var series = new Taylor<double>(
            system,
            Degrees.Instance,
            [.. Enumerable.Repeat(1.0, system.VariableCount)],
            budget
        );
        return jet => Math.Max(1, series[jet]);
    }
}
