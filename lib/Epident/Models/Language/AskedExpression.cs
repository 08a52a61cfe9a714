namespace Epident.Models;

/// <summary>Reads an expression that a user asks about. Unlike a line of a model, it cannot bring in a new name.</summary>
internal static class AskedExpression
{
    public static Formula Read(string text, Model model, ExpressionGraph graph)
    {
        if (string.IsNullOrWhiteSpace(text) || ModelText.SplitLines(text).Length != 1)
            throw new InputException("Give one expression on one line, such as gamma + sigma.");
        var pattern = new Pattern(Lexer.Split(new SourceLine(1, $"derive asked = {text}")), model.Scope.Groups, graph);
        if (pattern.Variables is [var variable, ..])
            throw new InputException(
                $"'{text}' stands for each member of {variable.Group}. Name one, or add them up with sum(b in {variable.Group.Name}, …)."
            );
        ModelText.RequireSmall([pattern]);
        var formula = pattern.Expand().Single().Value!;
        List<string> names =
        [
            .. model.Definition.Inputs,
            .. model.Derived,
            .. model.Scope.Declared.Keys,
            .. model.Scope.NamesOfPi,
            .. model.States,
            .. model.States.Select(Names.InitialValue),
            Names.Time,
        ];
        return formula.Uses.FirstOrDefault(use => !names.Contains(use.Text)) is { } stranger
            ? throw new InputException(
                model.Observables.Contains(stranger.Text) || model.Definition.OverTime.ContainsKey(stranger.Text)
                    ? Changes(stranger.Text)
                    : $"The model has no '{stranger.Text}'. {Spelling.Hint(stranger.Text, names.Distinct())}"
            )
            : formula;
    }

    /// <summary>The expression in terms of unknowns and constants alone.</summary>
    public static Expr Constant(string text, Model model)
    {
        var graph = new ExpressionGraph();
        var formula = Read(text, model, graph);
        var initials = formula
            .Uses.Select(use => use.Text)
            .Except(model.Definition.Inputs)
            .Select(Names.StateOf)
            .OfType<string>();
        if (initials.FirstOrDefault(model.Definition.Steady.Contains) is { } steady)
            throw new InputException(
                $"'{steady}' starts steady, so {steady}(0) is solved for and cannot be part of an expression. Ask for it alone."
            );
        var derived = model.Definition.Derived.ToDictionary(quantity => quantity.Name, quantity => quantity.Value);
        var written = Traversal.Fold<Expr>([formula.Expr], (node, arguments) => node.Op != Op.Symbol
                ? graph.Rebuild(node, arguments)
            : derived.TryGetValue(node.Name, out var value) ? graph.Import([value])[0]
            : new NameResolver(model.Scope, graph).Expand(node))[0];
        return written.Contains(Op.Increase) || Traversal.Names(written).Except(model.Definition.Inputs).Any()
            ? throw new InputException(Changes(text))
            : written;
    }

    private static string Changes(string text) =>
        $"'{text}' changes with time. Ask for a state or an observable at one time, as in I(60), or for its peak, as in peak(I) or peakTime(I).";
}
