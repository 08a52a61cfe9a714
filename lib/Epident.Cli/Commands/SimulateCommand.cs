using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Data;
using Epident.Solvers;
using Microsoft.Data.Analysis;

namespace Epident.Cli.Commands;

internal static class SimulateCommand
{
    private static readonly Option<int> Replicates = CommonOptions.Count(
        "--replicates",
        1,
        "With --stochastic: how many outbreaks. It adds a first column, replicate."
    );

    public static Command Create()
    {
        var times = ModelOptions.NewTimes(required: true);
        var command = new Command("simulate", "Solve a model, and print its states and observables as CSV.")
        {
            ModelOptions.File,
            times,
            Replicates,
            ModelOptions.Set,
            CommonOptions.Seed,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        ModelOptions.AddInputs(command);
        ChanceOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var chance = ChanceOptions.Read(parsed);
            ChanceOptions.RequireStochasticFor(parsed, Replicates);
            var model = ModelOptions.Read(parsed);
            var rows = ModelOptions.ParseTimes(parsed.GetRequiredValue(times));
            if (chance.IsOn)
                return PrintOutbreaks(parsed, model, rows, chance);
            var solution = Solve(model, rows);
            return Print(parsed, solution.Warnings, () => ToJson(solution), solution.ToDataFrame);
        });
        return command;
    }

    private static int PrintOutbreaks(ParseResult parsed, Model model, IReadOnlyList<double> times, Chance chance)
    {
        var all = model.Simulate(times, chance, parsed.GetValue(Replicates), parsed.GetValue(CommonOptions.Seed));
        var first = all.Outbreaks[0];
        if (parsed.GetResult(Replicates) is not { Implicit: false })
            return Print(parsed, all.Warnings, () => ToJson(first).With(chance, all.DiedOut), first.ToDataFrame);

        JsonObject Json() => new() { ["outbreaks"] = new JsonArray([.. all.Outbreaks.Select(ToJson)]) };
        return Print(parsed, all.Warnings, () => Json().With(chance, all.DiedOut), all.ToDataFrame);
    }

    private static int Print(
        ParseResult parsed,
        IReadOnlyList<string> warnings,
        Func<JsonObject> json,
        Func<DataFrame> table
    )
    {
        if (parsed.GetValue(CommonOptions.Json))
            return Report.Print(parsed, warnings, json());
        Report.Warn(warnings);
        CsvText.Write(Console.Out, table());
        return Program.Success;
    }

    private static Simulation Solve(Model model, IReadOnlyList<double> times)
    {
        try
        {
            return model.Simulate(times);
        }
        catch (SolveException)
        {
            // A compartment that went negative on the way is often the cause.
            var definition = model.Definition;
            Report.Warn(
                NegativeCompartments.Warnings(definition, definition.InputValues(), times, CancellationToken.None)
            );
            throw;
        }
    }

    private static JsonObject ToJson(Simulation solution) =>
        new()
        {
            ["t"] = Report.Numbers(solution.Times),
            ["states"] = Report.ByName(solution.States, name => Report.Numbers(solution[name])),
            ["observables"] = Report.ByName(solution.Observables, name => Report.Numbers(solution[name])),
            ["derived"] = Report.ByName(solution.Derived, name => Report.Numbers(solution[name])),
        };
}
