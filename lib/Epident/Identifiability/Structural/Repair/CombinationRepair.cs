using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Removes a continuum of any kind. It holds one unknown still for each direction, and solves identifiable combinations
/// for the rest. A plan counts only if the outputs' series are then exactly what they were.
/// </summary>
internal sealed class CombinationRepair(Model model, ExactAnalysis analysis, Budget budget)
{
    private const int MostCombinations = 400,
        MostHeldSets = 600,
        BestHeldSets = 24,
        MostValueChoices = 81;

    // A line that works out an old unknown is as much to read as this many characters.
    private const int LineCost = 30;

    private readonly ExactExpressions expressions = analysis.Expressions;
    private readonly int[] unknowns = [.. analysis.InvolvedUnknowns];
    private readonly Dictionary<string, Expr> definitions = [];

    /// <summary>Sound plans, the plainest first. Those whose values leave the original bounds come last.</summary>
    public IEnumerable<RepairPlan> Plans()
    {
        // The variable of a tie is none of the model's, so it can only stay as it is.
        var proposed = new CombinationSearch(analysis, budget).Propose();
        var usable = proposed.Where(one => one.Variables.Length == 1 || one.Variables.All(IsOfModel));
        var combinations = usable.Take(MostCombinations).ToList();
        int[] free = [.. unknowns.Where(IsOfModel).Where(analysis.Rank.Moves).OrderBy(IsInitialValue)];
        int Directions(int[] some) => analysis.Rank.Holding([], some, budget).Count;
        var heldSets = Subsets.OfSize(free, Directions(free), some => Directions(some) == some.Length);
        var solvable =
            from held in heldSets.Take(MostHeldSets)
            let inversions = Inversion.OfAll(unknowns.Except(held), combinations, budget)
            where inversions is not null
            orderby inversions.Sum(one => one.Combination.Function.Size), held.Count(IsInitialValue)
            select (Held: held, Inversions: inversions);
        var plans =
            from choice in solvable.Take(BestHeldSets)
            from values in ValueChoices(choice.Held).Take(MostValueChoices)
            select Plan(values, choice.Inversions);
        return plans
            .OrderBy(OutOfBounds)
            .ThenBy(plan => plan.Held.Keys.Count(name => Names.StateOf(name) is not null))
            .ThenBy(plan => Length(plan) - (2 * LineCost * FullShares(plan)))
            .Where(KeepsOutputs);
    }

    private bool IsOfModel(int variable) => model.Definition.Inputs.Contains(expressions.Variables[variable]);

    private bool IsInitialValue(int unknown) => Names.StateOf(expressions.Variables[unknown]) is not null;

    /// <summary>Each held unknown at its own value, or at 1 or 0, which take it out of the equations.</summary>
    private IEnumerable<Dictionary<string, double>> ValueChoices(int[] held)
    {
        if (held is not [int first, .. var rest])
            return
            [
                [],
            ];
        var unknown = model.Unknowns[first];
        double[] choices = [unknown.Value ?? Math.Clamp(1, unknown.Lower, unknown.Upper), 1, 0];
        return from value in choices.Distinct()
            from others in ValueChoices(rest)
            select new Dictionary<string, double>(others) { [unknown.Name] = value };
    }

    private RepairPlan Plan(Dictionary<string, double> held, List<Inversion> inversions)
    {
        budget.Spend(10_000L * inversions.Count);
        Expr StandIn(int variable)
        {
            var symbol = expressions.Symbol(expressions.Variables[variable]);
            bool vanishes = held.TryGetValue(symbol.Name, out double value) && RepairPlan.Vanishes(value);
            return vanishes ? symbol.Graph.Constant(value) : symbol;
        }

        var names = new NewNames(model);
        List<Replacement> replacements = [];
        foreach (var inversion in inversions.Where(one => !one.IsTrivial))
        {
            string text = inversion.Combination.Text;
            var added = expressions.Symbol(names.For(text, "combined"));
            var formula = inversion.Solve(added, StandIn);
            string old = expressions.Variables[inversion.Unknown];
            replacements.Add(
                new(old, added.Name, Definition(text), text) { Formula = formula == added ? null : formula }
            );
        }

        return new(RepairMethod.Combinations, held, replacements);
    }

    private Expr Definition(string text)
    {
        if (!definitions.TryGetValue(text, out var definition))
            definitions[text] = definition = expressions.Parse(text);
        return definition;
    }

    /// <summary>How many shares, such as a reporting rate, are held at 1. That is the plainest thing to hold.</summary>
    private int FullShares(RepairPlan plan) =>
        plan.Held.Count(held => held.Value == 1 && model.RequireUnknown(held.Key).Upper == 1);

    private static int Length(RepairPlan plan) =>
        plan.Replacements.Sum(one => one.DefinitionText.Length + (one.Formula?.ToString().Length + LineCost ?? 0));

    /// <summary>The values of the old variables in the new model, in any arithmetic.</summary>
    private Dictionary<string, T> Moved<T>(RepairPlan plan, T[] point, Func<Expr, Dictionary<string, T>, T> evaluate)
    {
        var original = expressions.Variables.Zip(point).ToDictionary();
        var moved = new Dictionary<string, T>(original);
        foreach (var (name, value) in plan.Held)
            moved[name] = evaluate(expressions.Symbol(name).Graph.Constant(value), original);
        foreach (var one in plan.Replacements)
        {
            moved[one.Name] = evaluate(one.Definition, original);
            moved[one.Old] = one.Formula is null ? moved[one.Name] : evaluate(one.Formula, moved);
        }

        return moved;
    }

    private int OutOfBounds(RepairPlan plan)
    {
        var moved = Moved(plan, expressions.Values(), (formula, values) => formula.Evaluate(name => values[name]));

        // An unknown that is only renamed gets new bounds, and need only keep its sign.
        var renamed = plan.Replacements.Where(one => one.Formula is null).Select(one => one.Old).ToHashSet();
        bool IsOutside(Unknown unknown, double value) =>
            renamed.Contains(unknown.Name)
                ? value < 0 && unknown.Lower >= 0
                : value < unknown.Lower || value > unknown.Upper;
        return model.Unknowns.Count(unknown => IsOutside(unknown, moved[unknown.Name]));
    }

    // A combination with several values can lead to the wrong branch, and 0 or 1 can be a special value.
    private bool KeepsOutputs(RepairPlan plan)
    {
        var field = PrimeField.Instance;
        ulong Evaluate(Expr formula, Dictionary<string, ulong> values) =>
            Traversal.Fold<ulong>([formula], (node, x) =>
                node.Op == Op.Symbol ? values[node.Name] : expressions.Apply(node, x, field, [])
            )[0];
        try
        {
            var moved = Moved(plan, analysis.Rank.Point, Evaluate);
            var before = new Taylor<ulong>(analysis.System, field, analysis.Rank.Point, budget);
            var after = new Taylor<ulong>(
                analysis.System,
                field,
                [.. expressions.Variables.Select(name => moved[name])],
                budget
            );
            var jets = Enumerable
                .Range(0, analysis.Depth)
                .SelectMany(order => LocalRank.JetsOf(analysis.System, order));
            return jets.All(jet => before[jet] == after[jet]);
        }
        catch (DivideByZeroException)
        {
            return false;
        }
    }
}
