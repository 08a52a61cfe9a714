using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Data;

namespace Epident.Cli.Commands;

internal static class DataCommand
{
    private static readonly Argument<string> DataFile = new("file")
    {
        Description = "A CSV file, an Excel workbook or a PEtab problem (.yaml).",
    };

    public static Command Create()
    {
        var command = new Command("data", "Show what is understood of a data file, as CSV.")
        {
            DataFile,
            CommonOptions.Json,
        };
        DataOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            var data = Read(parsed, parsed.GetRequiredValue(DataFile));
            Report.Note(data.Notes);
            Report.Warn(data.Warnings);
            if (parsed.GetValue(CommonOptions.Json))
                Console.WriteLine(Terminal.Json(ToJson(data)));
            else
                CsvText.Write(Console.Out, data.ToDataFrame());
            return Program.Success;
        });
        return command;
    }

    private static Observations Read(ParseResult parsed, string file)
    {
        if (!ModelFiles.IsProblem(file))
            return Observations.Read(file, DataOptions.Read(parsed)).WithoutModel();
        return DataOptions.FirstGiven(parsed) is { } flag
            ? throw ModelFiles.HasOwnData(flag)
            : PetabProblem.Read(file).Data;
    }

    private static JsonObject ToJson(Observations data) =>
        new()
        {
            ["t"] = Report.Numbers(data.Times),
            ["date"] = data.Dates is { } dates ? Report.Texts(dates.Select(Wording.Iso)) : null,
            ["series"] = Report.ByName(data.Names, name => Report.Numbers(data[name])),
            ["notes"] = Report.Texts(data.Notes),
            ["warnings"] = Report.Texts(data.Warnings),
        };
}
