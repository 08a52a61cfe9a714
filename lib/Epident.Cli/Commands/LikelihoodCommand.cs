using System.CommandLine;
using System.Text.Json.Nodes;

namespace Epident.Cli.Commands;

internal static class LikelihoodCommand
{
    public static Command Create()
    {
        var command = new Command("likelihood", "Give the log-likelihood of a data file at the model's own values.")
        {
            ModelOptions.File,
            SearchOptions.DataFile,
            ModelOptions.Set,
            ModelOptions.Inputs,
            CommonOptions.Json,
        };
        DataOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var (model, data) = ModelOptions.ReadWithData(parsed, parsed.GetValue(SearchOptions.DataFile));
            var (value, problem) = Likelihood.Of(model, data);
            Report.Note(problem.Data.Notes);
            List<string> warnings = [.. problem.Data.Warnings, .. problem.Objective.Warnings(), .. problem.Mismatches];
            if (!model.HasNoise)
                warnings.Add("The model has no noise, so this is for normal errors with the SD that fits best.");
            var json = new JsonObject { ["logLikelihood"] = Report.Number(value) };
            return Report.Print(parsed, warnings, json, FormattableString.Invariant($"Log-likelihood {value:F4}"));
        });
        return command;
    }
}
