namespace Epident.Models;

/// <summary>Turns statements into a <see cref="ModelDefinition"/>, refusing those that make no sense together.</summary>
internal sealed class Binder(IReadOnlyList<Statement> statements, Scope scope, ExpressionGraph graph)
{
    private const Dependence Changing = Dependence.Time | Dependence.State | Dependence.Increase;

    private readonly NameResolver resolver = new(scope, graph);

    public List<string> Warnings { get; } = [];

    /// <param name="isEdit">Whether the text is another model's, with changes.</param>
    public ModelDefinition Bind(bool isEdit)
    {
        var flows = Flows();
        var model = new ModelDefinition(States(flows), Knowns(), Unknowns(), Observables(), Derived())
        {
            Flows = flows,
            Infected = scope.Infected,
            Jumps = Jumps(),
            Forcings =
            [
                .. Of(StatementKind.Input)
                    .Select(input => new Forcing(input.Name.Text, input.Shape, [.. input.Knots], [.. input.Readings])),
            ],
            Curves =
            [
                .. Of(StatementKind.Curve)
                    .Select(curve => new Curve(
                        curve.Name.Text,
                        resolver.Expand(curve.Value!),
                        curve.Knots,
                        curve.Shape
                    )),
            ],
            Groups = scope.Groups,
        };
        model = model with { Steady = Steady(model), Priors = Priors(model) };
        RequireSmallParts(model);
        bool IsTaken(string name) =>
            scope
                .Declared.Keys.Concat(scope.States.Keys)
                .Concat(scope.Undeclared.Keys)
                .Concat(model.Observables.Select(observable => observable.Name))
                .Any(other => Names.Stem(other) == name);
        if (model.Infected.Count > 0 && !IsTaken(Names.Rt))
            model = EffectiveReproduction.AddTo(model);
        if (scope.ComputesR0)
        {
            RefuseUsesOfR0();
            return ReproductionNumber.AddTo(model, Of(StatementKind.Infected).First().Name, isEdit, Warnings);
        }

        if (model.Infected.Count > 0 && ReproductionNumber.CheckOwn(model) is { } warning)
            Warnings.Add(warning);
        return model;
    }

    private void RequireSmallParts(ModelDefinition model)
    {
        if (
            model.States.Count > ModelLimits.States
            && ConnectedParts.Of(model).Find(part => part.Count > ModelLimits.States) is { } large
        )
            throw scope
                .States[large[ModelLimits.States].Name]
                .Error(
                    $"a model may have at most {ModelLimits.States} states that affect each other, and here are {large.Count}. Merge some compartments."
                );
    }

    private HashSet<string> Steady(ModelDefinition model)
    {
        var listed = Of(StatementKind.Steady).SelectMany(statement => statement.Steady).ToList();
        var steady = listed.SelectMany(scope.StatesNamed).ToHashSet();
        bool IsRestless(string name) =>
            model.StateNamed.GetValueOrDefault(name) is { Rate.IsZero: false } && !steady.Contains(name);
        foreach (var token in listed)
        {
            var rates = scope.StatesNamed(token).Select(state => model.StateNamed[state].Rate);
            if (Traversal.Names(rates).FirstOrDefault(IsRestless) is { } other)
                throw token.Error(
                    $"'{token.Text}' cannot be at rest while '{other}' changes, since its rate depends on that. List both."
                );
        }

        var misread = statements
            .Where(statement => statement.Kind != StatementKind.Initial)
            .SelectMany(statement => statement.Formulas)
            .SelectMany(formula => formula.Uses)
            .Where(use => Names.StateOf(use.Text) is { } state && steady.Contains(state));
        if (misread.FirstOrDefault() is { } initial)
            Warnings.Add(
                $"Line {initial.Line.Number} uses {initial.Text}. That is the value from which the state runs to rest, and not its steady value."
            );
        return steady;
    }

    private Dictionary<string, WrittenPrior> Priors(ModelDefinition model)
    {
        var priors = new Dictionary<string, WrittenPrior>();
        var inputs = Of(StatementKind.Prior).Any() ? model.Inputs : [];
        foreach (var statement in Of(StatementKind.Prior))
        {
            var (word, formulas) = statement.Prior!.Value;
            var prior = new WrittenPrior(
                word,
                [.. formulas.Select(formula => resolver.Number(formula, "a prior's argument")!.Value)]
            );
            foreach (string name in Model.Members(statement.Name.Text, inputs))
            {
                // A constant may have one, so that fixing an unknown leaves a valid model.
                if (!inputs.Contains(name))
                    throw statement.Name.Error(
                        $"'{name}' cannot have a prior, since it is not an unknown. {Spelling.Hint(name, inputs)}"
                    );
                if (!priors.TryAdd(name, prior))
                    throw statement.Name.Error($"'{name}' already has a prior. Remove one of the two.");
            }
        }

        return priors;
    }

    private IEnumerable<Statement> Of(StatementKind kind) => statements.Where(statement => statement.Kind == kind);

    // R0 is worked out from the other lines, so none of them can reach it through a derived quantity.
    private void RefuseUsesOfR0()
    {
        var fromR0 = Of(StatementKind.Derive)
            .Where(derived => Traversal.Names(resolver.Expand(derived.Value!)).Select(Names.Stem).Contains(Names.R0))
            .Select(derived => derived.Name.Text)
            .ToHashSet();
        var uses = statements
            .Where(statement => statement.Kind != StatementKind.Derive)
            .SelectMany(statement => statement.Formulas)
            .SelectMany(formula => formula.Uses);
        if (uses.FirstOrDefault(use => fromR0.Contains(use.Text)) is { } use)
            throw use.Error(
                $"'{use.Text}' needs the R0 that the infected line computes, so only derive lines can use it. Write R0 with derive to use it here."
            );
    }

    private Expr Constant(Formula formula, string role)
    {
        resolver.Forbid(formula, Changing, role);
        return resolver.Expand(formula);
    }

    private List<Known> Knowns() =>
        [
            .. Of(StatementKind.Known)
                .Select(statement => statement.Name.Text)
                .Select(name => new Known(name, resolver.ValueOf(name)) { Arithmetic = resolver.ArithmeticOf(name) }),
        ];

    private List<DerivedQuantity> Derived() =>
        [
            .. Of(StatementKind.Derive)
                .Select(derived => new DerivedQuantity(
                    derived.Name.Text,
                    Constant(derived.Value!, "a derived quantity")
                )),
        ];

    private List<Flow> Flows()
    {
        var flows = new List<Flow>();
        foreach (var statement in statements)
        {
            if (statement.Kind is not (StatementKind.Flow or StatementKind.Derivative))
                continue;
            var written = statement.Value!;
            resolver.Forbid(written, Dependence.Increase, "a rate");
            bool isDerivative = statement.Kind == StatementKind.Derivative;
            var target = isDerivative ? statement.Name : statement.To;
            flows.Add(new Flow(statement.From?.Text, target?.Text, resolver.Expand(written), written, isDerivative));
        }

        return flows;
    }

    private List<Jump> Jumps()
    {
        const string Role = "the time of an instant move";
        var jumps = new List<Jump>();
        foreach (var statement in Of(StatementKind.Jump))
        {
            var written = statement.Value!;
            resolver.Forbid(written, Dependence.Increase, "an instant move");
            var move = new Flow(
                statement.From?.Text,
                statement.To?.Text,
                resolver.Expand(written),
                written,
                IsDerivative: false
            );
            foreach (var time in statement.Times)
            {
                var formula = Constant(time, Role);
                double? number =
                    resolver.DependenceOf(time) == Dependence.None
                        ? resolver.Number(time, Role, allowMissing: true)
                        : null;
                if (number < 0)
                    throw time.First.Error(
                        "a model starts at t = 0, so nothing can move before that. Start the clock earlier."
                    );

                // Moves at the same known time happen together, however that is written.
                jumps.Add(new Jump(number is { } known ? graph.Constant(known) : formula, move));
            }
        }

        return jumps;
    }

    private List<State> States(List<Flow> flows)
    {
        var rates = Flow.NetRates(flows, graph, flow => flow.Rate);
        foreach (var initial in Of(StatementKind.Initial))
            resolver.Forbid(initial.Value!, Changing, "an initial value");
        return
        [
            .. scope.States.Keys.Select(name => new State(
                name,
                rates.GetValueOrDefault(name, graph.Zero),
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

            if (scope.Declared.GetValueOrDefault(name.Text)?.Kind is StatementKind.Input or StatementKind.Curve)
                throw name.Error(
                    $"'{name.Text}' already names an input or a curve. Give the observable a name of its own."
                );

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
        return resolver.Expand(formula);
    }

    private void CheckIncrease(Token call, Expr increase)
    {
        Expr counted = increase[0],
            window = increase[1];
        if (counted.Contains(Op.Increase) || window.Contains(Op.Increase) || counted.Contains(Op.Select))
            throw call.Error(
                "increase cannot hold an if or another increase. Put the if outside, or in the rate of a state that counts."
            );
        bool hasInput = Traversal
            .Names(counted)
            .Any(name => scope.Declared.GetValueOrDefault(name)?.Kind == StatementKind.Input);
        if (hasInput || counted.Contains(Op.Floor))
            throw call.Error(
                "increase cannot hold an input, floor or mod. Put that outside, or in the rate of a state that counts."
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
