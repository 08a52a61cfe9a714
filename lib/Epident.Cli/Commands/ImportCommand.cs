using System.CommandLine;
using System.Globalization;
using Epident.Data;

namespace Epident.Cli.Commands;

internal static class ImportCommand
{
    private static readonly Argument<string> Problem = new("problem")
    {
        Description = "A PEtab problem (.yaml) or an SBML model (.xml).",
    };
    private static readonly Option<string> Out = new("--out")
    {
        HelpName = "DIR",
        Description = "The folder for model.txt and data.csv.",
        Required = true,
    };

    public static Command Create()
    {
        var command = new Command("import", "Write a PEtab problem or an SBML model as a model text and a data file.")
        {
            Problem,
            Out,
        };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(Problem), parsed.GetRequiredValue(Out)));
        return command;
    }

    private static int Run(string source, string folder)
    {
        if (!ModelFiles.IsProblem(source) && !ModelFiles.IsSbml(source))
            throw new InputException($"import takes a PEtab problem (.yaml) or an SBML model (.xml), not '{source}'.");
        var (model, data) = ModelFiles.Read(source);
        Report.Warn([.. model.Warnings, .. data?.Warnings ?? []]);

        var files = new OrderedDictionary<string, string> { [Path.Combine(folder, "model.txt")] = model.Text };
        if (data is not null)
        {
            using var table = new StringWriter(CultureInfo.InvariantCulture);
            CsvText.Write(table, data.ToDataFrame());
            files[Path.Combine(folder, "data.csv")] = table.ToString();
        }

        using var batch = new FileBatch();
        foreach (var (path, text) in files)
        {
            // An imported model is there to be edited.
            if (File.Exists(path) && File.ReadAllText(path) != text)
                throw new InputException(
                    $"'{path}' exists, and differs from what would be written. Move it, or give another --out."
                );
            batch.Add(path, text);
        }

        batch.Commit();
        Terminal.Say($"Wrote {Words.List(files.Keys)}.");
        return Program.Success;
    }
}
