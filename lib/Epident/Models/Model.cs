using Epident.Models;

namespace Epident;

/// <summary>
/// A compartmental model, read from the model language. It is immutable: <see cref="With(string, double)"/>,
/// <see cref="Fix"/> and <see cref="Observe"/> return a new model whose <see cref="Text"/> shows the change.
/// </summary>
public sealed class Model
{
    private Model(string text, bool isEdit)
    {
        var graph = new ExpressionGraph();
        Text = text;
        Statements = StatementParser.Parse(text, graph);
        Scope = new Scope(Statements);
        var binder = new Binder(Statements, Scope, graph);
        Definition = binder.Bind(isEdit);
        Warnings = [.. TypoCheck.Run(Statements, Scope, Definition), .. binder.Warnings];
    }

    /// <summary>The text that the model was read from.</summary>
    public string Text { get; }

    /// <summary>The names of the states, in the order of the text.</summary>
    public IReadOnlyList<string> States => [.. Definition.States.Select(state => state.Name)];

    /// <summary>The declared parameters, then the undeclared ones, then the initial values that the text leaves open.</summary>
    public IReadOnlyList<Unknown> Unknowns => [.. Definition.Unknowns];

    /// <summary>The names of the observables.</summary>
    public IReadOnlyList<string> Observables => [.. Definition.Observables.Select(observable => observable.Name)];

    /// <summary>The names of the derived quantities.</summary>
    public IReadOnlyList<string> Derived => [.. Definition.Derived.Select(derived => derived.Name)];

    /// <summary>What is legal but probably a slip, such as an undeclared name one letter away from a declared one.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IReadOnlyList<Statement> Statements { get; }

    internal Scope Scope { get; }

    internal bool HasNoise => RequireObservables().Any(observable => observable.Noise != NoiseKind.None);

    internal ModelDefinition Definition { get; }

    /// <summary>The value of an unknown, a known constant or a derived quantity.</summary>
    public double this[string name]
    {
        get
        {
            var names = Definition.Inputs.Concat(Derived).ToList();
            if (!names.Contains(name))
                throw new InputException(
                    $"The model has no unknown, constant or derived quantity '{name}'. {Spelling.Hint(name, names)}"
                );
            var expr = Definition.Derived.FirstOrDefault(derived => derived.Name == name)?.Value
                ?? new ExpressionGraph().Symbol(name);
            double[] values = RequireValues(Traversal.Names(expr));
            return expr.Evaluate(input => values[names.IndexOf(input)]);
        }
    }

    /// <summary>Reads a model from its text.</summary>
    /// <exception cref="ModelException">The text has a mistake.</exception>
    public static Model Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new Model(text, isEdit: false);
    }

    /// <summary>Reads a model from a text file.</summary>
    public static Model Read(string path) => Parse(TextFile.Read(path, 4L * ModelLimits.TextLength));

    /// <summary>The same model with a new value for an unknown, a known constant or an initial value such as <c>I(0)</c>.</summary>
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
    public Model Observe(params string[] observables) => Edited(ModelEdits.Observe(this, observables));

    /// <summary>The model's text.</summary>
    public override string ToString() => Text;

    /// <summary>Reads the changed text of a model that was valid. Values at which R0 has no meaning leave it NaN, with a warning.</summary>
    internal static Model Edited(string text) => new(text, isEdit: true);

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
