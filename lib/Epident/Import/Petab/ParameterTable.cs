using Epident.Models;

namespace Epident.Import;

/// <summary>Gives a model's parameters the values, bounds and priors of PEtab's parameter table.</summary>
internal static class ParameterTable
{
    /// <summary>Returns the ids that the table sets.</summary>
    public static HashSet<string> Apply(List<TableRow> rows, Vocabulary vocabulary)
    {
        var network = vocabulary.Network;
        HashSet<string> ids = [];
        foreach (var row in rows)
        {
            var parameter = vocabulary.FindOrAdd(row.Required("parameterId"));
            if (!ids.Add(parameter.Id))
                throw row.Error($"'{parameter.Id}' is listed twice.");
            if (parameter.Kind == EntityKind.Species || (parameter.Rule ?? parameter.Rate) is not null)
                throw row.Error(
                    $"'{parameter.Id}' is a species or has a rule, so the parameter table cannot set it. Set it in a condition."
                );

            double? value = row.Number("nominalValue");
            if (IsEstimated(row))
            {
                parameter.Bounds = Bounds(row, value, network.Warnings);
                parameter.Prior = Prior(row);
            }
            else if (value is null)
                throw row.Error($"'{parameter.Id}' is not estimated, so it needs a nominalValue.");
            parameter.Initial = value is { } given ? Functions.Number(network.Graph, given) : null;
        }

        if (rows.Exists(row => row["initializationPriorParameters"] != ""))
            network.Warnings.Add("The initialization priors are not used. Searches start within the bounds.");
        return ids;
    }

    private static bool IsEstimated(TableRow row) =>
        row.Required("estimate").ToUpperInvariant() switch
        {
            "1" or "1.0" or "TRUE" => true,
            "0" or "0.0" or "FALSE" => false,
            _ => throw row.Error($"estimate is '{row["estimate"]}', and must be 1, 0, true or false."),
        };

    /// <summary>The natural logarithm of the base of the parameter's scale, or null if that is linear.</summary>
    private static double? LogOfBase(TableRow row) =>
        row["parameterScale"] switch
        {
            "" or "lin" => null,
            "log" => 1,
            "log10" => Math.Log(10),
            var other => throw row.Error(
                $"the parameterScale '{other}' is not supported. It may be lin, log or log10."
            ),
        };

    private static Interval Bounds(TableRow row, double? value, List<string> warnings)
    {
        double lower = row.RequiredNumber("lowerBound");
        double upper = row.RequiredNumber("upperBound");
        if (!(lower < upper))
            throw row.Error("lowerBound must be below upperBound. To fix a parameter, do not estimate it.");
        if (LogOfBase(row) is not null && lower < 0)
            throw row.Error(
                "a parameter on a log scale cannot have a negative bound. Bounds are written on the linear scale."
            );
        var bounds = new Interval(lower, upper);
        if (value is not { } nominal || bounds.Contains(nominal))
            return bounds;
        warnings.Add(
            $"The nominal value {ExpressionText.Number(nominal)} of {row["parameterId"]} is outside its bounds {bounds}, so they were widened to hold it."
        );
        return new(Math.Min(lower, nominal), Math.Max(upper, nominal));
    }

    private static string? Prior(TableRow row)
    {
        bool isFirstVersion = row["priorDistribution"] == "" && row["priorParameters"] == "";
        string kind = row[isFirstVersion ? "objectivePriorType" : "priorDistribution"];
        string[] cells = row.List(isFirstVersion ? "objectivePriorParameters" : "priorParameters");
        if (kind is "" or "parameterScaleUniform" or "uniform" && cells.Length == 0)
            return null;
        if (kind == "" && isFirstVersion)
            kind = "parameterScaleUniform";
        double[] numbers = Array.ConvertAll(cells, cell =>
            Numbers.Parse(cell) ?? throw row.Error($"the prior's parameter '{cell}' is not a number.")
        );

        // A prior on a parameter's log scale is the log form of that distribution.
        const string OnScale = "parameterScale";
        if (kind.StartsWith(OnScale, StringComparison.Ordinal))
        {
            kind = kind[OnScale.Length..].ToLowerInvariant();
            if (LogOfBase(row) is { } factor)
            {
                numbers = Array.ConvertAll(numbers, number =>
                    kind == "uniform" ? Math.Exp(factor * number) : factor * number
                );
                kind = $"log-{kind}";
            }
        }

        return (kind, numbers) switch
        {
            ("uniform" or "normal" or "laplace" or "cauchy", [_, _]) or ("rayleigh", [_]) => Call(kind, numbers),
            ("logNormal" or "log-normal", [var centre, var spread]) => Call("lognormal", Math.Exp(centre), spread),
            ("logLaplace" or "log-laplace", [var centre, var spread]) => Call("loglaplace", Math.Exp(centre), spread),
            ("log-uniform", [_, _]) => Call("loguniform", numbers),
            ("gamma", [var shape, var scale]) => Call("gamma", shape, 1 / scale),
            ("exponential", [var scale]) => Call("gamma", 1, 1 / scale),
            ("chisquare", [var freedom]) => Call("gamma", freedom / 2, 0.5),
            _ => throw row.Error(
                $"the prior '{kind}' with {Data.Wording.Count(numbers.Length, "parameter")} is not supported."
            ),
        };
    }

    private static string Call(string name, params double[] arguments) =>
        $"{name}({string.Join(", ", arguments.Select(ExpressionText.Number))})";
}
