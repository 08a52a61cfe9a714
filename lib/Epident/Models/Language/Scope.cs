namespace Epident.Models;

/// <summary>What each name of a model is, checked for clashes. A name that nothing declares is an unknown.</summary>
internal sealed class Scope
{
    private readonly OrderedDictionary<string, Token> states = [];
    private readonly OrderedDictionary<string, Statement> declared = [];
    private readonly OrderedDictionary<string, Token> undeclared = [];

    public Scope(IReadOnlyList<Statement> statements, GroupSet groups)
    {
        Groups = groups;
        FindStates(statements);
        foreach (var statement in statements)
        {
            if (
                statement.Kind
                is StatementKind.Known
                    or StatementKind.Param
                    or StatementKind.Let
                    or StatementKind.Derive
                    or StatementKind.Initial
                    or StatementKind.Input
                    or StatementKind.Curve
            )
                Declare(statement);
        }

        Infected = [.. statements.SelectMany(statement => statement.Infected).SelectMany(StatesNamed).Distinct()];
        ComputesR0 =
            statements.Any(statement => statement.Kind == StatementKind.Infected)
            && !states.Keys.Concat(declared.Keys).Any(name => Names.Stem(name) == Names.R0)
            && !statements
                .Where(statement => statement.Kind != StatementKind.Derive)
                .SelectMany(statement => statement.Formulas)
                .Any(formula => formula.Uses.Any(use => Names.Stem(use.Text) == Names.R0));
        foreach (var use in statements.SelectMany(statement => statement.Formulas).SelectMany(formula => formula.Uses))
        {
            if (Names.StateOf(use.Text) is { } state)
                RequireState(use, state);
            else if (
                use.Text != Names.Time
                && !states.ContainsKey(use.Text)
                && !declared.ContainsKey(use.Text)
                && !(ComputesR0 && Names.Stem(use.Text) == Names.R0)
            )
                undeclared.TryAdd(use.Text, use);
        }

        NamesOfPi =
        [
            .. Pi.Spellings.Where(name => undeclared.ContainsKey(name) && Pi.IsOnlyInAngles(name, statements)),
        ];
        foreach (string name in NamesOfPi)
            undeclared.Remove(name);
        RefuseStrayMembers();
    }

    public GroupSet Groups { get; }

    /// <summary>The states that carry the infection.</summary>
    public IReadOnlyList<string> Infected { get; }

    /// <summary>Each state with its first mention, in the order of the text.</summary>
    public IReadOnlyDictionary<string, Token> States => states;

    public IReadOnlyDictionary<string, Statement> Declared => declared;

    /// <summary>Each undeclared unknown with its first use.</summary>
    public IReadOnlyDictionary<string, Token> Undeclared => undeclared;

    /// <summary>The undeclared names that stand for 3.14159….</summary>
    public IReadOnlyList<string> NamesOfPi { get; }

    /// <summary>Whether R0 comes from an <c>infected</c> line, because the text has no R0 of its own.</summary>
    public bool ComputesR0 { get; }

    public bool IsKnown(string name) =>
        declared.TryGetValue(name, out var statement) && statement.Kind == StatementKind.Known;

    /// <summary>Whether a name is a constant or an input, and so needs values before anything can be fitted.</summary>
    public bool IsGiven(string name) =>
        declared.GetValueOrDefault(name)?.Kind is StatementKind.Known or StatementKind.Input;

    private void FindStates(IReadOnlyList<Statement> statements)
    {
        var firstWord = new Dictionary<string, Statement>();
        foreach (
            var statement in statements.Where(statement =>
                statement.Kind is StatementKind.Flow or StatementKind.Derivative
            )
        )
        {
            Token?[] named = statement.Kind == StatementKind.Flow ? [statement.From, statement.To] : [statement.Name];
            foreach (var name in named.OfType<Token>())
            {
                if (
                    firstWord.TryGetValue(name.Text, out var earlier)
                    && (earlier.Kind != StatementKind.Flow || statement.Kind != StatementKind.Flow)
                )
                    throw name.Error(
                        $"line {earlier.Name.Line.Number} already says how '{name.Text}' changes. Give a state either flows or one derivative."
                    );
                firstWord.TryAdd(name.Text, statement);
                AddState(name);
            }
        }

        // A state that only an instant move reaches stands still in between.
        foreach (var jump in statements.Where(statement => statement.Kind == StatementKind.Jump))
        {
            foreach (var name in new[] { jump.From, jump.To }.OfType<Token>())
                AddState(name);
        }

        if (states.Count == 0)
        {
            const string Problem =
                "the model has no states. Add a flow such as S -> I : beta*S*I, or a derivative such as X' = -k*X.";
            throw statements.Count > 0 ? statements[0].Name.Error(Problem) : new ModelException(1, 1, "", Problem);
        }
    }

    private void AddState(Token name)
    {
        RefuseReserved(name);
        if (Groups.IsFamily(name.Text))
            throw NeedsIndex(name);
        if (states.TryAdd(name.Text, name) && states.Count > ModelLimits.AllStates)
            throw name.Error(
                $"a model may have at most {ModelLimits.AllStates} states in all. Merge some compartments."
            );
    }

    /// <summary>The state of this name, or all its members.</summary>
    public List<string> StatesNamed(Token name)
    {
        if (
            Groups.IsFamily(name.Text)
            && states.Keys.Where(state => Names.Stem(state) == name.Text).ToList() is [_, ..] members
        )
            return members;
        RequireState(name, name.Text);
        return [name.Text];
    }

    // An undeclared name is a new unknown, but not where it can only be a member that was forgotten or a family without its index.
    private void RefuseStrayMembers()
    {
        var defined = declared
            .Values.Where(statement => statement.Kind != StatementKind.Param || statement.Knots.Count > 0)
            .Where(statement => statement.Kind != StatementKind.Known || statement.Pattern!.Breadth > 0)
            .Select(statement => statement.Name.Text)
            .Concat(states.Keys)
            .Where(Names.IsMember)
            .ToLookup(Names.Stem);
        foreach (var (name, use) in undeclared)
        {
            string stem = Names.Stem(name);
            if (Groups.IsFamily(name))
                throw NeedsIndex(use);
            if (defined.Contains(stem))
                throw use.Error(
                    $"'{name}' is not defined, though {Words.List(defined[stem])} {(defined[stem].Count() == 1 ? "is" : "are")}."
                );
            if (stem != name && (declared.ContainsKey(stem) || states.ContainsKey(stem)))
                throw use.Error($"'{stem}' is defined without an index. Leave it out here, or give it one there.");
        }
    }

    private ModelException NeedsIndex(Token name)
    {
        string group = Groups.At(name.Text, 0) is [var first, ..] ? first.Name : "age";
        return name.Error(
            $"'{name.Text}' has members, so it needs an index. Write {name.Text}[{group}], or for their total sum(b in {group}, {name.Text}[b])."
        );
    }

    private void Declare(Statement statement)
    {
        var name = statement.Name;
        RefuseReserved(name);
        if (Names.StateOf(name.Text) is { } state)
            RequireState(name, state);
        if (states.TryGetValue(name.Text, out var mention))
            throw name.Error(
                $"'{name.Text}' is a state (line {mention.Line.Number}). Choose another name, or give its initial value as {name.Text}(0) = …"
            );
        if (!declared.TryAdd(name.Text, statement))
            throw name.Error(
                $"'{name.Text}' is already defined on line {declared[name.Text].Name.Line.Number}. Remove one of the two."
            );
    }

    private void RequireState(Token token, string state)
    {
        if (!states.ContainsKey(state))
            throw token.Error(
                $"'{state}' is not a state: no flow or derivative mentions it. {Spelling.Hint(state, states.Keys)}"
            );
    }

    private void RefuseReserved(Token name)
    {
        if (Groups.Find(Names.Stem(name.Text)) is { } group)
            throw name.Error($"'{group.Name}' is a group. Choose another name.");
        if (name.Text == Names.Time)
            throw name.Error("'t' is time. Choose another name.");
    }
}
