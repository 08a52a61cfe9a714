namespace Epident.Models;

/// <summary>Gives a model with an <c>infected</c> line its R0, or checks the one that it has.</summary>
internal static class ReproductionNumber
{
    public static ModelDefinition AddTo(
        ModelDefinition model,
        IReadOnlyList<Statement> statements,
        Scope scope,
        List<string> warnings
    )
    {
        if (!scope.ComputesR0)
        {
            warnings.AddRange(Compare(model, statements));
            return model;
        }

        var generation = new NextGeneration(model, statements);
        warnings.AddRange(generation.Warning is { } warning ? [warning] : []);
        var radius = generation.Radius;
        return model with
        {
            Derived =
            [
                new(Names.R0, radius),
                .. model.Derived.Select(derived =>
                    derived with
                    {
                        Value = radius.Graph.Substitute(derived.Value, node =>
                            node is { Op: Op.Symbol, Name: Names.R0 } ? radius : null
                        ),
                    }
                ),
            ],
        };
    }

    private static List<string> Compare(ModelDefinition model, IReadOnlyList<Statement> statements)
    {
        if (model.Derived.FirstOrDefault(derived => derived.Name == Names.R0) is not { } own)
            return
            [
                "The model uses the name R0 already, so the infected line adds nothing. Rename it to get R0 from the next-generation matrix.",
            ];
        try
        {
            var radius = new NextGeneration(model, statements).Radius;
            var values = model.Inputs.Zip(model.InputValues()).ToDictionary();
            double At(Expr expr) =>
                expr.Evaluate(name =>
                    double.IsNaN(values[name]) ? LinearEquations.Sample(expr.Graph.Symbol(name)) : values[name]
                );
            return Math.Abs((At(own.Value) / At(radius)) - 1) > 0.01
                ?
                [
                    FormattableString.Invariant(
                        $"The R0 in the text is used, but it is {At(own.Value) / At(radius):g3} times the one from the next-generation matrix."
                    ),
                ]
                : [];
        }
        catch (ModelException error)
        {
            return [$"The R0 in the text could not be checked. {error.Message}"];
        }
    }
}
