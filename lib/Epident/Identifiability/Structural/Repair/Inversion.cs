using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>A combination solved for one of its unknowns, in which it is linear above and below.</summary>
internal sealed record Inversion(Candidate Combination, int Unknown)
{
    private const int MostCompared = 8;

    /// <summary>
    /// Solves for all of <paramref name="open"/> in turn, each from the simplest combination in which it is the only
    /// one left. Null if that cannot be done.
    /// </summary>
    public static List<Inversion>? OfAll(IEnumerable<int> open, IReadOnlyList<Candidate> combinations, Budget budget)
    {
        HashSet<int> left = [.. open];
        List<Inversion> solved = [];

        // A combination that needs no other unknown's formula may simply rename its own.
        int Cost(Inversion one) =>
            one.Combination.Function.Size
            + one.Combination.Variables.Count(variable =>
                solved.Exists(other => other.Unknown == variable && !other.IsTrivial)
            );
        while (left.Count > 0)
        {
            budget.Spend(64L * combinations.Count);
            var usable = combinations.Select(combination => Of(combination, left)).OfType<Inversion>();
            if (usable.Take(MostCompared).MinBy(Cost) is not { } next)
                return null;
            solved.Add(next);
            left.Remove(next.Unknown);
        }

        return solved;
    }

    /// <summary>Whether the combination is the unknown itself.</summary>
    public bool IsTrivial => Combination.Function.Variables.Count() == 1;

    /// <summary>The unknown in terms of the combination's value and of what stands for each other variable.</summary>
    public Expr Solve(Expr value, Func<int, Expr> standIn)
    {
        // From value = (a*x + b)/(c*x + d), x = (value*d - b)/(a - value*c).
        var top = Terms(Combination.Function.Numerator, value.Graph.One, standIn);
        var bottom = Terms(Combination.Function.Denominator, value, standIn);
        var all = bottom.Concat(top.Select(term => term with { Sign = -term.Sign })).ToLookup(term => term.HasUnknown);
        int sign = all[false].Any(term => term.Sign > 0) ? 1 : -1;
        return Sum(all[false], sign, value.Graph) / Sum(all[true], -sign, value.Graph);
    }

    private static Inversion? Of(Candidate combination, HashSet<int> left)
    {
        if (combination.Variables.Count(left.Contains) != 1)
            return null;
        int unknown = Array.Find(combination.Variables, left.Contains);
        var terms = combination.Function.Numerator.Concat(combination.Function.Denominator);
        return terms.All(term => term.Factors.AsSpan().Count(unknown) <= 1) ? new(combination, unknown) : null;
    }

    private static Expr Sum(IEnumerable<SignedTerm> terms, int sign, ExpressionGraph graph) =>
        terms
            .OrderByDescending(term => term.Sign * sign)
            .Aggregate(graph.Zero, (sum, term) => term.Sign * sign > 0 ? sum + term.Size : sum - term.Size);

    /// <summary>
    /// A polynomial's terms times a factor, in the whole numbers that its text has, with the unknown left out.
    /// </summary>
    private IEnumerable<SignedTerm> Terms(Term[] terms, Expr factor, Func<int, Expr> standIn)
    {
        var coefficients = WholeNumbers.From(Array.ConvertAll(terms, term => term.Coefficient))!;
        foreach (var (term, coefficient) in terms.Zip(coefficients))
        {
            var others = term.Factors.Where(variable => variable != Unknown).Select(standIn);
            var size = others.Aggregate(Math.Abs((double)coefficient) * factor, (product, other) => product * other);
            if (!size.IsZero)
                yield return new(coefficient.Sign, size, term.Factors.Contains(Unknown));
        }
    }

    private sealed record SignedTerm(int Sign, Expr Size, bool HasUnknown);
}
