namespace Epident.Models;

/// <summary>Turns statements into a <see cref="ModelDefinition"/>, refusing those that make no sense together.</summary>
internal sealed class Binder(IReadOnlyList<Statement> statements, Scope scope, ExpressionGraph graph)
{
    private const Dependence Changing = Dependence.Time | Dependence.State | Dependence.Increase;

    private readonly NameResolver resolver = new(scope, graph);

    public List<string> Warnings { get; } = [];

    public ModelDefinition Bind()
    {
        var model = new ModelDefinition(
            States(),
            [.. Of(StatementKind.Known).Select(known => new Known(known.Name.Text, resolver.ValueOf(known.Name.Text)))],
            Unknowns(),
            Observables(),
            [
                .. Of(StatementKind.Derive)
                    .Select(derived => new DerivedQuantity(
                        derived.Name.Text,
                        Constant(derived.Value!, "a derived quantity")
                    )),
            ]
        );
        return Of(StatementKind.Infected).Any() ? ReproductionNumber.AddTo(model, statements, scope, Warnings) : model;
    }

    private IEnumerable<Statement> Of(StatementKind kind) => statements.Where(statement => statement.Kind == kind);

    private Expr Constant(Formula formula, string role)
    {
        resolver.Forbid(formula, Changing, role);
        return resolver.Expand(formula);
    }

    private List<State> States()
    {
        var rates = scope.States.Keys.ToDictionary(name => name, _ => graph.Zero);
        foreach (
            var statement in statements.Where(statement =>
                statement.Kind is StatementKind.Flow or StatementKind.Derivative
            )
        )
        {
            resolver.Forbid(statement.Value!, Dependence.Increase, "a rate");
            var rate = resolver.Expand(statement.Value!);
            if (statement.From is { } from)
                rates[from.Text] -= rate;
            if ((statement.Kind == StatementKind.Flow ? statement.To : statement.Name) is { } to)
                rates[to.Text] += rate;
        }

        foreach (var initial in Of(StatementKind.Initial))
            resolver.Forbid(initial.Value!, Changing, "an initial value");
        return
        [
            .. scope.States.Keys.Select(name => new State(
                name,
                rates[name],
                resolver.Expand(graph.Symbol(Names.InitialValue(name)))
            )),
        ];
    }

    private List<Unknown> Unknowns()
    {
        static (Token, Unknown) Positive(Token token, string name) =>
            (token, new Unknown(name, null, 0, double.PositiveInfinity));

        List<(Token Token, Unknown Unknown)> unknowns =
        [
            .. Of(StatementKind.Param).Select(statement => (statement.Name, Declared(statement))),
            .. scope.Undeclared.Values.Select(use => Positive(use, use.Text)),
            .. scope
                .States.Values.Where(state => !scope.Declared.ContainsKey(Names.InitialValue(state.Text)))
                .Select(state => Positive(state, Names.InitialValue(state.Text))),
        ];
        return unknowns.Count <= ModelLimits.Unknowns
            ? [.. unknowns.Select(entry => entry.Unknown)]
            : throw unknowns[ModelLimits.Unknowns]
                .Token.Error($"a model may have at most {ModelLimits.Unknowns} unknowns. Declare some as known.");
    }

    private Unknown Declared(Statement statement)
    {
        string name = statement.Name.Text;
        double lower = statement.Lower is null ? 0 : resolver.Number(statement.Lower, "a bound")!.Value;
        double upper = statement.Upper is null
            ? double.PositiveInfinity
            : resolver.Number(statement.Upper, "a bound")!.Value;
        string bounds = $"[{ExpressionText.Number(lower)}, {ExpressionText.Number(upper)}]";
        if (lower >= upper)
            throw statement.Lower!.First.Error(
                $"the bounds {bounds} leave no room. Put the lower one first, or declare '{name}' as known."
            );

        double? value = resolver.ValueOf(name);
        if (value < lower || value > upper)
        {
            throw statement.Value!.First.Error(
                statement.Lower is null
                    ? $"'{name}' is negative, and an unknown without bounds is positive. Give it bounds, such as in [-inf, inf]."
                    : $"the value {ExpressionText.Number(value.Value)} of '{name}' is outside its bounds {bounds}. Change the value or widen the bounds."
            );
        }

        return new Unknown(name, value, lower, upper);
    }

    private List<Observable> Observables()
    {
        foreach (
            var (call, node) in statements
                .SelectMany(statement => statement.Formulas)
                .SelectMany(formula => formula.Increases)
        )
            CheckIncrease(call, resolver.Expand(node));

        var observables = new OrderedDictionary<string, Observable>();
        foreach (var statement in Of(StatementKind.Observe))
        {
            var name = statement.Name;
            var formula = statement.Value!;
            var mean = resolver.Expand(formula);
            if (name.Text == Names.Time || (scope.States.ContainsKey(name.Text) && mean != graph.Symbol(name.Text)))
                throw name.Error(
                    $"'{name.Text}' already names {(name.Text == Names.Time ? "time" : "a state")}. Give the observable a name of its own."
                );
            if (
                !resolver.DependenceOf(formula).HasFlag(Dependence.State)
                && StateHint(formula.Uses.Select(use => use.Text)) is { } hint
            )
                throw formula.First.Error($"'{name.Text}' observes no state. {hint}");

            var argument = statement.NoiseArgument is null ? null : NoiseArgument(statement.NoiseArgument);
            if (!observables.TryAdd(name.Text, new Observable(name.Text, mean, statement.Noise, argument)))
                throw name.Error($"there is already an observable called '{name.Text}'. Rename one of the two.");
            if (observables.Count > ModelLimits.Observables)
                throw name.Error($"a model may have at most {ModelLimits.Observables} observables. Remove some.");
        }

        return [.. observables.Values];
    }

    private Expr NoiseArgument(Formula formula)
    {
        const string Role = "the argument of a noise model";
        if (
            resolver.DependenceOf(formula) == Dependence.None
            && resolver.Number(formula, Role, allowMissing: true) <= 0
        )
            throw formula.First.Error($"{Role} must be above zero. For no noise, leave out the ~ part.");
        return Constant(formula, Role);
    }

    private void CheckIncrease(Token call, Expr increase)
    {
        Expr counted = increase[0],
            window = increase[1];
        if (counted.Contains(Op.Increase) || window.Contains(Op.Increase) || counted.Contains(Op.Select))
            throw call.Error(
                "increase cannot hold an if or another increase. Put the if outside, or in the rate of a state that counts."
            );
        if (!Traversal.Names(counted).Any(scope.States.ContainsKey))
            throw call.Error(
                $"increase needs a state that grows. {StateHint(Traversal.Names(counted)) ?? "Count cases with one, such as C' = beta*S*I."}"
            );
        if (
            !window.IsZero
            && !(
                Traversal.Names(window).All(scope.IsKnown)
                && window.Evaluate(name => resolver.ValueOf(name) ?? 1) is > 0 and < double.PositiveInfinity
            )
        )
            throw call.Error("the window of increase must be a known number above zero, as in increase(C, 7).");
    }

    private string? StateHint(IEnumerable<string> names) =>
        names
            .Where(scope.Undeclared.ContainsKey)
            .Select(name =>
                Spelling.Nearest(name, scope.States.Keys) is { } state ? $"Did you mean '{state}' for '{name}'?" : null
            )
            .FirstOrDefault(hint => hint is not null);
}
