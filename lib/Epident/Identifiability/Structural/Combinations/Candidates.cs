using System.Numerics;
using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Proposes simple functions that may be identifiable. Nothing here is trusted: each proposal is judged afterwards.
/// </summary>
internal sealed class Candidates(ExactAnalysis analysis, Random random, Budget budget)
{
    private const int MostMonomials = 600,
        HighestDegree = 5,
        MostProducts = 4000,
        MostOpenToDivide = 12,
        JetEvaluations = 2000,
        LargestExponent = 12;

    private readonly InvariantSums sums = new(analysis, random, budget);

    /// <summary>The unknowns that are not globally identifiable by themselves.</summary>
    private readonly int[] open =
    [
        .. analysis.InvolvedUnknowns.Where(unknown => analysis.Judge(Fraction.Variable(unknown)) != Verdict.Global),
    ];

    public IEnumerable<Fraction> All()
    {
        foreach (int unknown in analysis.InvolvedUnknowns)
            yield return Fraction.Variable(unknown);
        if (open.Length == 0)
            yield break;
        foreach (
            var candidate in Products()
                .Concat(analysis.Solver.Invariants.SelectMany(WithParts))
                .Concat(LowDegrees())
                .Concat(OverOneUnknown())
                .Concat(Jets().SelectMany(WithParts))
        )
            yield return candidate;
    }

    private static IEnumerable<int[]> Monomials(int[] variables, int degree) =>
        degree == 0
            ?
            [
                [],
            ]
            : variables.SelectMany(
                (top, i) => Monomials(variables[..(i + 1)], degree - 1).Select(rest => (int[])[.. rest, top])
            );

    private static Fraction Ratio(IEnumerable<int> above, IEnumerable<int> below) =>
        new([new(1, [.. above])], [new(1, [.. below])]);

    /// <summary>Short products and quotients, and a basis of all those that are constant along the continuum.</summary>
    private IEnumerable<Fraction> Products()
    {
        foreach (
            int[] factors in Enumerable.Range(2, 3).SelectMany(size => Subsets.OfSize(open, size)).Take(MostProducts)
        )
        {
            budget.Spend(1000);
            for (int signs = 0; signs < 1 << factors.Length; signs += 2)
                yield return Ratio(
                    factors.Where((_, i) => (signs >> i & 1) == 0),
                    factors.Where((_, i) => (signs >> i & 1) == 1)
                );
        }

        foreach (var exponents in sums.Exponents(open).Select(WholeNumbers.From).OfType<BigInteger[]>())
        {
            IEnumerable<int> Side(int sign) =>
                open.SelectMany((variable, i) => Enumerable.Repeat(variable, Math.Max(0, sign * (int)exponents[i])));
            if (exponents.All(exponent => BigInteger.Abs(exponent) <= LargestExponent))
                yield return Ratio(Side(1), Side(-1));
        }
    }

    /// <summary>
    /// Every invariant polynomial of low degree: in all the variables as far as is cheap, then in the open ones, then
    /// in the open parameters, and then with durations turned into rates.
    /// </summary>
    private IEnumerable<Fraction> LowDegrees()
    {
        int[] parameters = [.. open.Where(unknown => Names.StateOf(analysis.Expressions.Variables[unknown]) is null)];
        int[] divisors = [.. analysis.System.Divisors.Intersect(open)];
        return Polynomials(analysis.System.Involved, open, parameters)
            .Concat(
                divisors.Length == 0
                    ? []
                    : Polynomials([.. open.Select(unknown => divisors.Contains(unknown) ? ~unknown : unknown)])
            );
    }

    /// <summary>Every invariant quadratic over one open unknown, such as the growth rate of a state.</summary>
    private IEnumerable<Fraction> OverOneUnknown()
    {
        foreach (int divisor in open.Length <= MostOpenToDivide ? open : [])
        {
            int[] others = [.. open.Where(unknown => unknown != divisor)];
            var quotients = Enumerable.Range(0, 3).SelectMany(degree => Monomials(others, degree));
            List<int[]> terms = [.. Monomials(open, 1), .. quotients.Select(top => (int[])[~divisor, .. top])];
            foreach (var sum in sums.Of(terms))
                yield return Fraction.Of(sum);
        }
    }

    private IEnumerable<Fraction> Polynomials(params int[][] choices)
    {
        int reached = 0;
        foreach (int[] variables in choices)
        {
            List<int[]> monomials = [];
            int degree = 0;
            while (
                degree < HighestDegree
                && Monomials(variables, degree + 1)
                    .Where(monomial => monomial.Any(factor => factor < 0 || open.Contains(factor)))
                    .Take(MostMonomials + 1)
                    .ToList()
                    is var next
                && monomials.Count + next.Count <= MostMonomials
            )
            {
                monomials.AddRange(next);
                degree++;
            }

            foreach (var sum in degree > reached ? sums.Of(monomials) : [])
                yield return Fraction.Of(sum);
            reached = Math.Max(reached, degree);
        }
    }

    /// <summary>The outputs' first Taylor coefficients, which bring in the initial values.</summary>
    private IEnumerable<Fraction> Jets() =>
        analysis
            .Rank.Jets.Where(jet => jet.Order <= analysis.System.States.Length)
            .SelectMany(jet =>
                new RatioInterpolation(
                    analysis.System,
                    at => [new Taylor<ulong>(analysis.System, PrimeField.Instance, at, budget)[jet], 1],
                    random,
                    budget
                )
                    .Choose(JetEvaluations, (_, _) => 0)
                    .Interpolate(analysis.Rank.Point, JetEvaluations)
                    .SelectMany(found => found.Select(ratio => ratio.Formula))
            );

    /// <summary>A function, and the simpler ones that it may be made of.</summary>
    private IEnumerable<Fraction> WithParts(Fraction function)
    {
        yield return function;
        foreach (
            var (top, bottom) in new[]
            {
                (function.Numerator, function.Denominator),
                (function.Denominator, function.Numerator),
            }
        )
        {
            // Identifiable factors are dropped from every term, then from none.
            foreach (bool strip in new[] { true, false })
            {
                int[] Kept(Term term) => strip ? Array.FindAll(term.Factors, open.Contains) : term.Factors;
                int[][] monomials =
                [
                    .. top.Where(term => term.Factors.Any(open.Contains))
                        .Select(Kept)
                        .DistinctBy(factors => string.Join(',', factors)),
                ];
                foreach (var sum in sums.Of(monomials))
                    yield return new(sum, Fraction.One);
                if (bottom is [var single])
                {
                    foreach (int[] monomial in monomials)
                        yield return Ratio(monomial, Kept(single));
                }
            }

            if (bottom is [var only])
                yield return new(
                    Array.FindAll(top, term =>
                        !term.Factors.Where(open.Contains).SequenceEqual(only.Factors.Where(open.Contains))
                    ),
                    [only with { Factors = Array.FindAll(only.Factors, open.Contains) }]
                );
        }
    }
}
