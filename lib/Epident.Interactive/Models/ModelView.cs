namespace Epident.Models;

/// <summary>A model as a paper would print it: a flow diagram, equations with their named expressions kept, and its unknowns.</summary>
internal static class ModelView
{
    private const int LongestFormula = 90;

    public static View Of(Model model)
    {
        IEnumerable<Statement> All(StatementKind kind) => model.Statements.Where(statement => statement.Kind == kind);
        IEnumerable<(string, string)> Definitions(StatementKind kind) =>
            All(kind).Select(statement => (ExpressionMath.Name(statement.Name.Text), Right(statement)));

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
            Part("Equations", Rates(model).Concat(Definitions(StatementKind.Let))),
            Part("Initial values", Definitions(StatementKind.Initial))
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

    private static IEnumerable<(string, string)> Rates(Model model)
    {
        var graph = new ExpressionGraph();
        var rates = Flow.NetRates(model.Definition.Flows, graph, flow => graph.Import([flow.Written.Expr])[0]);

        const string D = "<mi mathvariant=\"normal\">d</mi>";
        return model.States.Select(state =>
            (
                $"<mfrac><mrow>{D}{ExpressionMath.Name(state)}</mrow><mrow>{D}<mi>t</mi></mrow></mfrac>",
                $"<mo form=\"infix\">=</mo>{ExpressionMath.Of(rates[state])}"
            )
        );
    }

    // Written out, a shared subexpression is repeated at each use, so a small graph can be an endless formula.
    private static IEnumerable<(string, string)> NextGeneration(Model model) =>
        model
            .Definition.Derived.Take(model.Scope.ComputesR0 ? 1 : 0)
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
        if (statement.Value is null)
            return "<mtext>&#160;is known</mtext>";
        string mean = ExpressionMath.Of(statement.Value.Expr);
        if (statement.Noise == NoiseKind.None)
            return $"<mo form=\"infix\">=</mo>{mean}";
        string argument = statement.NoiseArgument is null ? "" : ExpressionMath.Of(statement.NoiseArgument.Expr);
        return "<mo form=\"infix\">∼</mo>"
            + statement.Noise switch
            {
                NoiseKind.Poisson => ExpressionMath.Call("Poisson", mean),
                NoiseKind.NegativeBinomial => ExpressionMath.Call("NegBin", mean, $"<mi>size</mi><mo>=</mo>{argument}"),
                NoiseKind.LogNormal => ExpressionMath.Call(
                    "LogNormal",
                    mean,
                    $"<mtext>SD of log</mtext><mo>=</mo>{argument}"
                ),
                NoiseKind.Relative => ExpressionMath.Call(
                    "Normal",
                    mean,
                    $"<mtext>relative SD</mtext><mo>=</mo>{argument}"
                ),
                _ => ExpressionMath.Call("Normal", mean, $"<mi>SD</mi><mo>=</mo>{argument}"),
            };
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
