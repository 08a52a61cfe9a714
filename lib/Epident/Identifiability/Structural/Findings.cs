using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>Runs the stages of an analysis as far as the allowance goes, and says in words where it stopped.</summary>
internal sealed record Findings(ExactExpressions Expressions, IAnalysis Analysis, IReadOnlyList<string> Notes)
{
    private const int LongestTerm = 80;

    public IReadOnlyList<Combination> Combinations { get; private init; } = [];

    public bool Complete { get; private init; }

    /// <summary>Whether the combinations and the identifiable unknowns together pin down the continuum.</summary>
    public bool Spanning { get; private init; }

    public int? Solutions { get; private init; }

    /// <summary>What the search for other solutions ran out of, if it did.</summary>
    public string? Shortfall { get; private init; }

    public string? NonRationalTerm { get; private init; }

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
        var (assured, budget) = (
            allowance.Start(job, allowance.AssuredSeconds),
            allowance.Start(job, allowance.Seconds)
        );
        ExactAnalysis exact;
        try
        {
            if (RationalSystem.Irrational(expressions, expressions.Outputs) is { } term)
                return Numerical(expressions, context, term, "is not rational", seed, assured);
            exact = new ExactAnalysis(expressions, expressions.Outputs, seed, assured);
        }
        catch (OutOfBudgetException error)
        {
            throw new InputException(
                $"Even the local test ran out of {error.Message}. Allow more, or declare some unknowns as known."
            );
        }
        catch (DivideByZeroException)
        {
            if (UndefinedAtStart(expressions, seed) is { } output)
                return Numerical(expressions, context, output, "has no value at t = 0", seed, assured);
            throw new InputException(
                "The model divides by zero at t = 0, whatever its unknowns are. Look for a denominator whose states all start at zero."
            );
        }

        exact.FindSolutions(budget);
        var (found, complete, spanning) =
            combinations && allowance.Seconds > 0 ? new CombinationSearch(exact, budget).Run() : ([], false, false);
        int[] counted = [.. expressions.Counted()];
        bool finite = exact.Identified == counted.Length;
        List<string> notes = [];
        if (exact.Shortfall is { } shortfall)
            notes.Add(
                allowance.Seconds == 0
                    ? "Only the local test was run."
                    : $"The search for other solutions ran out of {shortfall}, so some verdicts may be undecided and the combinations incomplete."
            );
        else if (combinations && !complete)
            notes.Add("The combinations may be incomplete: the data may determine functions that these do not.");
        if (finite && counted.Length < expressions.UnknownCount)
            notes.Add(
                $"No count includes {string.Join(", ", expressions.Variables.Take(expressions.UnknownCount).Where((_, i) => !counted.Contains(i)))}, which cannot affect the data."
            );
        return new(expressions, exact, notes)
        {
            Combinations = found,
            Complete = complete,
            Spanning = spanning,
            Solutions = finite ? exact.Points?.Count : null,
            Shortfall = allowance.Seconds == 0 ? null : exact.Shortfall,
        };
    }

    /// <summary>An observable such as a share of nothing, which has no series at t = 0 although the equations can be solved.</summary>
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
        if (term.Op == Op.Constant)
            throw new InputException(
                $"A constant of the model comes to {term}. Look for a division by zero, or a root or logarithm of a negative."
            );
        string text = term.ToString() is var whole && whole.Length > LongestTerm ? whole[..LongestTerm] + "…" : whole;
        var test = new NumericalRank(expressions, context, new Random(seed), budget);
        List<string> notes =
        [
            $"{text} {fault}, so this is a numerical local test, not an exact one: the rank of the sensitivities near the model's values, "
                + $"up to t = {Words.Number(test.Horizon)}. It cannot count solutions.",
        ];
        if (test.FallsShort)
            notes.Add(
                "The model cannot be solved as far as its last switch or the last of the data, so an unknown that acts only later is wrongly called unidentifiable."
            );
        if (test.IsClose)
            notes.Add(
                "Some direction changes the data by little more or less than rounding error does, so these verdicts are doubtful."
            );
        return new(expressions, test, notes) { NonRationalTerm = text };
    }
}
