using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Analyses a <see cref="Lifting"/>. The local test keeps the ties, whose slopes are rational. The search for solutions
/// cannot, so it finds too many: what has one value among them is global, but several count only if every tie is shown
/// to hold.
/// </summary>
internal sealed class TiedAnalysis : IExactAnalysis
{
    private const int HighestPower = 6;

    private readonly ExactExpressions expressions;
    private readonly LocalRank rank;

    // Ties that no solution of the algebra is yet known to satisfy.
    private readonly List<Tie> open;

    public TiedAnalysis(Lifting lifting, int seed, Budget budget)
    {
        Lifting = lifting;
        expressions = lifting.Expressions;
        open = [.. lifting.Ties];
        Algebra = new ExactAnalysis(expressions, expressions.Outputs, seed, budget);
        rank = Algebra.Rank.With(lifting.Ties.Select(Imbalance), budget);
        Direction = rank.Moving(Algebra.NewRandom(5));
        Risk = Algebra.Risk;
    }

    public Lifting Lifting { get; }

    /// <summary>A random point, moving in a random direction that keeps the outputs and the ties.</summary>
    public Dual[] Direction { get; }

    public ExactAnalysis Algebra { get; private set; }

    public int Identified => Lifting.Source.UnknownCount - rank.Kernel.Count;

    public int? Branches => open.TrueForAll(tie => OwnUnknown(tie) is not null) ? Algebra.Branches : null;

    public string? Shortfall { get; private set; }

    public double Risk { get; private set; }

    public IEnumerable<int> Phases => open.Where(tie => tie.Kind == TieKind.Wave).Select(OwnUnknown).OfType<int>();

    public IEnumerable<int> Holding(IEnumerable<int> preferred) => rank.Holding([], preferred, Budget.Unlimited());

    /// <summary>
    /// Solves, adds to the outputs whatever the ties then show to be global, and solves again until they show no more.
    /// </summary>
    public void FindSolutions(Budget budget)
    {
        double earlierRisks = 0;
        while (true)
        {
            Algebra.FindSolutions(budget);
            Shortfall = Algebra.Shortfall;
            Risk = Math.Min(1, earlierRisks + Algebra.Risk);
            var implied = open.ToDictionary(tie => tie, Implied);
            var outputs = implied.Values.SelectMany(some => some).Where(output => !IsGlobal(output)).ToList();
            if (outputs.Count > 0 && (Shortfall is not null || !TryAdding(outputs, budget)))
                return;
            open.RemoveAll(tie => implied[tie].Length > 0);
            if (outputs.Count == 0)
                return;
            earlierRisks = Risk;
        }
    }

    public FoundCombinations FindCombinations(Budget budget)
    {
        // A tie that holds adds nothing to its argument, and the tangent of half a phase means little to anyone.
        var waves = open.FindAll(tie => tie.Kind == TieKind.Wave);
        var needless = Lifting.Ties.Except(open).Concat(waves).Select(tie => tie.Variable.Name);
        var found = Algebra.FindCombinations(budget).Without([.. needless, .. Lifting.InputStarts]);
        found = found.JudgedBy(text => Judge(Lifting.Source.Parse(text)));
        return new(
            [.. found.List, .. waves.SelectMany(Components)],
            found.Complete && Branches is not null && waves.Count == 0,
            found.Spanning && Lifting.Ties.Count == 0 && Lifting.InputStarts.Count == 0
        );
    }

    public Verdict Judge(Expr quantity)
    {
        var lifted = Lifting.Lift(quantity);
        return ExactExpressions.FirstIrrational([lifted]) is null
            ? JudgeRational(lifted)
            : IrrationalQuantity.Judge(lifted, JudgeRational, expressions, Direction, Algebra.NewRandom(1));
    }

    public double[] ToAlgebra(double[] values) => Lifting.Values(values);

    public double[]? FromAlgebra(double[] solution)
    {
        double[] values = [.. solution];
        foreach (var tie in open)
        {
            int own = OwnUnknown(tie)!.Value;
            double slope = expressions.Gradient(tie.Argument)(values)[own];
            double wanted = tie.Inverse(expressions.ValueOf(tie.Variable, values));
            values[own] += (wanted - expressions.ValueOf(tie.Argument, values)) / slope;
            if (!double.IsFinite(values[own]))
                return null;
            if (tie.Kind == TieKind.Wave)
                values[own] = TurnedIntoBounds(values[own], Math.Abs(Math.Tau / slope), own);
        }

        return [.. Lifting.Source.Variables.Select(name => values[expressions.IndexOf(name)])];
    }

    private double TurnedIntoBounds(double phase, double turn, int unknown)
    {
        var bounds = Lifting.Source.ToDefinition().Unknowns[unknown];
        double fewest = Math.Ceiling((bounds.Lower - phase) / turn),
            most = Math.Floor((bounds.Upper - phase) / turn);
        return fewest <= most ? phase + (turn * Math.Clamp(0, fewest, most)) : phase;
    }

    private Verdict JudgeRational(Expr quantity)
    {
        if (expressions.Evaluate(quantity, DualNumbers.Instance, Direction).Slope != 0)
            return Verdict.Unidentifiable;
        if (Phases.Any(phase => Slope(quantity, phase) != 0))
            return Verdict.Local;
        return Algebra.Judge(quantity) switch
        {
            Verdict.Global => Verdict.Global,
            Verdict.Local when Branches is not null => Verdict.Local,
            _ => Verdict.AtLeastLocal,
        };
    }

    /// <summary>A wave's cosine and sine, each alone or times the first unknown that makes it global.</summary>
    private IEnumerable<Combination> Components(Tie wave)
    {
        var source = Lifting.Source;
        var factors = source.Variables.Take(source.UnknownCount).Select(name => $"{name}*").Prepend("");
        string angle = source.Text(wave.Argument);
        if (angle.Contains('@'))
            yield break;
        foreach (string function in new[] { "cos", "sin" })
        {
            var texts = factors.Select(factor => $"{factor}{function}({angle})");
            if (texts.FirstOrDefault(text => Judge(source.Parse(text)) == Verdict.Global) is { } global)
                yield return new(global, Verdict.Global);
        }
    }

    private bool IsGlobal(Expr quantity) => Algebra.Judge(quantity) == Verdict.Global;

    /// <summary>
    /// Functions that the tie shows to be global, given what is. With them as outputs, every solution satisfies the
    /// tie.
    /// </summary>
    private Expr[] Implied(Tie tie)
    {
        var (value, argument) = (tie.Variable, tie.Argument);
        if (IsGlobal(argument) || (tie.Kind != TieKind.Wave && IsGlobal(value)))
            return [value, argument];

        // An exponential is positive, so any power of it tells its value.
        var powers = Enumerable.Range(2, HighestPower - 1).Select(power => Rewriter.Power(value, power));
        if (tie.Kind == TieKind.Exponential && powers.Any(IsGlobal))
            return [value, argument];

        // Both may turn round together, as when a logistic curve is mirrored.
        return tie.Kind switch
        {
            TieKind.Exponential when IsGlobal(value + (1 / value)) => [argument / (value - (1 / value))],
            TieKind.Wave when IsGlobal(argument * argument) => [value / argument],
            _ => [],
        };
    }

    private bool TryAdding(List<Expr> outputs, Budget budget)
    {
        try
        {
            Algebra = Algebra.Knowing(outputs, budget);
            return true;
        }
        catch (OutOfBudgetException error)
        {
            Shortfall = error.Message;
            return false;
        }
    }

    /// <summary>
    /// An unknown that appears nowhere but in this tie's argument, and linearly there. It can be chosen to satisfy the
    /// tie at any solution of the algebra.
    /// </summary>
    private int? OwnUnknown(Tie tie)
    {
        var elsewhere = Traversal.Names(Lifting.Ties.Where(other => other != tie).Select(other => other.Argument));
        bool IsOwn(int unknown)
        {
            if (unknown >= Lifting.Source.UnknownCount || Algebra.System.Involved.Contains(unknown))
                return false;
            var slope = Derivatives.Partial(tie.Argument, expressions.Symbol(expressions.Variables[unknown]));
            return Slope(tie.Argument, unknown) != 0 && Slope(slope, unknown) == 0;
        }

        var candidates = Traversal.Names(tie.Argument).Except(elsewhere).Select(expressions.IndexOf);
        return candidates.Where(IsOwn).Cast<int?>().FirstOrDefault();
    }

    private ulong Slope(Expr quantity, int unknown) =>
        expressions.Evaluate(quantity, DualNumbers.Instance, DualNumbers.Along(Algebra.Rank.Point, unknown)).Slope;

    /// <summary>By how much each unknown alone would move a tie's variable away from its function.</summary>
    private ulong[] Imbalance(Tie tie)
    {
        ulong factor = expressions.Evaluate(tie.Slope, PrimeField.Instance, Algebra.Rank.Point);
        ulong Along(int unknown) =>
            Zp.Subtract(Slope(tie.Variable, unknown), Zp.Multiply(factor, Slope(tie.Argument, unknown)));
        return [.. Enumerable.Range(0, expressions.UnknownCount).Select(Along)];
    }
}
