namespace Epident.Models;

/// <summary>A model's flows as they were typed, with their indices and named expressions.</summary>
internal static class WrittenFlows
{
    public static List<Flow> Of(Model model, ExpressionGraph graph) =>
        [.. Lines(model).Select(line => FlowOf(line.Written, graph))];

    public static IEnumerable<Pattern> Lines(Model model) =>
        model.Patterns.Where(pattern => pattern.Written.Kind is StatementKind.Flow or StatementKind.Derivative);

    public static IEnumerable<(Flow Move, string Times)> Jumps(Model model, ExpressionGraph graph) =>
        model
            .Patterns.Select(pattern => pattern.Written)
            .Where(line => line.Kind == StatementKind.Jump)
            .Select(line => (FlowOf(line, graph), line.Name.Line.Text[line.Times[0].First.Start..line.Times[^1].End]));

    /// <summary>Whether adding up the lines for each state, as typed, gives its equation. It does not for E[stage] -> E[stage + 1].</summary>
    public static bool AddUp(Model model)
    {
        static IEnumerable<string> Ends(Statement line) =>
            new[] { line.From, line.To, line.Kind == StatementKind.Derivative ? line.Name : null }
                .OfType<Token>()
                .Select(end => end.Text);
        static bool IsWhole(Pattern line) =>
            line.Clause.Text == ""
            && Ends(line.Written).All(end => line.Variables.All(variable => Names.Labels(end).Contains(variable.Name)));

        var spellings = Lines(model).SelectMany(line => Ends(line.Written)).Distinct();
        return Lines(model).All(IsWhole) && spellings.CountBy(Names.Stem).All(family => family.Value == 1);
    }

    private static Flow FlowOf(Statement line, ExpressionGraph graph)
    {
        bool isDerivative = line.Kind == StatementKind.Derivative;
        var target = isDerivative ? line.Name : line.To;
        return new Flow(line.From?.Text, target?.Text, graph.Import([line.Value!.Expr])[0], line.Value, isDerivative);
    }
}
