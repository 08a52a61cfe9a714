using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Data;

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
        command.SetAction(parsed =>
        {
            var solution = ModelOptions.Read(parsed).Simulate(ModelOptions.ParseTimes(parsed.GetRequiredValue(times)));
            Report.Warn(Gaps(solution));
            if (parsed.GetValue(CommonOptions.Json))
                Console.WriteLine(Terminal.Json(ToJson(solution)));
            else
                CsvText.Write(Console.Out, solution.ToDataFrame());
            return Program.Success;
        });
        return command;
    }

    private static IEnumerable<string> Gaps(Simulation solution) =>
        from name in solution.Observables
        let times = solution.Times.Where((_, row) => !double.IsFinite(solution[name][row])).ToList()
        where times.Count > 0
        select $"'{name}' has no finite value at {times.Count} of the times, first at t = {Words.Number(times[0])}. Look for a division by zero, or a root or logarithm of a negative.";

    private static JsonObject ToJson(Simulation solution) =>
        new()
        {
            ["t"] = Report.Numbers(solution.Times),
            ["states"] = Report.ByName(solution.States, name => Report.Numbers(solution[name])),
            ["observables"] = Report.ByName(solution.Observables, name => Report.Numbers(solution[name])),
        };
}
