namespace Epident.Models;

/// <summary>
/// Looks for slips of the pen. They need a check of their own because a mistyped name is legal: it is a new unknown. Any of
/// them may be meant, so none refuses a model.
/// </summary>
internal sealed class TypoCheck
{
    private static readonly string[] TimeWords = ["time", "Time", "TIME", "times"];
    private static readonly string[] PossibleTimeWords = ["T", "day", "days"];

    // One of these is a word of its own, however near it is to another.
    private static readonly string[] GreekLetters = ["beta", "zeta", "eta", "theta", "delta", "iota"];

    private readonly IReadOnlyList<Statement> statements;
    private readonly Scope scope;
    private readonly ModelDefinition model;
    private readonly HashSet<string> used;
    private readonly List<string> declared;
    private readonly List<Expr> nodes;

    private TypoCheck(IReadOnlyList<Statement> statements, Scope scope, ModelDefinition model)
    {
        this.statements = statements;
        this.scope = scope;
        this.model = model;
        used = [.. UsesIn(statements).Select(Names.Stem)];
        declared =
        [
            .. scope
                .Declared.Values.Where(statement => statement.Kind != StatementKind.Derive)
                .Select(statement => Names.Stem(statement.Name.Text))
                .Where(name => Names.StateOf(name) is null)
                .Distinct(),
        ];
        nodes = Traversal.PostOrder([
            .. model.Flows.Select(flow => flow.Rate),
            .. model.Observables.Select(observable => observable.Mean),
        ]);
    }

    public static List<string> Run(IReadOnlyList<Statement> statements, Scope scope, ModelDefinition model)
    {
        var check = new TypoCheck(statements, scope, model);
        var undeclared = scope.Undeclared.Values.DistinctBy(use => Names.Stem(use.Text));
        return [.. undeclared.Select(check.Doubt).OfType<string>(), .. check.LooseInitialValues()];
    }

    private string? Doubt(Token use)
    {
        string name = use.Text;
        string? hint = AsPi(name)
            ?? AsEulersNumber(name)
            ?? AsTime(name)
            ?? AsState(name)
            ?? AsOtherName(Names.Stem(name));
        return hint is null
            ? null
            : $"Line {use.Line.Number}: '{name}' is not declared, so it is a new unknown. {hint} If it is meant as an unknown, add the line: param {name}";
    }

    private string? AsPi(string name)
    {
        bool isSpeltRight = Pi.Spellings.Contains(name);
        if (!isSpeltRight && !string.Equals(name, "pi", StringComparison.OrdinalIgnoreCase))
            return null;
        bool isInAngle = Traversal.Names(nodes.Where(node => node.Op is Op.Sin or Op.Cos)).Contains(name);
        if (!isSpeltRight)
            return isInAngle ? "Did you mean 'pi'?" : null;

        bool isDoubled = nodes.Exists(node =>
            node.Op == Op.Multiply && node.Arguments.Any(factor => factor.Is(2)) && IsArgument(name, node)
        );
        bool isUnderRoot = nodes.Exists(node => node.Op == Op.Sqrt && IsArgument(name, node));
        return isInAngle || isDoubled || isUnderRoot
            ? $"It is 3.14159… only if it appears nowhere but inside sin or cos. For that number, write: known {name} = {ExpressionText.Number(Math.PI)}."
            : null;
    }

    private string? AsEulersNumber(string name) =>
        name is "e" or "E"
        && nodes.Exists(node => node.Op == Op.Power && node[0].Name == name && node[1].Op != Op.Constant)
            ? $"For the exponential function, write exp(x) in place of {name}^x."
            : null;

    // A wave or a condition in which nothing changes was meant to follow the clock.
    private string? AsTime(string name)
    {
        bool StandsStill(Expr node)
        {
            var names = Traversal.Names(node[0]).ToList();
            return names.Contains(name) && !names.Contains(Names.Time) && !names.Exists(scope.States.ContainsKey);
        }

        bool isTime =
            TimeWords.Contains(name)
            || (
                PossibleTimeWords.Contains(name)
                && nodes.Exists(node => node.Op is Op.Sin or Op.Cos or Op.Select && StandsStill(node))
            );
        return isTime ? "Did you mean 't', which is time?" : null;
    }

    // A short name is near many others, so it counts only where a state is plainly missing.
    private string? AsState(string name)
    {
        var blind = model
            .Observables.Select(observable => Traversal.Names(observable.Mean).ToList())
            .Where(names => !names.Exists(scope.States.ContainsKey));
        if (blind.Any(names => names.Contains(name)) && Spelling.Nearest(name, scope.States.Keys) is { } observed)
            return $"An observable has it in place of any state. Did you mean '{observed}'?";

        string? twin = scope.States.Keys.FirstOrDefault(state =>
            state.Equals(name, StringComparison.OrdinalIgnoreCase)
        );
        if (twin is null)
            return null;
        bool replacesSource = model
            .Flows.Where(flow => flow.From == twin || (flow.IsDerivative && flow.To == twin))
            .Any(flow => Drains(flow, name) && !Traversal.Names(flow.Rate).Contains(twin));
        return replacesSource ? $"Did you mean '{twin}'?" : null;
    }

    private static bool Drains(Flow flow, string name) =>
        flow.IsDerivative
            ? Terms.Of(flow.Rate).Exists(term => term.Sign < 0 && Traversal.Names(term.Value).Contains(name))
            : Traversal.Names(flow.Rate).Contains(name);

    private string? AsOtherName(string name)
    {
        var unused = declared.Where(other => !used.Contains(other) && CouldBeSlip(name, other, shortest: 1));
        if (Spelling.Nearest(name, unused) is { } meant)
            return $"Did you mean '{meant}'? That is never used.";
        var others = declared
            .Union(scope.States.Keys.Select(Names.Stem))
            .Where(other => CouldBeSlip(name, other, shortest: 4));
        return Spelling.Nearest(name, others) is { } near ? $"Did you mean '{near}'?" : null;
    }

    // I0 is a name like any other, and sets nothing until the text says I(0) = I0.
    private IEnumerable<string> LooseInitialValues()
    {
        var usedElsewhere = UsesIn(statements.Where(statement => statement.Kind != StatementKind.Initial)).ToHashSet();
        foreach (
            string state in scope.States.Keys.Where(state => !scope.Declared.ContainsKey(Names.InitialValue(state)))
        )
        {
            foreach (string name in new[] { state + "0", state + "_0" }.Except(usedElsewhere))
            {
                var mention = declared.Contains(name)
                    ? scope.Declared.GetValueOrDefault(name)?.Name
                    : scope.Undeclared.GetValueOrDefault(name);
                bool isReproductionNumber = name == Names.R0 && !used.Contains(name);
                if (mention is not null && !isReproductionNumber)
                    yield return $"Line {mention.Line.Number}: '{name}' does not set the initial value of {state}, which is a separate unknown. To make it so, add the line: {state}(0) = {name}";
            }
        }
    }

    private static IEnumerable<string> UsesIn(IEnumerable<Statement> statements) =>
        statements
            .SelectMany(statement => statement.Formulas)
            .SelectMany(formula => formula.Uses)
            .Select(use => use.Text);

    private static bool IsArgument(string name, Expr node) => node.Arguments.Any(argument => argument.Name == name);

    // Families such as beta, beta1, betaA and beta_F differ on purpose, and so do most short names.
    private static bool CouldBeSlip(string typed, string candidate, int shortest)
    {
        if (string.Equals(typed, candidate, StringComparison.OrdinalIgnoreCase))
            return typed.Length >= shortest;
        if (GreekLetters.Contains(typed) && GreekLetters.Contains(candidate))
            return false;
        return Math.Max(typed.Length, candidate.Length) >= 4 && Stem(typed) != Stem(candidate);
    }

    private static string Stem(string name) => name[0] + string.Concat(name.Skip(1).TakeWhile(char.IsLower));
}
