using System.CommandLine;
using System.Text.Json.Nodes;

namespace Epident.Cli.Commands;

internal static class FitCommand
{
    public static Command Create()
    {
        var command = SearchOptions.NewFitCommand("fit", "Estimate a model's unknowns from a data file.");
        command.Add(SearchOptions.Seconds);
        command.SetAction(parsed =>
        {
            int Print(FitResult fit) => Report.Print(parsed, fit.Warnings, ToJson(fit), fit.Summary, fit.ToDataFrame());
            try
            {
                return Print(SearchOptions.Fit(parsed));
            }
            catch (FitStoppedException stop)
            {
                Print(stop.BestSoFar);
                throw;
            }
        });
        return command;
    }

    public static JsonObject ToJson(FitResult fit) =>
        new()
        {
            ["estimates"] = Report.ByName(fit.Estimates),
            ["logLikelihood"] = Report.Number(fit.LogLikelihood),
            ["aic"] = Report.Number(fit.Aic),
            ["dispersion"] = Report.Number(fit.Dispersion),
            ["loss"] = Report.Number(fit.LossValue),
            ["stop"] = Report.Word(fit.Stop),
            ["stopped"] = fit.WasStopped,
            ["atBounds"] = Report.Texts(fit.AtBounds),
        };
}
