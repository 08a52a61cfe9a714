using System.Text.RegularExpressions;
using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>Runs the stages of an analysis as far as the allowance goes.</summary>
internal sealed partial record Findings(ExactExpressions Expressions, IAnalysis Analysis, IReadOnlyList<string> Notes)
{
    private const int LongestTerm = 80;

    // A model that the numerical test can take must leave time for it, should the exact local test prove too slow.
    private const double ShareBeforeNumerical = 0.4;

    public IReadOnlyList<Combination> Combinations { get; private init; } = [];

    public bool Complete { get; private init; }

    /// <summary>Whether the combinations and the identifiable unknowns together pin down the continuum.</summary>
    public bool Spanning { get; private init; }

    public int? Solutions { get; private init; }

    /// <summary>The unknowns to which a whole turn can be added.</summary>
    public IReadOnlyList<string> Phases { get; private init; } = [];

    /// <summary>What the search for other solutions ran out of, if it did.</summary>
    public string? Shortfall { get; private init; }

    public string? NonRationalTerm { get; private init; }

    /// <summary>Analyses each region or experiment alone, which takes an allowance of its own.</summary>
    public Func<List<Experiment>> FindExperiments { get; private init; } = () => [];

    public static Findings Of(
        Model model,
        DataContext context,
        Allowance allowance,
        bool combinations,
        int seed,
        Job job
    )
    {
        var expressions = new ExactExpressions(model);
        Budget Assured(double share) => allowance.Start(job, share * allowance.AssuredSeconds);
        var allowed = allowance.Start(job, allowance.Seconds);
        var whole = Of(expressions, context, allowance, combinations, seed, allowed, Assured);

        List<Experiment> Experiments()
        {
            var search = new ExperimentSearch(model, expressions);
            if (!search.HasSharedUnknowns)
                return [];
            using var later = allowance.Begin("Judging each part alone", control: null);
            var budget = allowance.Start(later, allowance.Seconds);
            var assured = allowance.Start(later, allowance.AssuredSeconds);
            return search.Run(whole.Analysis, part =>
                Of(part, context, allowance, combinations: false, seed, budget, _ => assured).Analysis
            );
        }

        return whole with
        {
            FindExperiments = Experiments,
        };
    }

    private static Findings Of(
        ExactExpressions expressions,
        DataContext context,
        Allowance allowance,
        bool combinations,
        int seed,
        Budget budget,
        Func<double, Budget> assured
    )
    {
        var moves = expressions.ReachingJumps().Select(Piece.TermOf);
        var awkward = ExactExpressions.FirstIrrational(expressions.Formulas()) ?? moves.FirstOrDefault();
        IExactAnalysis exact;
        try
        {
            exact = ExactAnalyses.Of(expressions, seed, assured(awkward is null ? 1 : ShareBeforeNumerical));
        }
        catch (NotExactException error)
        {
            return Numerical(expressions, context, error.Term, error.Message, seed, assured(1));
        }
        catch (OutOfBudgetException error)
        {
            string fault = $"made exact algebra run out of {error.Message}";
            if (awkward is not null)
                return Numerical(expressions, context, awkward, fault, seed, assured(1));
            throw new InputException(
                $"Even the local test ran out of {error.Message}. Allow more, or declare some unknowns as known."
            );
        }
        catch (DivideByZeroException)
        {
            if (UndefinedAtStart(expressions, seed) is { } output)
                return Numerical(expressions, context, output, "has no value at t = 0", seed, assured(1));
            throw new InputException(
                "The model divides by zero at t = 0, whatever its unknowns are. Look for a denominator whose states all start at zero."
            );
        }

        exact.FindSolutions(budget);
        var (found, complete, spanning) =
            combinations && allowance.Seconds > 0 ? exact.FindCombinations(budget) : new([], false, false);
        List<string> phases = [.. exact.Phases.Select(i => expressions.Variables[i])];
        bool finite = exact.Identified == expressions.Counted().Count();
        var notes = Caveats.OfExact(expressions, exact, allowance.Seconds == 0, combinations && !complete);
        return new(expressions, exact, [.. notes])
        {
            Combinations = found,
            Complete = complete,
            Spanning = spanning,
            Solutions = finite && phases.Count == 0 ? exact.Branches : null,
            Phases = phases,
            Shortfall = allowance.Seconds == 0 ? null : exact.Shortfall,
        };
    }

    // The marks that tell one piece's copy of a state from another's.
    [GeneratedRegex(@"@-?\d+")]
    private static partial Regex CopyMark();

    /// <summary>
    /// An observable such as a share of nothing, which has no series at t = 0 although the equations can be solved.
    /// </summary>
    private static Expr? UndefinedAtStart(ExactExpressions expressions, int seed)
    {
        var random = new Random(seed);
        double[] values = [.. expressions.Variables.Select(_ => 0.5 + random.NextDouble())];
        var start = expressions.AtStart(values);
        bool IsDefined(Expr expression) => double.IsFinite(expression.Evaluate(name => start[name]));
        bool canBeSolved = expressions.States.All(state => IsDefined(state.Rate));
        return canBeSolved ? expressions.Outputs.FirstOrDefault(output => !IsDefined(output)) : null;
    }

    private static Findings Numerical(
        ExactExpressions expressions,
        DataContext context,
        Expr term,
        string fault,
        int seed,
        Budget budget
    )
    {
        string whole = CopyMark().Replace(expressions.Text(term), "");
        string text = whole.Length > LongestTerm ? whole[..LongestTerm] + "…" : whole;
        var test = new NumericalRank(expressions, context, new Random(seed), budget);
        return new(expressions, test, [.. Caveats.OfNumerical(test, $"{text} {fault}")]) { NonRationalTerm = text };
    }
}
