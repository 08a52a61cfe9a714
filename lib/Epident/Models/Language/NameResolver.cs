namespace Epident.Models;

/// <summary>What an expression varies with.</summary>
[Flags]
internal enum Dependence
{
    None = 0,
    Unknown = 1,
    Time = 2,
    State = 4,
    Increase = 8,
}

/// <summary>Writes out named expressions and works out the values of constants, in whatever order the text gives them.</summary>
internal sealed class NameResolver
{
    private readonly Scope scope;
    private readonly ExpressionGraph graph;
    private readonly Dictionary<string, Expr> expansions = [];
    private readonly Dictionary<string, Dependence> dependences = [];
    private readonly Dictionary<string, double?> values = [];
    private readonly Dictionary<string, Expr> arithmetic = [];

    public NameResolver(Scope scope, ExpressionGraph graph)
    {
        this.scope = scope;
        this.graph = graph;
        foreach (string name in scope.NamesOfPi)
        {
            expansions[name] = graph.Constant(Math.PI);
            dependences[name] = Dependence.None;
            values[name] = Math.PI;
        }

        foreach (var statement in InDependencyOrder())
        {
            string name = statement.Name.Text;
            if (statement.Kind == StatementKind.Input)
            {
                dependences[name] = Dependence.Time;
                continue;
            }

            if (statement.Kind is StatementKind.Known or StatementKind.Param)
            {
                dependences[name] = statement.Kind == StatementKind.Param ? Dependence.Unknown : Dependence.None;
                values[name] = statement.Value is { } value
                    ? Number(value, $"the value of '{name}'", allowMissing: statement.Kind == StatementKind.Known)
                    : null;
                if (statement.Kind == StatementKind.Known && values[name] is not null)
                    arithmetic[name] = graph.Replace(Expand(statement.Value!), ArithmeticOf);
                continue;
            }

            var formula = statement.Value!;
            expansions[name] = Expand(formula);
            dependences[name] = DependenceOf(formula);
            if (dependences[name] == Dependence.None)
                values[name] = Evaluate(formula);
        }
    }

    public double? ValueOf(string name) => values.GetValueOrDefault(name);

    /// <summary>A known constant in terms of numbers alone, if it has a value.</summary>
    public Expr? ArithmeticOf(string name) => arithmetic.GetValueOrDefault(name);

    public Expr Expand(Formula formula) => Expand(formula.Expr);

    public Expr Expand(Expr expr) =>
        graph.Substitute(expr, node => node.Op == Op.Symbol ? expansions.GetValueOrDefault(node.Name) : null);

    public Dependence DependenceOf(Formula formula) =>
        formula.Uses.Aggregate(formula.Increases.Count > 0 ? Dependence.Increase : Dependence.None, (all, use) =>
            all | DependenceOf(use.Text)
        );

    public Dependence DependenceOf(string name) =>
        dependences.TryGetValue(name, out var dependence) ? dependence
        : name == Names.Time ? Dependence.Time
        : scope.States.ContainsKey(name) ? Dependence.State
        : Dependence.Unknown;

    /// <summary>Throws at the first name in the formula that varies in a way that <paramref name="role"/> may not.</summary>
    public void Forbid(Formula formula, Dependence forbidden, string role)
    {
        if (forbidden.HasFlag(Dependence.Increase) && formula.Increases.Count > 0)
            throw formula.Increases[0].Call.Error($"{role} cannot use increase. It belongs in an observe line.");

        foreach (var use in formula.Uses)
        {
            var found = DependenceOf(use.Text) & forbidden;
            if (found == Dependence.None)
                continue;
            throw use.Error($"{role} cannot use '{use.Text}', which {WhyNot(use.Text, found)}");
        }
    }

    private string WhyNot(string name, Dependence found)
    {
        if (found.HasFlag(Dependence.Increase))
            return "holds an increase. That belongs in an observe line.";
        if (scope.States.ContainsKey(name))
            return $"changes with time. For its initial value, write {name}(0).";
        if (found != Dependence.Unknown)
            return "changes with time. Use constants, unknowns and initial values.";

        bool isUndeclared = scope.Undeclared.ContainsKey(name);
        if (isUndeclared && Pi.Spellings.Contains(name))
            return $"is an unknown, since it appears outside sin and cos. For the number, add the line: known {name} = {ExpressionText.Number(Math.PI)}";
        var meant = scope.Declared.Keys.Where(scope.IsKnown);
        if (isUndeclared && Spelling.Nearest(name, meant) is { } nearest)
            return $"is not declared. Did you mean '{nearest}'?";
        return isUndeclared && (name is "Inf" or "INF" or "Infinity" or "infinity")
            ? "is not declared. A bound without limit is written inf or -inf."
            : "is not a known constant. Use numbers and knowns here, or define a relation with let.";
    }

    /// <summary>The number that a value or a bound stands for.</summary>
    public double? Number(Formula formula, string role, bool allowMissing = false)
    {
        Forbid(formula, Dependence.Unknown | Dependence.Time | Dependence.State | Dependence.Increase, role);
        if (Evaluate(formula) is not { } value)
        {
            var missing = formula.Uses.First(use => ValueOf(use.Text) is null);
            return allowMissing
                ? null
                : throw missing.Error($"{role} needs a value for '{missing.Text}'. Give it one.");
        }

        return double.IsFinite(value) || formula.Expr.Op == Op.Constant
            ? value
            : throw formula.First.Error(
                $"{role} is not a finite number. Look for a division by zero, or a root or logarithm of a negative."
            );
    }

    private double? Evaluate(Formula formula) =>
        formula.Uses.All(use => ValueOf(use.Text) is not null)
            ? formula.Expr.Evaluate(name => values[name]!.Value)
            : null;

    private List<Statement> InDependencyOrder()
    {
        var order = new List<Statement>();
        var finished = new Dictionary<string, bool>();
        var path = new Stack<(Statement Statement, int Next)>();
        foreach (var root in scope.Declared.Values.Where(statement => finished.TryAdd(statement.Name.Text, false)))
        {
            path.Push((root, 0));
            while (path.TryPop(out var top))
            {
                var uses = top.Statement.Value?.Uses ?? [];
                if (top.Next == uses.Count)
                {
                    finished[top.Statement.Name.Text] = true;
                    order.Add(top.Statement);
                    continue;
                }

                path.Push((top.Statement, top.Next + 1));
                var use = uses[top.Next];
                if (!scope.Declared.TryGetValue(use.Text, out var used))
                    continue;
                if (finished.TryAdd(use.Text, false))
                    path.Push((used, 0));
                else if (!finished[use.Text])
                    throw Circle(use, path.Reverse().Select(step => step.Statement.Name.Text));
            }
        }

        return order;
    }

    private static ModelException Circle(Token use, IEnumerable<string> path)
    {
        var circle = path.SkipWhile(name => name != use.Text).ToList();
        string shown = string.Join(" → ", circle.Count > 8 ? [.. circle.Take(8), "…"] : circle);
        return use.Error($"'{use.Text}' is defined by itself ({shown} → {use.Text}). Break the circle.");
    }
}
