using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Data;
using Epident.Solvers;

namespace Epident.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var times = ModelOptions.NewTimes(required: true);
        var command = new Command("simulate", "Solve a model, and print its states and observables as CSV.")
        {
            ModelOptions.File,
            times,
            ModelOptions.Set,
            CommonOptions.Json,
        };
        ModelOptions.AddInputs(command);
        command.SetAction(parsed =>
        {
            var solution = Solve(ModelOptions.Read(parsed), ModelOptions.ParseTimes(parsed.GetRequiredValue(times)));
            Report.Warn(solution.Warnings);
            if (parsed.GetValue(CommonOptions.Json))
                Console.WriteLine(Terminal.Json(ToJson(solution)));
            else
                CsvText.Write(Console.Out, solution.ToDataFrame());
            return Program.Success;
        });
        return command;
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
            ["warnings"] = Report.Texts(solution.Warnings),
        };
}
