using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Display;
using Microsoft.Data.Analysis;

namespace Epident.Cli.Commands;

internal static class StructuralCommand
{
    private static readonly Option<int> Seconds = CommonOptions.Count(
        "--seconds",
        30,
        "The time allowed. Zero asks for the local test alone."
    );
    private static readonly Option<int> Megabytes = CommonOptions.Count(
        "--megabytes",
        2048,
        "The memory allowed for one table of the algebra."
    );
    private static readonly Option<string[]> Judge = new("--judge")
    {
        HelpName = "expression",
        Description = "Judge this expression too. Repeatable.",
    };
    private static readonly Option<bool> Twins = new("--twins")
    {
        Description = "List the other values that give the same data as the model's own.",
    };
    private static readonly Option<string> Family = new("--family")
    {
        HelpName = "unknown",
        Description = "List values with the same data as this unidentifiable unknown moves.",
    };
    private static readonly Option<bool> Cures = new("--cures")
    {
        Description = "List the smallest sets of unknowns to fix, or of states to observe.",
    };
    private static readonly Option<bool> Reparametrise = new(
        "--reparametrise",
        "--reparametrize",
        "--reparameterise",
        "--reparameterize"
    )
    {
        Description = "Write a model with the same observables and no continuum of solutions.",
    };

    public static Command Create()
    {
        var command = new Command("structural", "Say which unknowns perfect data would determine.")
        {
            ModelOptions.File,
            Judge,
            Twins,
            Family,
            Cures,
            Reparametrise,
            Seconds,
            Megabytes,
            ModelOptions.Set,
            CommonOptions.Seed,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        ModelOptions.AddInputs(command);
        command.SetAction(Run);
        return command;
    }

    public static JsonObject ToJson(StructuralResult result) =>
        new()
        {
            ["verdicts"] = Report.ByName(result.Verdicts.Keys, name => result.Verdicts[name].Label()),
            ["solutions"] = result.Solutions,
            ["combinations"] = Report.Texts(Combinations(result, global: true)),
            ["combinationsComplete"] = result.CombinationsComplete,
            ["localCombinations"] = Report.Texts(Combinations(result, global: false)),
            ["rank"] = result.Rank,
            ["probability"] = result.Probability,
            ["method"] = result.NonRationalTerm is null ? "exact" : "numerical",
            ["nonRationalTerm"] = result.NonRationalTerm,
        };

    private static IEnumerable<string> Combinations(StructuralResult result, bool global) =>
        result
            .Combinations.Where(combination => combination.Verdict == Verdict.Global == global)
            .Select(combination => combination.Expression);

    private static int Run(ParseResult parsed)
    {
        var result = ModelOptions
            .Read(parsed)
            .Structural(
                parsed.GetValue(Seconds),
                parsed.GetValue(Megabytes),
                seed: parsed.GetValue(CommonOptions.Seed)
            );
        var json = ToJson(result);
        json["experiments"] = new JsonArray([.. result.Experiments.Select(ToJson)]);
        List<object> text =
        [
            StructuralView.Summary(result),
            result.ToDataFrame(),
            .. StructuralView.CombinationLines(result),
            .. StructuralView.ExperimentLines(result),
        ];
        List<string> warnings = [.. result.Warnings];
        if (parsed.GetValue(Judge)?.Distinct().ToList() is { Count: > 0 } asked)
        {
            json["judged"] = Report.ByName(asked, expression => result[expression].Label());
            text.Add(
                new DataFrame(
                    Columns.Of("expression", asked),
                    Columns.Of("verdict", asked.Select(expression => result[expression].Label()))
                )
            );
        }

        void Add(string field, TwinSet twins)
        {
            json[field] = new JsonArray([.. twins.Select(ToJson)]);
            json[$"{field}Complete"] = twins.Complete;
            text.Add(StructuralView.Summary(twins));
            if (twins.Count > 0)
                text.Add(twins.ToDataFrame([.. twins.Changing]));
            warnings.AddRange(twins.Notes);
        }

        if (parsed.GetValue(Twins))
            Add("twins", result.Twins());
        if (parsed.GetValue(Family) is { } along)
            Add("family", result.Family(along));
        if (parsed.GetValue(Cures))
        {
            var cures = result.Cures();
            json["cures"] = new JsonArray([.. cures.Select(ToJson)]);
            json["curesComplete"] = cures.Complete;
            if (cures.Count > 0)
                text.Add(cures.ToDataFrame());
            warnings.AddRange(cures.Notes);
        }

        if (parsed.GetValue(Reparametrise))
        {
            var repaired = result.Reparametrise();
            json["reparametrised"] = repaired.Model.Text;
            json["reparametrisation"] = ToJson(repaired);
            text.AddRange([StructuralView.Summary(repaired), repaired.Model.Text.TrimEnd()]);
            warnings.AddRange(repaired.Warnings);
        }

        return Report.Print(parsed, warnings, json, [.. text]);
    }

    private static JsonObject ToJson(Twin twin) =>
        new()
        {
            ["values"] = Report.ByName(twin.Values),
            ["mismatch"] = Report.Number(twin.Mismatch),
            ["confirmed"] = twin.Confirmed,
            ["problems"] = Report.Texts(twin.Problems),
        };

    private static JsonObject ToJson(Reparametrisation repaired) =>
        new()
        {
            ["method"] = repaired.Method.ToString().ToLowerInvariant(),
            ["definitions"] = Report.ByName(repaired.Definitions.Keys, name => repaired.Definitions[name]),
            ["fixed"] = Report.Texts(repaired.Fixed),
            ["mismatch"] = Report.Number(repaired.Mismatch),
            ["confirmed"] = repaired.Confirmed,
        };

    private static JsonObject ToJson(Experiment experiment) =>
        new()
        {
            ["name"] = experiment.Name,
            ["observables"] = Report.Texts(experiment.Observables),
            ["enough"] = experiment.IsEnough,
            ["lacks"] = Report.Texts(experiment.Lacks),
        };

    private static JsonObject ToJson(Cure cure) =>
        new()
        {
            ["fix"] = Report.Texts(cure.Fix),
            ["observe"] = Report.Texts(cure.Observe),
            ["verdict"] = cure.Verdict.Label(),
        };
}
