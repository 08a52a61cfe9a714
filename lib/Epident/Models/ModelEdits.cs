namespace Epident.Models;

/// <summary>Changes a model by rewriting its text, so that the text always says what was computed. Comments are kept.</summary>
internal static class ModelEdits
{
    public static string SetValues(Model model, IReadOnlyList<KeyValuePair<string, double>> values)
    {
        var lines = StatementParser.SplitLines(model.Text).ToList();
        var settable = model.Definition.Inputs.Union(model.States.Select(Names.InitialValue)).ToList();
        bool onlyDerived = values.All(pair => model.Derived.Contains(pair.Key));
        foreach (var (name, value) in values.Reverse().DistinctBy(pair => pair.Key).Reverse())
        {
            var statement = model.Scope.Declared.GetValueOrDefault(name);
            if (model.Derived.Contains(name) && !onlyDerived)
                continue;
            if (!settable.Contains(name))
                throw new InputException($"Cannot set '{name}': {WhyNotSettable(model, name, settable)}");
            if (!double.IsFinite(value))
                throw new InputException(
                    $"Cannot set '{name}' to {ExpressionText.Number(value)}: a value must be a finite number."
                );

            string number = ExpressionText.Number(value);
            if (statement is null)
            {
                lines.Add($"param {name} = {number}");
                continue;
            }

            string line = statement.Name.Line.Text;
            lines[statement.Name.Line.Number - 1] = statement.Value is { } old
                ? line[..old.First.Start] + number + line[old.End..]
                : line.Insert(statement.Name.End, $" = {number}");
        }

        return string.Join('\n', lines);
    }

    public static string Fix(Model model, IEnumerable<string> names)
    {
        var lines = StatementParser.SplitLines(model.Text).ToList();
        foreach (string name in names.Distinct())
        {
            var unknown = model.Unknowns.FirstOrDefault(unknown => unknown.Name == name)
                ?? throw new InputException(
                    $"Cannot fix '{name}': it is not an unknown. {Spelling.Hint(name, model.Unknowns.Select(other => other.Name))}"
                );
            if (model.Scope.Declared.GetValueOrDefault(name) is not { } statement)
            {
                lines.Add($"known {unknown.Name}");
                continue;
            }

            string line = statement.Name.Line.Text;
            lines[statement.Name.Line.Number - 1] =
                $"known {line[statement.Name.Start..(statement.Value?.End ?? statement.Name.End)]}{Comment(line)}";
        }

        return string.Join('\n', lines);
    }

    public static string Free(Model model, IEnumerable<string> names)
    {
        string[] lines = StatementParser.SplitLines(model.Text);
        var constants = model
            .Statements.Where(statement => statement.Kind is StatementKind.Known or StatementKind.Initial)
            .ToDictionary(statement => statement.Name.Text);
        foreach (string name in names.Except(model.Unknowns.Select(unknown => unknown.Name)))
        {
            if (!constants.TryGetValue(name, out var statement))
                throw new InputException(
                    $"Cannot free '{name}': it is no known constant or initial value. {Spelling.Hint(name, constants.Keys)}"
                );

            // An unknown's value is a number, where a constant's may be a formula.
            string line = statement.Name.Line.Text;
            string value = statement.Value is { } formula ? $" = {NumberFor(model, formula)}" : "";
            lines[statement.Name.Line.Number - 1] = $"param {name}{value}{Comment(line)}";
        }

        return string.Join('\n', lines);
    }

    public static string SetBounds(Model model, string name, Interval bounds)
    {
        var unknown = model.RequireUnknown(name);
        if (!(bounds.Low < bounds.High))
            throw new InputException($"The lower bound of '{name}' must be below the upper one, not as in {bounds}.");
        if (unknown.Value is { } value && !bounds.Contains(value))
            throw new InputException(
                $"'{name}' has the value {ExpressionText.Number(value)}, which is outside {bounds}. Set a value inside them first."
            );

        static string End(double end) =>
            double.IsFinite(end) ? ExpressionText.Number(end) : $"{(end < 0 ? "-" : "")}inf";
        string range = $" in [{End(bounds.Low)}, {End(bounds.High)}]";
        if (model.Scope.Declared.GetValueOrDefault(name) is not { } statement)
            return $"{model.Text.TrimEnd()}\nparam {name}{range}";

        string[] lines = StatementParser.SplitLines(model.Text);
        string line = statement.Name.Line.Text;
        lines[statement.Name.Line.Number - 1] =
            line[..(statement.Value?.End ?? statement.Name.End)] + range + Comment(line);
        return string.Join('\n', lines);
    }

    public static string Observe(Model model, IEnumerable<string> observables)
    {
        var replaced = model
            .Statements.Where(statement => statement.Kind == StatementKind.Observe)
            .Select(statement => statement.Name.Line.Number)
            .ToHashSet();
        var kept = StatementParser.SplitLines(model.Text.TrimEnd()).Where((_, index) => !replaced.Contains(index + 1));
        return string.Join('\n', kept.Concat(observables.Select(observable => $"observe {observable}")));
    }

    public static string KeepObservables(Model model, IReadOnlyList<string> names)
    {
        var dropped = model
            .Statements.Where(statement =>
                statement.Kind == StatementKind.Observe && !names.Contains(statement.Name.Text)
            )
            .Select(statement => statement.Name.Line.Number)
            .ToHashSet();
        return string.Join(
            '\n',
            StatementParser
                .SplitLines(model.Text)
                .Select((line, index) => dropped.Contains(index + 1) ? $"# {line}" : line)
        );
    }

    /// <summary>Gives each observable the noise that <paramref name="noise"/> returns for its present one, or leaves it if that is null.</summary>
    public static string SetNoise(Model model, Func<NoiseKind, string?> noise)
    {
        string[] lines = StatementParser.SplitLines(model.Text);
        foreach (var statement in model.Statements.Where(statement => statement.Kind == StatementKind.Observe))
        {
            if (noise(statement.Noise) is { } text)
                lines[statement.Name.Line.Number - 1] = $"{statement.Name.Line.Text[..statement.Value!.End]} ~ {text}";
        }

        return string.Join('\n', lines);
    }

    private static string Comment(string line) => line.Contains('#') ? "  " + line[line.IndexOf('#')..] : "";

    private static string NumberFor(Model model, Formula formula)
    {
        string text = formula.First.Line.Text[formula.First.Start..formula.End];
        return formula.Uses.Count == 0 ? text : ExpressionText.Number(ValueOf(model, text));
    }

    /// <summary>An expression of the unknowns and constants, at the model's values.</summary>
    public static double ValueOf(Model model, string expression) =>
        model.Add($"derive asked_for = {expression}")["asked_for"];

    private static string WhyNotSettable(Model model, string name, List<string> settable) =>
        model.Scope.States.ContainsKey(name) ? $"it is a state. Set its initial value, '{Names.InitialValue(name)}'."
        : model.Scope.Declared.ContainsKey(name) || model.Derived.Contains(name)
            ? "it is computed from other names. Set those instead."
        : $"the model has no such unknown or constant. {Spelling.Hint(name, settable)}";
}
