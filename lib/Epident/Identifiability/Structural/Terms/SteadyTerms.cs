using System.Numerics;
using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>The tie at this place must be made for a fraction of its argument, since a later term needs that.</summary>
internal sealed class FinerTieException(int place, int divisor) : Exception
{
    public int Place => place;

    public int Divisor => divisor;
}

/// <summary>
/// Writes exponentials, logarithms and waves of constants as rational functions of as few new variables as can be:
/// exp(a + b) is exp(a)*exp(b) if those are known. Such variables then satisfy no polynomial equation, by Ax's theorem
/// and, for plain numbers, Schanuel's conjecture. So a random value may stand for each. A method returns null where
/// that cannot be assured.
/// </summary>
internal sealed class SteadyTerms
{
    private const int LargestShare = 200;

    private readonly ExpressionGraph graph;
    private readonly Samples samples;
    private readonly IReadOnlyDictionary<int, int> divisors;
    private readonly List<Tie> ties = [];

    // By argument, each with its exponential; by the argument's relative slopes, each with its logarithm; and by angle.
    private readonly TermBasis<(Expr Value, int? Place)> exponentials = new();
    private readonly TermBasis<(Expr Of, Expr Value)> logarithms = new();
    private readonly TermBasis<(Wave Value, int? Place)> waves = new();

    /// <param name="graph">The model's graph.</param>
    /// <param name="samples">Tests dependence.</param>
    /// <param name="divisors">For the place of a tie, what its argument must be divided by.</param>
    public SteadyTerms(ExpressionGraph graph, Samples samples, IReadOnlyDictionary<int, int> divisors)
    {
        (this.graph, this.samples, this.divisors) = (graph, samples, divisors);
        waves.Add(samples.Values(0.5 * graph.Constant(Math.PI)), (new(graph.Zero, graph.One), null));
    }

    public IReadOnlyList<Tie> Ties => ties;

    /// <summary>Whether no more ties may be made, so that only what the present ones can express is answered.</summary>
    public bool IsClosed { get; set; }

    public Expr? Exp(Expr argument)
    {
        if (exponentials.Express(samples.Values(argument)) is not { } parts)
        {
            if (IsClosed || exponentials.IsFull)
                return null;
            var tie = NewTie(TieKind.Exponential, argument);
            exponentials.Add(samples.Values(tie.Argument), (tie.Variable, ties.Count - 1));
            logarithms.Add(samples.RelativeSlopes(tie.Variable), (tie.Variable, tie.Argument));
            return Exp(argument);
        }

        return WholeShares(parts)
            ?.Aggregate(graph.One, (product, part) => product * Rewriter.Power(part.Value, part.Times));
    }

    public Expr? Log(Expr argument)
    {
        if (logarithms.Express(samples.RelativeSlopes(argument)) is not { } parts)
            return NewLogarithm(argument);

        Expr sum = graph.Zero,
            rest = argument;
        foreach (var ((of, value), share) in parts)
        {
            if (share is not { Denominator.IsOne: true, Numerator: var times } || BigInteger.Abs(times) > LargestShare)
                return null;
            sum += (double)times * value;
            rest /= Rewriter.Power(of, (int)times);
        }

        return
            samples.Number(rest) is { Numerator.Sign: > 0 } number
            && LogOfWhole(number.Numerator) is { } above
            && LogOfWhole(number.Denominator) is { } below
            ? sum + above - below
            : null;
    }

    /// <param name="angle">The argument.</param>
    /// <param name="isOnlyWave">
    /// Whether the model has no other. The sine of a fraction of a turn is algebraic, and in a sum of several it can cancel.
    /// </param>
    public Wave? WaveOf(Expr angle, bool isOnlyWave)
    {
        var parts = waves.Express(samples.Values(angle));
        if (parts is null)
        {
            if (IsClosed || waves.IsFull)
                return null;
            var tie = NewTie(TieKind.Wave, angle);
            waves.Add(samples.Values(tie.Argument), (Wave.OfHalfTangent(tie.Variable), ties.Count - 1));
            return WaveOf(angle, isOnlyWave);
        }

        if (parts is [({ Place: null }, not { Denominator.IsOne: true })] && isOnlyWave && !IsClosed)
            return Wave.OfHalfTangent(NewTie(TieKind.Wave, angle).Variable);
        var level = new Wave(graph.One, graph.Zero);
        return WholeShares(parts)?.Aggregate(level, (sum, part) => sum.Plus(part.Value.Times(part.Times)));
    }

    /// <summary>
    /// A power that is a fraction: a number if it is one, or else a tie, which is algebraic and so is not independent.
    /// </summary>
    public Expr? Root(Expr of, Expr exponent)
    {
        if (
            samples.Number(of) is { } number
            && samples.Number(exponent) is { } power
            && ExactRoot(number, power) is { } root
        )
            return root;
        var tie = new Tie(TieKind.Root, of, exponent);
        if (!IsClosed && !ties.Exists(other => other.Variable == tie.Variable))
            ties.Add(tie);
        return ties.Exists(other => other.Variable == tie.Variable) ? tie.Variable : null;
    }

    private Expr? ExactRoot(Rational number, Rational power)
    {
        if (
            number.Numerator.Sign <= 0
            || power.Denominator > LargestShare
            || BigInteger.Abs(power.Numerator) > LargestShare
        )
            return number == 1 ? graph.One : null;
        int degree = (int)power.Denominator;
        Expr? RootOf(BigInteger whole)
        {
            double root = Math.Round(Math.Pow((double)whole, 1.0 / degree));
            return BigInteger.Pow(new(root), degree) == whole ? graph.Constant(root) : null;
        }

        return RootOf(number.Numerator) is { } above && RootOf(number.Denominator) is { } below
            ? Rewriter.Power(above / below, (int)power.Numerator)
            : null;
    }

    private Expr? NewLogarithm(Expr argument)
    {
        if (IsClosed || logarithms.IsFull || exponentials.IsFull)
            return null;
        var tie = NewTie(TieKind.Logarithm, argument);
        logarithms.Add(samples.RelativeSlopes(argument), (argument, tie.Variable));
        exponentials.Add(samples.Values(tie.Variable), (argument, null));
        return tie.Variable;
    }

    /// <summary>A sum of the logarithms of primes, which are independent.</summary>
    private Expr? LogOfWhole(BigInteger number)
    {
        var sum = graph.Zero;
        for (long factor = 2; number > 1; factor++)
        {
            if (factor * factor > number)
                factor = (long)number;
            for (; number % factor == 0; number /= factor)
            {
                var prime = graph.Constant(factor);
                var known = ties.Find(tie => tie.Kind == TieKind.Logarithm && tie.Argument == prime);
                if ((known?.Variable ?? NewLogarithm(prime)) is not { } logarithm)
                    return null;
                sum += logarithm;
            }
        }

        return sum;
    }

    private Tie NewTie(TieKind kind, Expr argument)
    {
        ties.Add(new(kind, argument / graph.Constant(divisors.GetValueOrDefault(ties.Count, 1))));
        return ties[^1];
    }

    /// <summary>
    /// The shares as whole numbers. A fraction of a tie's argument asks for that tie to be made finer.
    /// </summary>
    private List<(T Value, int Times)>? WholeShares<T>(List<((T Value, int? Place) Member, Rational? Share)> parts)
    {
        List<(T, int)> whole = [];
        foreach (var ((value, place), share) in parts)
        {
            if (share is not var (top, bottom) || BigInteger.Abs(top) > LargestShare || bottom > LargestShare)
                return null;
            if (!bottom.IsOne)
                return place is null || IsClosed ? null : throw new FinerTieException(place.Value, (int)bottom);
            whole.Add((value, (int)top));
        }

        return whole;
    }
}
