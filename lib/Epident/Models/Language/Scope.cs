namespace Epident.Models;

/// <summary>What each name of a model is, checked for clashes. A name that nothing declares is an unknown.</summary>
internal sealed class Scope
{
    private readonly OrderedDictionary<string, Token> states = [];
    private readonly OrderedDictionary<string, Statement> declared = [];
    private readonly OrderedDictionary<string, Token> undeclared = [];

    public Scope(IReadOnlyList<Statement> statements)
    {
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
            )
                Declare(statement);
        }

        foreach (var name in statements.SelectMany(statement => statement.Infected))
            RequireState(name, name.Text);
        ComputesR0 =
            statements.Any(statement => statement.Kind == StatementKind.Infected)
            && !states.ContainsKey(Names.R0)
            && !declared.ContainsKey(Names.R0)
            && !statements
                .Where(statement => statement.Kind != StatementKind.Derive)
                .SelectMany(statement => statement.Formulas)
                .Any(formula => formula.Uses.Any(use => use.Text == Names.R0));
        foreach (var use in statements.SelectMany(statement => statement.Formulas).SelectMany(formula => formula.Uses))
        {
            if (Names.StateOf(use.Text) is { } state)
                RequireState(use, state);
            else if (
                use.Text != Names.Time
                && !states.ContainsKey(use.Text)
                && !declared.ContainsKey(use.Text)
                && !(ComputesR0 && use.Text == Names.R0)
            )
                undeclared.TryAdd(use.Text, use);
        }

        NamesOfPi =
        [
            .. Pi.Spellings.Where(name => undeclared.ContainsKey(name) && Pi.IsOnlyInAngles(name, statements)),
        ];
        foreach (string name in NamesOfPi)
            undeclared.Remove(name);
    }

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
                RefuseTime(name);
                if (
                    firstWord.TryGetValue(name.Text, out var earlier)
                    && (earlier.Kind != StatementKind.Flow || statement.Kind != StatementKind.Flow)
                )
                    throw name.Error(
                        $"line {earlier.Name.Line.Number} already says how '{name.Text}' changes. Give a state either flows or one derivative."
                    );
                firstWord.TryAdd(name.Text, statement);
                if (states.TryAdd(name.Text, name) && states.Count > ModelLimits.States)
                    throw name.Error($"a model may have at most {ModelLimits.States} states. Merge some compartments.");
            }
        }

        if (states.Count == 0)
        {
            const string Problem =
                "the model has no states. Add a flow such as S -> I : beta*S*I, or a derivative such as X' = -k*X.";
            throw statements.Count > 0 ? statements[0].Name.Error(Problem) : new ModelException(1, 1, "", Problem);
        }
    }

    private void Declare(Statement statement)
    {
        var name = statement.Name;
        RefuseTime(name);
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

    private static void RefuseTime(Token name)
    {
        if (name.Text == Names.Time)
            throw name.Error("'t' is time. Choose another name.");
    }
}
