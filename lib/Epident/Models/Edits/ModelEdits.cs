namespace Epident.Models;

/// <summary>
/// Changes a model's values by rewriting its text, so that the text always says what was computed. Comments are kept. A member
/// that its line cannot speak of alone gets a line of its own.
/// </summary>
internal static class ModelEdits
{
    public static string SetValues(Model model, IReadOnlyList<KeyValuePair<string, double>> values)
    {
        var edits = new TextEdits(model.Text);
        var wanted = Settable(model, values);
        var byLine = wanted.Keys.ToLookup(name => model.Scope.Declared.GetValueOrDefault(name)?.Pattern);
        foreach (var line in byLine)
        {
            if (line.Key is not { } pattern)
                line.ToList().ForEach(name => edits.Append($"param {name} = {ExpressionText.Number(wanted[name])}"));
            else
                SetLine(model, pattern, line.ToDictionary(name => name, name => wanted[name]), edits);
        }

        return edits.ToString();
    }

    public static string Fix(Model model, IEnumerable<string> names)
    {
        var edits = new TextEdits(model.Text);
        var unknowns = model.Unknowns.ToDictionary(unknown => unknown.Name);
        foreach (string name in names.SelectMany(name => Model.Members(name, unknowns.Keys)).Distinct())
        {
            if (!unknowns.TryGetValue(name, out var unknown))
                throw new InputException(
                    $"Cannot fix '{name}': it is not an unknown. {Spelling.Hint(name, unknowns.Keys)}"
                );
            if (OwnLine(model, name) is { } statement)
                edits.Replace(statement.Pattern!.First, statement.Pattern.Last, $"known {UpToValue(statement)}");
            else
                edits.Append($"known {name}{Equalling(unknown.Value)}");
        }

        return edits.ToString();
    }

    /// <summary>Turns the priors into comments.</summary>
    public static string DropPriors(Model model)
    {
        var edits = new TextEdits(model.Text);
        foreach (var pattern in model.Patterns.Where(pattern => pattern.Written.Kind == StatementKind.Prior))
            edits.InsertBefore(pattern.First.Line, "# ");
        return edits.ToString();
    }

    public static string Free(Model model, IEnumerable<string> names)
    {
        var edits = new TextEdits(model.Text);
        var constants = model
            .Statements.Where(statement => statement.Kind is StatementKind.Known or StatementKind.Initial)
            .ToDictionary(statement => statement.Name.Text);
        var unknowns = model.Unknowns.Select(unknown => unknown.Name).ToList();
        foreach (
            string name in names
                .SelectMany(name => Model.Members(name, constants.Keys.Concat(unknowns)))
                .Except(unknowns)
        )
        {
            if (!constants.TryGetValue(name, out var statement))
                throw new InputException(
                    $"Cannot free '{name}': it is no known constant or initial value. {Spelling.Hint(name, constants.Keys)}"
                );

            // An unknown's value is a number, where a constant's may be a formula.
            string value = statement.Value is null ? "" : $" = {NumberFor(model, statement)}";
            if (statement.Pattern!.Breadth == 0)
                edits.Replace(statement.Pattern.First, statement.Pattern.Last, $"param {name}{value}");
            else
                edits.Append($"param {name}{value}");
        }

        return edits.ToString();
    }

    public static string SetBounds(Model model, string name, Interval bounds)
    {
        if (!(bounds.Low < bounds.High))
            throw new InputException($"The lower bound of '{name}' must be below the upper one, not as in {bounds}.");
        var edits = new TextEdits(model.Text);
        foreach (
            var unknown in Model
                .Members(name, model.Unknowns.Select(unknown => unknown.Name))
                .Select(model.RequireUnknown)
        )
        {
            if (unknown.Value is { } value && !bounds.Contains(value))
                throw new InputException(
                    $"'{unknown.Name}' has the value {ExpressionText.Number(value)}, which is outside {bounds}. Set a value inside them first."
                );
            string range = Within(bounds.Low, bounds.High);
            if (OwnLine(model, unknown.Name) is { } statement)
                edits.Replace(statement.Name, statement.Pattern!.Last, UpToValue(statement) + range);
            else
                edits.Append($"param {unknown.Name}{Equalling(unknown.Value)}{range}");
        }

        return edits.ToString();
    }

    /// <summary>Writes the values of these inputs into the text, in place of any that it had.</summary>
    public static string SetInputs(Model model, IEnumerable<Forcing> forcings)
    {
        var edits = new TextEdits(model.Text);
        foreach (var (name, shape, times, values) in forcings)
        {
            string table =
                $"{name} = {NumberLists.Write(values)} at {NumberLists.WriteTimes(times)}{(shape == Shape.Linear ? " linear" : "")}";
            if (OwnLine(model, name) is { } statement)
                edits.Replace(statement.Name, statement.Pattern!.Last, table);
            else
                edits.Append($"input {table}");
        }

        return edits.ToString();
    }

    /// <summary>The values of all of a line's members, as they would be typed.</summary>
    public static string List(Pattern pattern, IReadOnlyList<double> values)
    {
        if (values.All(value => value == values[0]))
            return ExpressionText.Number(values[0]);
        bool isMatrix = pattern.Variables.Count > 1 && pattern.Clause.Text == "";
        return NumberLists.Write(values, isMatrix ? pattern.Variables[^1].Group.Labels.Count : null);
    }

    /// <summary>An expression of the unknowns and constants, at the model's values.</summary>
    public static double ValueOf(Model model, string expression) =>
        model.Add($"derive asked_for = {expression}")["asked_for"];

    /// <summary>The new value of each name or member. The last that is given counts.</summary>
    private static OrderedDictionary<string, double> Settable(
        Model model,
        IReadOnlyList<KeyValuePair<string, double>> values
    )
    {
        var settable = model.Definition.Inputs.Union(model.States.Select(Names.InitialValue)).ToHashSet();
        var derived = model.Derived.ToHashSet();
        bool onlyDerived = values.All(pair => derived.Contains(pair.Key));
        var wanted = new OrderedDictionary<string, double>();
        foreach (var (given, value) in values.Where(pair => onlyDerived || !derived.Contains(pair.Key)))
        {
            foreach (string name in Model.Members(given, settable))
            {
                if (!settable.Contains(name))
                    throw new InputException($"Cannot set '{name}': {WhyNotSettable(model, name, settable)}");
                wanted[name] = value;
            }
        }

        foreach (var (name, value) in wanted.Where(entry => !double.IsFinite(entry.Value)))
            throw new InputException(
                $"Cannot set '{name}' to {ExpressionText.Number(value)}: a value must be a finite number."
            );
        return wanted;
    }

    private static void SetLine(Model model, Pattern pattern, Dictionary<string, double> values, TextEdits edits)
    {
        var written = pattern.Written;
        if (values.Count == pattern.Count)
        {
            var members =
                pattern.Count == 1
                    ? values.Keys
                    : model
                        .Statements.Where(statement => statement.Pattern == pattern)
                        .Select(statement => statement.Name.Text);
            string list = List(pattern, [.. members.Where(values.ContainsKey).Select(name => values[name])]);
            if (written.Value is { } first)
                edits.Replace(first, written.Values.LastOrDefault(first), list);
            else
                edits.InsertAfter(written.Name, $" = {list}");
            return;
        }

        foreach (var (name, value) in values)
        {
            var statement = model.Scope.Declared[name];
            if (written.Values.Count == pattern.Count)
                edits.Replace(statement.Value!, statement.Value!, ExpressionText.Number(value));
            else
                edits.Append(LineFor(model, statement, value));
        }
    }

    private static string LineFor(Model model, Statement member, double value)
    {
        string name = member.Name.Text;
        if (member.Kind != StatementKind.Param)
            return $"{(member.Kind == StatementKind.Known ? "known " : "")}{name}{Equalling(value)}";
        var unknown = model.RequireUnknown(name);
        return $"param {name}{Equalling(value)}{(member.Lower is null ? "" : Within(unknown.Lower, unknown.Upper))}";
    }

    /// <summary>The statement that declares a name, if its line declares nothing else.</summary>
    private static Statement? OwnLine(Model model, string name) =>
        model.Scope.Declared.GetValueOrDefault(name) is { Pattern.Breadth: 0 } statement ? statement : null;

    private static string UpToValue(Statement statement) =>
        statement.Name.Line.Text[statement.Name.Start..(statement.Value?.End ?? statement.Name.End)];

    private static string Equalling(double? value) => value is { } given ? $" = {ExpressionText.Number(given)}" : "";

    private static string Within(double lower, double upper) =>
        $" in [{ExpressionText.Number(lower)}, {ExpressionText.Number(upper)}]";

    private static string NumberFor(Model model, Statement statement)
    {
        var formula = statement.Value!;
        bool isPlain = formula.Uses.Count == 0 && statement.Pattern!.Breadth == 0;
        return isPlain
            ? formula.First.Line.Text[formula.First.Start..formula.End]
            : ExpressionText.Number(ValueOf(model, statement.Name.Text));
    }

    private static string WhyNotSettable(Model model, string name, IEnumerable<string> settable)
    {
        if (model.States.Any(state => state == name || Names.Stem(state) == name))
            return $"it is a state. Set its initial value, '{Names.InitialValue(name)}'.";
        if (model.Inputs.Contains(name))
            return "it is an input. Give its values with --inputs FILE (Model.WithInputs).";
        return model.Scope.Declared.ContainsKey(name) || model.Derived.Contains(name)
            ? "it is computed from other names. Set those instead."
            : $"the model has no such unknown or constant. {Spelling.Hint(name, settable)}";
    }
}
