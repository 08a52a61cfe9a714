using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cluster;
using Epident.Identifiability;

namespace Epident.Cli.Commands;

internal static class MonteCarloCommand
{
    public static Command Create()
    {
        var times = ModelOptions.NewTimes(required: true);
        var replicates = CommonOptions.Count("--replicates", 1000, "How many data sets to make and fit.");
        var command = new Command(
            "montecarlo",
            "Fit noisy data made from the model's own values, and report the average relative errors."
        )
        {
            ModelOptions.File,
            times,
            ModelOptions.Noise,
            replicates,
            SearchOptions.Loss,
            SearchOptions.Optimizer,
            ModelOptions.Set,
            CommonOptions.Seed,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        ModelOptions.AddInputs(command);
        ChanceOptions.AddTo(command);
        SplitOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var model = ModelOptions.Read(parsed);
            var options = new MonteCarloOptions(
                ModelOptions.ParseTimes(parsed.GetRequiredValue(times)),
                parsed.GetValue(replicates),
                parsed.GetValue(CommonOptions.Seed)
            )
            {
                Noise = parsed.GetValue(ModelOptions.Noise) ?? (model.HasNoise ? null : Checking.UsualNoise),
                Chance = ChanceOptions.Read(parsed),
                Loss = SearchOptions.ReadLoss(parsed),
                Optimizer = SearchOptions.ReadOptimizer(parsed),
            };
            return SplitOptions.Run(parsed, new MonteCarloRequest(model, options));
        });
        return command;
    }

    public static int Print(ParseResult parsed, MonteCarloResult study) =>
        Report.Print(
            parsed,
            [.. study.Warnings, .. Undetermined(study.Model, study)],
            ToJson(study).With(study.Chance, study.DiedOut),
            study.Summary,
            study.ToDataFrame()
        );

    // A search that starts at the truth has no reason to move along a ridge, which makes its error look small.
    private static string[] Undetermined(Model model, MonteCarloResult study)
    {
        try
        {
            var fisher = model.Fisher(study.Times, study.Noise == 0 ? 1 : study.Noise);
            return
                fisher
                    .Names.Where(name =>
                        study.AtBounds.ContainsKey(name) && double.IsInfinity(fisher.StandardErrors[name])
                    )
                    .ToList()
                    is [_, ..] names
                ?
                [
                    $"These data do not determine {Words.List(names, "or")}. Each search stops at the fit nearest the truth, so the errors shown are too small. Run epident check.",
                ]
                : [];
        }
        catch (InputException error)
        {
            return [$"Whether these data determine every unknown could not be tested. {error.Message}"];
        }
    }

    private static JsonObject ToJson(MonteCarloResult study) =>
        new()
        {
            ["are"] = Report.ByName(study.Are),
            ["areStandardError"] = Report.ByName(study.AreStandardError),
            ["replicates"] = study.Replicates,
            ["failed"] = study.Failed,
            ["unconverged"] = study.Unconverged,
        };
}
