using Epident.Algebra;

namespace Epident.StructuralAnalysis;

/// <summary>Solves for the twins of given values modulo the prime, and then recovers them as real numbers.</summary>
internal static class TwinSearch
{
    // Few points are cheap to recover together, so each gets only a short try at being rational.
    private const int FewPoints = 6,
        ShortDigits = 32,
        MostDigits = 1024;

    public static TwinSet Run(IAnalysis analysis, TwinMaker maker, Budget budget)
    {
        if (analysis is not IExactAnalysis { Branches: { } branches, Algebra: var exact } whole)
            return maker.Gather([], false, ["Twins are known only where the analysis has counted the solutions."]);
        List<Twin> twins = [];
        List<string> notes = [];
        bool complete = branches == 1;
        try
        {
            complete = complete || Find(whole, maker, twins, notes, budget);
        }
        catch (OutOfBudgetException error)
        {
            notes.Add($"The search for twins ran out of {error.Message}.");
        }
        catch (DivideByZeroException)
        {
            notes.Add("The algebra divides by zero at exactly these values. Change them slightly.");
        }

        var held = exact
            .Solver.Held.Intersect(exact.InvolvedUnknowns)
            .Select(i => exact.Expressions.Variables[i])
            .ToList();
        if (whole.Phases.Select(i => exact.Expressions.Variables[i]).ToList() is { Count: > 0 } phases)
            notes.Add($"Sets that differ only by whole turns of {Words.List(phases)} are listed once.");
        if (held.Count > 0)
            notes.Add($"Each set lies on a continuum. Twins keep the original {string.Join(", ", held)}.");
        var byValues = Comparer<Twin>.Create(
            (a, b) => a.Values.Values.ToArray().AsSpan().SequenceCompareTo([.. b.Values.Values])
        );
        return maker.Gather([.. twins.Order(byValues)], complete, notes);
    }

    private static bool Find(IExactAnalysis whole, TwinMaker maker, List<Twin> twins, List<string> notes, Budget budget)
    {
        var exact = whole.Algebra;
        var random = exact.NewRandom(3);
        double[] original = whole.ToAlgebra(maker.Given);
        Rational[] given = Array.ConvertAll(original, value => double.IsFinite(value) ? Rational.Of(value) : 1);
        ulong[] point = Array.ConvertAll(given, Zp.From);
        if (exact.Solver.Solve(point, exact.Rank, random, budget) is not { } points)
        {
            notes.Add(
                "These values are special: a whole continuum gives the same data. Look for a value that is zero."
            );
            return false;
        }

        if (points.Count != exact.Points!.Count)
            notes.Add(
                $"These values are special: the number of solutions is {points.Count}, where almost all values have {exact.Points.Count}."
            );
        var lift = new HenselLift(exact, given, random, budget);
        int complex = 0;
        bool Recover(PointSet some, int digits)
        {
            if (lift.RealPoints(some, digits) is not { } found)
                return false;
            var solutions = found.Select(values => values.Select((value, i) => lift.Moves(i) ? value : original[i]));
            var real = solutions.Select(values => whole.FromAlgebra([.. values])).OfType<double[]>().ToList();
            complex += some.Count - real.Count;
            twins.AddRange(real.Select(maker.Make));
            return true;
        }

        var rest = points;
        budget.Spend(64L * points.Count * points.Count);
        foreach (ulong[] factor in Univariate.Roots(points.Modulus).Select(root => new[] { Zp.Negate(root), 1UL }))
        {
            var single = points.Over(factor);
            if (
                single.Coordinates.Select(value => value.FirstOrDefault()).SequenceEqual(point)
                || Recover(single, points.Count <= FewPoints ? ShortDigits : 8 * ShortDigits)
            )
                rest = rest.Over(Univariate.Divide(rest.Modulus, factor).Quotient);
        }

        bool complete = rest.Count == 0 || Recover(rest, MostDigits);
        if (complex > 0)
            notes.Add($"{complex} more solutions are complex numbers.");
        if (!complete)
            notes.Add(
                $"{rest.Count} solutions could not be recovered at these values. Change them slightly, or round them."
            );
        return complete;
    }
}
