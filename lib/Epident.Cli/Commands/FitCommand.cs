using System.CommandLine;
using System.Text.Json.Nodes;

namespace Epident.Cli.Commands;

internal static class FitCommand
{
    public static Command Create()
    {
        var command = SearchOptions.NewFitCommand("fit", "Estimate a model's unknowns from a data file.");
        command.Add(SearchOptions.Seconds);
        SplitOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            double? seconds = parsed.GetValue(SearchOptions.Seconds);
            if (seconds is not null && SplitOptions.IsSplit(parsed))
                throw new InputException(
                    "--seconds makes a fit depend on the clock, so it cannot be split. Give fewer --starts instead."
                );
            var request = SearchOptions.ReadFit(parsed);
            try
            {
                return SplitOptions.Run(parsed, request, () => SearchOptions.Fit(request, seconds));
            }
            catch (FitStoppedException stop) when (!SplitOptions.IsSplit(parsed))
            {
                Print(parsed, stop.BestSoFar);
                throw;
            }
        });
        return command;
    }

    public static int Print(ParseResult parsed, FitResult fit) =>
        Report.Print(parsed, fit.Warnings, ToJson(fit), fit.Summary, fit.ToDataFrame());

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
