using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Writes the model that a plan describes. New declarations go on top, and the rest stays as it was typed where it can.
/// A member of a group keeps its name and gets a line of its own, so the lines that stand for all members need no
/// change.
/// </summary>
internal sealed class RepairText
{
    private readonly Model model;
    private readonly ExactExpressions expressions;
    private readonly RepairPlan plan;
    private readonly ExpressionGraph graph = new();
    private readonly ILookup<Pattern?, Statement> statementsOf;

    // What takes an old name's place wherever it appears: a number, or a new name.
    private readonly Dictionary<string, Expr> standIns = [];

    public RepairText(StructuralResult result, ExactExpressions expressions, RepairPlan plan)
    {
        (model, this.expressions, this.plan) = (result.Model, expressions, plan);
        statementsOf = model.Statements.ToLookup(statement => statement.Pattern);
        Dropped = [.. model.Derived.Where(name => result.Verdicts[name] == Verdict.Unidentifiable)];

        var usedInPatterns = UsesIn(
            model.Statements.Where(statement => !ReferenceEquals(statement, statement.Pattern!.Written))
        );
        foreach (var (name, value) in plan.Held.Where(held => RepairPlan.Vanishes(held.Value)))
        {
            if (!usedInPatterns.Contains(name))
                standIns[name] = graph.Constant(value);
        }

        foreach (var one in plan.Replacements.Where(one => one.Formula is null && !Names.IsMember(one.Old)))
            standIns[one.Old] = graph.Symbol(one.Name);
    }

    /// <summary>
    /// The derived quantities that the data cannot determine, which would seem determined in the new model.
    /// </summary>
    public List<string> Dropped { get; }

    public Model Write()
    {
        List<string> declarations = [.. Heading(), .. model.Unknowns.SelectMany(Declare)];
        if (declarations.Count == 0)
            return model;
        var edits = new TextEdits(model.Text);
        foreach (var pattern in model.Patterns)
            Rewrite(pattern, edits);
        return Model.Edited($"{string.Join('\n', declarations)}\n{edits.ToString().TrimEnd()}\n");
    }

    private static HashSet<string> UsesIn(IEnumerable<Statement> statements) =>
        [
            .. statements
                .SelectMany(statement => statement.Formulas)
                .SelectMany(formula => formula.Uses)
                .Select(use => use.Text),
        ];

    private IEnumerable<string> Heading()
    {
        if (plan.Held.Count == 0)
            yield break;
        var held = plan.Held.Select(entry => $"{entry.Key} = {ExpressionText.Number(entry.Value)}");
        yield return $"# Reparametrised: the original with {string.Join(", ", held)}, which can still give the same data.";
        yield return "# Comments define the new unknowns in the original's terms.";
        var states = plan.States.Select(state => $"{state.State} = {state.Definition}");
        if (plan.Method == RepairMethod.Combinations)
            yield return "# Unobserved states and rates may not mean what they did.";
        else if (plan.States.Count > 0)
            yield return $"# Rescaled states: {string.Join(", ", states)}";
    }

    private bool IsChanged(string unknown) =>
        plan.Held.ContainsKey(unknown)
        || plan.Idle.Contains(unknown)
        || plan.Fixed.Contains(unknown)
        || plan.Replacements.Any(one => one.Old == unknown);

    private IEnumerable<string> Declare(Unknown unknown)
    {
        string old = unknown.Name;
        bool isInitial = Names.StateOf(old) is not null;
        string Constant(double value) => $"{(isInitial ? "" : "known ")}{old} = {ExpressionText.Number(value)}";
        if (plan.Held.TryGetValue(old, out double held))
            return isInitial || Names.IsMember(old) || !standIns.ContainsKey(old) ? [$"{Constant(held)}  # held"] : [];
        if (plan.Idle.Contains(old))
            return [$"{Constant(unknown.Value ?? (isInitial ? 0 : 1))}  # cannot affect the data"];
        if (!IsChanged(old))
            return [];

        var one = plan.Replacements.FirstOrDefault(one => one.Old == old)
            ?? new(old, old, expressions.Symbol(old), old);
        var carried = new CarriedUnknown(expressions, one.Definition);
        string declaration = plan.Fixed.Contains(old)
            ? $"known {one.Name}{carried.ValueText}  # {one.DefinitionText}, fixed: take it from other studies"
            : $"param {one.Name}{carried.ValueText}{carried.BoundsText}  # {one.DefinitionText}";
        if (one.Name == old || (standIns.ContainsKey(old) && !isInitial))
            return [declaration];
        string formula = one.Formula is null ? one.Name : Substituted(one.Formula).ToString();
        return [declaration, $"{(isInitial ? "" : "let ")}{old} = {formula}"];
    }

    private void Rewrite(Pattern pattern, TextEdits edits)
    {
        var written = pattern.Written;
        var names = statementsOf[pattern].Select(statement => statement.Name.Text).ToList();
        bool isDropped = written.Kind == StatementKind.Derive && names.Exists(Dropped.Contains);
        if (written.Kind == StatementKind.Param ? names.TrueForAll(IsChanged) : IsNeedlessFlow(written))
        {
            string[] lines = ModelText.SplitLines(model.Text);
            for (int number = pattern.First.Line.Number; number <= pattern.Last.Line.Number; number++)
                edits.Remove(new(number, lines[number - 1]));
        }
        else if (written.Kind == StatementKind.Prior)
        {
            edits.InsertBefore(pattern.First.Line, "# This was for the original's unknowns: ");
        }
        else if (statementsOf[pattern].Any(NeedsDroppedR0) || (isDropped && !UsesIn(model.Statements).Overlaps(names)))
        {
            edits.InsertBefore(pattern.First.Line, "# The data cannot determine this: ");
        }
        else
        {
            if (isDropped)
                edits.Replace(pattern.First, pattern.First, "let");
            foreach (var formula in written.Formulas)
                Rewrite(formula, edits);
        }
    }

    private void Rewrite(Formula formula, TextEdits edits)
    {
        var changed = formula.Uses.Where(use => standIns.ContainsKey(use.Text)).ToList();
        if (changed.Exists(use => standIns[use.Text].Op == Op.Constant))
            edits.Replace(formula, formula, Substituted(formula.Expr).ToString());
        else
            changed.ForEach(use => edits.Replace(use, use, standIns[use.Text].Name));
    }

    private Expr Substituted(Expr formula) => Traversal.Fold<Expr>([formula], (node, x) => node.Op switch
            {
                Op.Symbol => standIns.GetValueOrDefault(node.Name) ?? graph.Symbol(node.Name),
                Op.Power or Op.Sqrt when x[0].Is(1) => graph.One,
                _ => graph.Rebuild(node, x),
            })[0];

    private bool IsEmptyFlow(Statement statement) =>
        statement.Kind == StatementKind.Flow
        && !statement.Value!.Expr.IsZero
        && Substituted(statement.Value.Expr).IsZero;

    /// <summary>
    /// Whether a flow's rate has become zero, and the states at its ends would still exist without it.
    /// </summary>
    private bool IsNeedlessFlow(Statement flow)
    {
        bool Mentions(Statement other, Token state) => other.From?.Text == state.Text || other.To?.Text == state.Text;
        bool Remains(Token? state) =>
            state is null || model.Statements.Any(other => Mentions(other, state) && !IsEmptyFlow(other));
        return IsEmptyFlow(flow) && Remains(flow.From) && Remains(flow.To);
    }

    /// <summary>Whether a line computes an R0 that is dropped, or builds on it.</summary>
    private bool NeedsDroppedR0(Statement statement)
    {
        static bool IsR0(string name) => Names.Stem(name) == Names.R0;
        if (!model.Scope.ComputesR0 || !Dropped.Exists(IsR0))
            return false;
        bool LeadsToR0(string name) =>
            IsR0(name)
            || (
                model.Scope.Declared.GetValueOrDefault(name) is { Kind: StatementKind.Derive } used
                && NeedsDroppedR0(used)
            );
        return statement.Kind == StatementKind.Infected || UsesIn([statement]).Any(LeadsToR0);
    }
}
