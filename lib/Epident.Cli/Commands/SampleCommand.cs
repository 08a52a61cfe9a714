using System.CommandLine;
using System.Text.Json.Nodes;

namespace Epident.Cli.Commands;

internal static class SampleCommand
{
    private static readonly Dictionary<string, Sampler> Samplers = Enum.GetValues<Sampler>()
        .ToDictionary(sampler => Report.Word(sampler));

    public static Command Create()
    {
        var draws = CommonOptions.Count("--draws", 4000, "How many draws to keep, from all the chains together.");
        var chains = CommonOptions.Count("--chains", 16, "How many chains to run.");
        var thin = Automatic(
            "--thin",
            "The steps from one draw to the next. By default, enough to make them nearly independent."
        );
        var warmUp = Automatic(
            "--warm-up",
            "The steps that each chain takes first, and discards. By default, as many as the chains need to agree."
        );
        var sampler = new Option<string>("--sampler")
        {
            HelpName = string.Join('|', Samplers.Keys),
            Description = "How the chains move.",
        };
        var twins = new Option<bool>("--twins")
        {
            Description = "Start chains at the fit's structural twins too, so that a second mode is not missed.",
        };
        var command = SearchOptions.NewFitCommand(
            "sample",
            "Fit a model, then draw from its posterior. Priors are flat within the bounds unless given."
        );
        foreach (var option in new Option[] { draws, chains, thin, warmUp, sampler, twins, CommonOptions.Level })
            command.Add(option);
        command.Add(SplitOptions.Save);
        command.SetAction(parsed =>
        {
            int? Given(Option<int> option) =>
                parsed.GetResult(option) is { Implicit: false } ? parsed.GetValue(option) : null;

            var method = parsed.GetValue(sampler) is { } name ? SearchOptions.Choose(sampler, Samplers, name) : default;
            SplitOptions.RequireRoom(parsed);
            var fit = SearchOptions.Fit(SearchOptions.ReadFit(parsed));
            var posterior = fit.Sample(
                parsed.GetValue(draws),
                method,
                parsed.GetValue(twins) ? Twins(fit) : null,
                parsed.GetValue(CommonOptions.Level) ?? 0.95,
                parsed.GetValue(CommonOptions.Seed),
                parsed.GetValue(chains),
                Given(thin),
                Given(warmUp)
            );

            return Results.PrintAndSave(parsed, posterior);
        });
        return command;
    }

    public static int Print(ParseResult parsed, Posterior posterior) =>
        Report.Print(parsed, posterior.Warnings, ToJson(posterior), posterior.Summary, posterior.ToDataFrame());

    private static Option<int> Automatic(string name, string description)
    {
        var option = CommonOptions.Count(name, 0, description);
        option.DefaultValueFactory = null;
        return option;
    }

    private static List<IReadOnlyDictionary<string, double>> Twins(FitResult fit)
    {
        var twins = fit.Model.Structural(combinations: false).Twins();
        Report.Note(twins.Notes.Prepend($"Structural twins of the fit: {twins.Count}."));
        return [.. twins.Select(twin => twin.Values)];
    }

    private static JsonObject ToJson(Posterior posterior)
    {
        JsonObject Diagnostic(Func<Convergence, double> figure) =>
            Report.ByName(posterior.Names, name => Report.Number(figure(posterior.Diagnostics[name])));
        return new()
        {
            ["hpdi"] = Report.ByName(posterior.Names, name => Report.Ends(posterior.Intervals[name])),
            ["rHat"] = Diagnostic(one => one.RHat),
            ["ess"] = Diagnostic(one => one.BulkEss),
            ["tailEss"] = Diagnostic(one => one.TailEss),
            ["psrf"] = Diagnostic(one => one.Psrf),
            ["converged"] = posterior.Converged,
            ["medians"] = Report.ByName(posterior.Names, name => Report.Number(posterior.Quantile(name, 0.5))),
            ["pieces"] = Report.ByName(posterior.Names, name => new JsonArray([
                .. posterior.Pieces[name].Select(Report.Ends),
            ])),
            ["draws"] = posterior.Count,
        };
    }
}
