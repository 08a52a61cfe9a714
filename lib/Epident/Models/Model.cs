using Epident.Models;

namespace Epident;

/// <summary>
/// A compartmental model, read from the model language. It is immutable: <see cref="With(string, double)"/>,
/// <see cref="Fix"/> and <see cref="Observe"/> return a new model whose <see cref="Text"/> shows the change.
/// </summary>
public sealed class Model
{
    private Model(string text, bool isEdit, string folder = "")
    {
        var graph = new ExpressionGraph();
        var parsed = new ModelText(text, graph, isEdit);
        if (ValueFiles.Inline(text, parsed.Patterns, folder) is { } whole)
        {
            text = whole;
            parsed = new ModelText(text, graph, isEdit: true);
        }

        Text = text;
        Patterns = parsed.Patterns;
        Statements = parsed.Expand();
        Scope = new Scope(Statements, parsed.Groups);
        var binder = new Binder(Statements, Scope, graph);
        Definition = binder.Bind(isEdit);
        Warnings = [.. TypoCheck.Run(Statements, Scope, Definition), .. binder.Warnings];
    }

    /// <summary>The text that the model was read from, with any values from files or data written into it.</summary>
    public string Text { get; }

    /// <summary>The names of the states, in the order of the text.</summary>
    public IReadOnlyList<string> States => [.. Definition.States.Select(state => state.Name)];

    /// <summary>The declared parameters, then the undeclared ones, then the initial values that the text leaves open.</summary>
    public IReadOnlyList<Unknown> Unknowns => [.. Definition.Unknowns];

    /// <summary>The names of the observables.</summary>
    public IReadOnlyList<string> Observables => [.. Definition.Observables.Select(observable => observable.Name)];

    /// <summary>The names of the derived quantities.</summary>
    public IReadOnlyList<string> Derived => [.. Definition.Derived.Select(derived => derived.Name)];

    /// <summary>The labels of each group.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Groups =>
        new OrderedDictionary<string, IReadOnlyList<string>>(
            Scope.Groups.All.Select(group => KeyValuePair.Create(group.Name, (IReadOnlyList<string>)[.. group.Labels]))
        );

    /// <summary>The names of the inputs: the known functions of time, which come from data.</summary>
    public IReadOnlyList<string> Inputs => [.. Definition.Forcings.Select(forcing => forcing.Name)];

    /// <summary>What is legal but probably a slip, such as an undeclared name one letter away from a declared one.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The lines as they were typed.</summary>
    internal IReadOnlyList<Pattern> Patterns { get; }

    /// <summary>The lines, written out for each member of their groups.</summary>
    internal IReadOnlyList<Statement> Statements { get; }

    internal Scope Scope { get; }

    internal bool HasNoise => RequireObservables().Any(observable => observable.Noise != NoiseKind.None);

    internal bool HasIncrease => Definition.Observables.Any(observable => observable.Mean.Contains(Op.Increase));

    internal ModelDefinition Definition { get; }

    /// <summary>The value of an unknown, a known constant or a derived quantity.</summary>
    public double this[string name]
    {
        get
        {
            name = Names.Tidy(name);
            if (!Quantities.TryGetValue(name, out var expr))
                throw new InputException(
                    $"The model has no unknown, constant or derived quantity '{name}'. {Spelling.Hint(name, Quantities.Keys)}"
                );
            double value = expr.Evaluate(input => Values[input]);
            if (double.IsNaN(value))
                RequireValues(Traversal.Names(expr));
            return value;
        }
    }

    private Dictionary<string, double> Values =>
        field ??= Definition.Inputs.Zip(Definition.InputValues()).ToDictionary();

    private Dictionary<string, Expr> Quantities
    {
        get
        {
            var graph = new ExpressionGraph();
            return field ??= Definition
                .Inputs.Select(name => (name, graph.Symbol(name)))
                .Concat(Definition.Derived.Select(derived => (derived.Name, derived.Value)))
                .ToDictionary();
        }
    }

    /// <summary>Reads a model from its text.</summary>
    /// <exception cref="ModelException">The text has a mistake.</exception>
    public static Model Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new Model(text, isEdit: false);
    }

    /// <summary>Reads a model from a text file. Files that it takes values from are looked for beside it.</summary>
    public static Model Read(string path) =>
        new(TextFile.Read(path, 4L * ModelLimits.TextLength), isEdit: false, Path.GetDirectoryName(path) ?? "");

    /// <summary>The same model with a new value for an unknown, a known constant or an initial value such as <c>I(0)</c>. <c>rho</c> stands for every <c>rho[…]</c>.</summary>
    public Model With(string name, double value) => With([new(name, value)]);

    /// <summary>The same model with several new values, such as a fit's estimates. Derived quantities among them are passed over.</summary>
    public Model With(IEnumerable<KeyValuePair<string, double>> values)
    {
        List<KeyValuePair<string, double>> all = [.. values];

        // Giving pi a value declares it, as for any other undeclared name.
        var declarations = Scope
            .NamesOfPi.Intersect(all.Select(pair => pair.Key))
            .Select(name => $"\nparam {name}")
            .ToList();
        var declared = declarations.Count == 0 ? this : Edited(Text + string.Concat(declarations));
        return Edited(ModelEdits.SetValues(declared, all));
    }

    /// <summary>The same model with these unknowns turned into known constants, at their values.</summary>
    public Model Fix(params string[] names) => Edited(ModelEdits.Fix(this, names));

    /// <summary>The same model with other observables, each written as it would be after <c>observe</c>.</summary>
    /// <example><c>seir.Observe("cases = increase(C) ~ poisson")</c></example>
    public Model Observe(params string[] observables) => Edited(ObservableEdits.Observe(this, observables));

    /// <summary>The model's text.</summary>
    public override string ToString() => Text;

    /// <summary>Reads the changed text of a model that was valid. Values at which R0 has no meaning leave it NaN, with a warning.</summary>
    internal static Model Edited(string text) => new(text, isEdit: true);

    /// <summary>The name itself if it is among the candidates, or else those of its members that are. Failing both, the name.</summary>
    internal static IReadOnlyList<string> Members(string name, IEnumerable<string> candidates)
    {
        name = Names.Tidy(name);
        if (Names.IsMember(name) || candidates.Contains(name))
            return [name];
        return [.. candidates.Where(candidate => Names.Stem(candidate) == name).DefaultIfEmpty(name)];
    }

    internal IReadOnlyList<Observable> RequireObservables() =>
        Definition.Observables.Count > 0
            ? Definition.Observables
            : throw new InputException($"The model observes nothing. Add a line such as: observe {States[^1]}");

    internal Unknown RequireUnknown(string name) =>
        Definition.Unknowns.FirstOrDefault(unknown => unknown.Name == name)
        ?? throw new InputException(
            $"The model has no unknown '{name}'. {Spelling.Hint(name, Definition.Unknowns.Select(unknown => unknown.Name))}"
        );

    /// <summary>The values of all inputs, after checking that none of the <paramref name="needed"/> names lacks one.</summary>
    internal double[] RequireValues(IEnumerable<string> needed)
    {
        double[] values = Definition.InputValues();
        var wanted = needed.ToHashSet();
        foreach (var forcing in Definition.Forcings.Where(forcing => wanted.Contains(forcing.Name)))
            forcing.Require();
        var missing = Definition
            .Inputs.Where((name, index) => double.IsNaN(values[index]) && wanted.Contains(name))
            .ToList();
        if (missing.Count == 0)
            return values;

        string first = missing[0];
        string? state = Names.StateOf(first);
        var token = Scope.Declared.GetValueOrDefault(first)?.Name
            ?? Scope.Undeclared.GetValueOrDefault(first)
            ?? Scope.States[state!];
        string? near =
            Scope.Declared.ContainsKey(first) ? null
            : state is null
                ? Spelling.Nearest(
                    first,
                    Scope.Declared.Keys.Concat(Scope.States.Keys).Where(name => Names.StateOf(name) is null)
                )
            : Spelling.Nearest(state, Scope.States.Keys.Where(name => name.Length > 2));
        string example = state is not null
            ? $"{first} = 0"
            : $"{(Scope.IsKnown(first) ? "known" : "param")} {first} = 0.5";
        string others =
            missing.Count > 1 ? $" Also without a value: {string.Join(", ", missing.Skip(1).Take(12))}." : "";
        throw token.Error(
            $"'{first}' has no value. {(near is null ? "Give" : $"Did you mean '{near}'? If not, give")} it one, as in {example}.{others}"
        );
    }
}
