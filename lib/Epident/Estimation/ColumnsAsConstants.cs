namespace Epident.Estimation;

/// <summary>Finds the names that a modeller probably meant to come from the data, and that the model takes for one number.</summary>
internal static class ColumnsAsConstants
{
    // Single letters differ in meaning by case, as a rate r does from a compartment R.
    private const int ShortestCaseless = 3;

    public static IEnumerable<string> Warnings(Model model, Observations data)
    {
        var definition = model.Definition;
        var influences = definition.Influences(definition.Observables.Select(observable => observable.Mean));
        influences.UnionWith(
            definition.Influences(
                definition.Observables.Select(observable => observable.NoiseArgument).OfType<Models.Expr>()
            )
        );
        var constants = definition.Inputs.Where(influences.Contains).ToList();
        foreach (string column in data.Names.Except(model.Observables).Except(model.Inputs))
        {
            string? name = constants.Find(input => Match(input, column));
            if (name is null || model.Observables.Any(observable => Match(observable, column)))
                continue;
            List<double> values = [.. data[column].Where(double.IsFinite).Distinct()];
            bool isFitted = model.Unknowns.Any(unknown => unknown.Name == name);
            if (values.Count > 1)
            {
                yield return $"The data have a column '{column}' that changes over time, but the model "
                    + $"{(isFitted ? "fits" : "holds")} {name} as one constant, and the column plays no part. "
                    + $"Declare it as: input {name}. Or rename one of the two if they are not the same thing.";
            }
            else if (values is [double value] && isFitted)
            {
                yield return $"The data have a column '{column}', but the model fits {name}, and the column plays no part. "
                    + $"Write known {name} = {Models.ExpressionText.Number(value)}, or rename one of the two if they are not the same thing.";
            }
        }
    }

    private static bool Match(string name, string column)
    {
        if (name.Length < ShortestCaseless)
            return name == column;
        return string.Equals(Letters(name), Letters(column), StringComparison.OrdinalIgnoreCase);
    }

    private static string Letters(string text) => string.Concat(text.Where(char.IsLetterOrDigit));
}
