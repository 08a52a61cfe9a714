namespace Epident.Models;

/// <summary>A model as a paper would print it: a flow diagram, equations with their named expressions kept, and its unknowns.</summary>
internal static class ModelView
{
    private const int LongestFormula = 90,
        MostListed = 6;

    public static View Of(Model model)
    {
        IEnumerable<(string, string)> Definitions(StatementKind kind) =>
            Of(model, kind)
                .Select(pattern =>
                    (ExpressionMath.Name(pattern.Written.Name.Text), Right(pattern.Written) + Condition(pattern))
                );

        var unknowns = model
            .Unknowns.Select(unknown => new
            {
                unknown.Name,
                unknown.Value,
                unknown.Lower,
                unknown.Upper,
            })
            .ToList();
        string[] columns =
        [
            Part(
                "Equations",
                (WrittenFlows.AddUp(model) ? Rates(model) : WrittenFlows.Lines(model).Select(Move)).Concat(
                    Definitions(StatementKind.Let)
                )
            ) + Part("Instant moves", Of(model, StatementKind.Jump).Select(Move)),
            Part(
                "Groups",
                model.Groups.Select(group =>
                    (Text(group.Key), $"<mo form=\"infix\">=</mo>{Text(Words.List(group.Value))}")
                )
            )
                + Part(
                    "Over time",
                    Definitions(StatementKind.Curve)
                        .Concat(Definitions(StatementKind.Input).DistinctBy(input => input.Item1).Take(MostListed))
                )
                + Part("Initial values", Definitions(StatementKind.Initial))
                + Part("At rest before t = 0", Of(model, StatementKind.Steady).Select(AtRest))
                + Part("Priors", Definitions(StatementKind.Prior))
                + Part("Constants", Definitions(StatementKind.Known))
                + Part("Observed", Definitions(StatementKind.Observe))
                + Part("Derived", NextGeneration(model).Concat(Definitions(StatementKind.Derive))),
            unknowns.Count > 0 ? Table.Of(unknowns, "Unknowns").Html : "",
        ];
        return View.Of(
            FlowDiagram.Of(model),
            new View(
                $"<div class=\"ep-parts\">{string.Concat(columns.Where(column => column.Length > 0).Select(column => $"<div>{column}</div>"))}</div>",
                model.Text.Trim()
            ),
            View.Warnings(model.Warnings)
        );
    }

    private static IEnumerable<Pattern> Of(Model model, StatementKind kind) =>
        model.Patterns.Where(pattern => pattern.Written.Kind == kind);

    private static (string, string) AtRest(Pattern pattern) =>
        (
            string.Join("<mo>,</mo>", pattern.Written.Steady.Select(state => ExpressionMath.Name(state.Text))),
            Text(" from the initial values") + Condition(pattern)
        );

    private static IEnumerable<(string, string)> Rates(Model model)
    {
        var graph = new ExpressionGraph();
        var rates = Flow.NetRates(WrittenFlows.Of(model, graph), graph, flow => flow.Rate);
        return rates.Select(rate => (Slope(rate.Key), $"<mo form=\"infix\">=</mo>{ExpressionMath.Of(rate.Value)}"));
    }

    private static string Slope(string state)
    {
        const string D = "<mi mathvariant=\"normal\">d</mi>";
        return $"<mfrac><mrow>{D}{ExpressionMath.Name(state)}</mrow><mrow>{D}<mi>t</mi></mrow></mfrac>";
    }

    private static (string, string) Move(Pattern pattern)
    {
        var line = pattern.Written;
        string amount = ExpressionMath.Of(line.Value!.Expr);
        if (line.Kind == StatementKind.Derivative)
            return (Slope(line.Name.Text), $"<mo form=\"infix\">=</mo>{amount}{Condition(pattern)}");

        static string End(Token? state) => state is null ? "<mrow></mrow>" : ExpressionMath.Name(state.Text);
        string when =
            line.Times.Count == 0
                ? ""
                : Text(" at t = ") + string.Join("<mo>,</mo>", line.Times.Select(time => ExpressionMath.Of(time.Expr)));
        return (
            $"{End(line.From)}<mo>→</mo>{End(line.To)}",
            $"<mo form=\"infix\">:</mo>{amount}{when}{Condition(pattern)}"
        );
    }

    private static string Condition(Pattern pattern) =>
        pattern.Clause.Text == "" ? "" : Text($"  {pattern.Clause.Text}");

    private static string Text(string text) => $"<mtext>{Display.Html.Escape(text).Replace(" ", "&#160;")}</mtext>";

    // Written out, a shared subexpression is repeated at each use, so a small graph can be an endless formula.
    private static IEnumerable<(string, string)> NextGeneration(Model model) =>
        model
            .Definition.Derived.Take(model.Scope.ComputesR0 ? 1 : 0)
            .Select(derived => (derived.Name, Formula: derived.InPrint ?? derived.Formula))
            .Select(derived =>
                (
                    ExpressionMath.Name(derived.Name),
                    Traversal.Fold<double>([derived.Formula], (_, sizes) => 1 + sizes.Sum())[0] <= LongestFormula
                        ? $"<mo form=\"infix\">=</mo>{ExpressionMath.Of(derived.Formula)}"
                        : "<mtext>&#160;comes from the next-generation matrix</mtext>"
                )
            );

    private static string Right(Statement statement)
    {
        if (statement.Kind == StatementKind.Input)
            return Text(
                statement.Knots.Count == 0
                    ? " is an input"
                    : $" is an input, known from t = {Words.Number(statement.Knots[0])} to {Words.Number(statement.Knots[^1])}"
            );
        if (statement.Kind == StatementKind.Curve)
            return Text(
                $" is a {Words.Of(statement.Shape)} curve, with knots at {Words.List(statement.Knots.Select(time => Words.Number(time)))}"
            );
        if (statement.Prior is var (word, given))
            return "<mo form=\"infix\">∼</mo>"
                + ExpressionMath.Call(word, [.. given.Select(one => ExpressionMath.Of(one.Expr))]);
        if (statement.Value is null)
            return Text(" is known");
        if (statement.Values.Count > 1)
        {
            var first = statement.Values.Take(MostListed).Select(value => ExpressionMath.Of(value.Expr));
            string rest = statement.Values.Count > MostListed ? Text($" … ({statement.Values.Count} values)") : "";
            return $"<mo form=\"infix\">=</mo>{string.Join("<mo>,</mo>", first)}{rest}";
        }

        string mean = ExpressionMath.Of(statement.Value.Expr);
        if (statement.Noise == NoiseKind.None)
            return $"<mo form=\"infix\">=</mo>{mean}";
        var (distribution, meaning) = statement.Noise.InPrint();
        string[] arguments = statement.NoiseArgument is { } argument
            ? [mean, $"{Text(meaning!)}<mo>=</mo>{ExpressionMath.Of(argument.Expr)}"]
            : [mean];
        return "<mo form=\"infix\">∼</mo>" + ExpressionMath.Call(distribution, arguments);
    }

    private static string Part(string heading, IEnumerable<(string Left, string Right)> equations)
    {
        static string Side(string math) => $"<div><math displaystyle=\"true\">{math}</math></div>";

        string rows = string.Concat(equations.Select(equation => Side(equation.Left) + Side(equation.Right)));
        return rows.Length == 0
            ? ""
            : $"<div><p class=\"ep-caption\">{heading}</p><div class=\"ep-scroll\"><div class=\"ep-equations\">{rows}</div></div></div>";
    }
}
