using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cluster;
using Epident.Identifiability;

namespace Epident.Cli.Commands;

internal static class BootstrapCommand
{
    public static Command Create()
    {
        var replicates = CommonOptions.Count("--replicates", 1000, "How many data sets to make and fit.");
        var starts = CommonOptions.Count(
            "--replicate-starts",
            4,
            "How many searches to run on each. The first starts from the fit."
        );
        var noise = new Option<string>("--noise")
        {
            HelpName = "MODEL",
            Description =
                "The data sets' noise, such as poisson or \"lognormal(0.1)\". A plain number is relative noise. By default, the fit's own.",
        };
        var command = SearchOptions.NewFitCommand(
            "bootstrap",
            "Fit a model, then refit data made from that fit, for percentile intervals."
        );
        foreach (var option in new Option[] { replicates, starts, noise, CommonOptions.Level })
            command.Add(option);
        ChanceOptions.AddTo(command);
        SplitOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            string? text = parsed.GetValue(noise);
            var options = new BootstrapOptions(
                parsed.GetValue(replicates),
                parsed.GetValue(starts),
                parsed.GetValue(CommonOptions.Level) ?? 0.95,
                parsed.GetValue(CommonOptions.Seed)
            )
            {
                Noise = text is not null && ModelOptions.ParseNumber(text) is not null ? $"relative({text})" : text,
                Chance = ChanceOptions.Read(parsed),
                Optimizer = SearchOptions.ReadOptimizer(parsed),
            };
            var request = new BootstrapRequest(SearchOptions.ReadFit(parsed), options);
            return SplitOptions.Run(parsed, request, () => request.From(SearchOptions.Fit(request.Fit)));
        });
        return command;
    }

    public static int Print(ParseResult parsed, BootstrapResult bootstrap) =>
        Report.Print(
            parsed,
            bootstrap.Warnings,
            ToJson(bootstrap).With(bootstrap.Chance, bootstrap.DiedOut),
            $"{bootstrap.Fit.Summary}\n{bootstrap.Summary}",
            bootstrap.ToDataFrame()
        );

    private static JsonObject ToJson(BootstrapResult bootstrap)
    {
        var json = FitCommand.ToJson(bootstrap.Fit);

        // As for a profile, an end that a bound set is open.
        JsonArray Sides(string name)
        {
            var (low, high) = bootstrap.Intervals[name];
            return Report.Numbers(new[] { low, high }.Select(end => bootstrap.IsOnBound(name, end) ? double.NaN : end));
        }

        json["intervals"] = Report.ByName(bootstrap.Names, Sides);
        json["percentiles"] = Report.ByName(bootstrap.Names, name => Report.Ends(bootstrap.Intervals[name]));
        json["noise"] = bootstrap.Noise;
        json["replicates"] = bootstrap.Count;
        json["failed"] = bootstrap.Failed;
        json["unconverged"] = bootstrap.Unconverged;
        return json;
    }
}
