using System.CommandLine;
using System.Text.Json.Nodes;
using Epident.Cli.Workshop;

namespace Epident.Cli.Commands;

internal static class InitCommand
{
    public static Command Create()
    {
        var folder = new Argument<string>("dir") { Description = "The folder to make, or to bring up to date." };
        var command = new Command(
            "init",
            "Write a workshop folder: notebooks, data, docs and the library. Your edits are kept."
        )
        {
            folder,
            CommonOptions.Json,
        };
        command.SetAction(parsed =>
        {
            string path = FullPath(parsed.GetRequiredValue(folder));
            var result = Init(path);
            Console.WriteLine(
                parsed.GetValue(CommonOptions.Json)
                    ? Terminal.Json(Json(path, result))
                    : string.Join('\n', Lines(path, result))
            );
            return Program.Success;
        });
        return command;
    }

    private static string FullPath(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || name.StartsWith('-'))
            throw new InputException(
                $"'{name}' is neither a folder's name nor an option of init. Name a folder, as in: init workshop"
            );
        if (File.Exists(name))
            throw new InputException($"'{name}' is a file. Name a folder, as in: init workshop");
        return Path.GetFullPath(name);
    }

    private static InitResult Init(string folder)
    {
        var contents = ToolFiles.Workshop();
        try
        {
            return WorkshopFolder.Init(folder, contents, ToolFiles.Version, Terminal.Cancellation);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write to the folder '{folder}': {error.Message}\nMend that and run init again, or choose another folder.",
                error
            );
        }
    }

    private static JsonObject Json(string folder, InitResult result) =>
        new()
        {
            ["folder"] = folder,
            ["version"] = ToolFiles.Version.ToString(),
            ["written"] = Report.Texts(result.Written),
            ["updated"] = Report.Texts(result.Updated),
            ["unchanged"] = Report.Texts(result.Unchanged),
            ["kept"] = Report.Texts(result.Kept),
            ["outdated"] = Report.Texts(result.Outdated),
            ["backups"] = Report.Texts(result.Backups),
            ["removed"] = Report.Texts(result.Removed),
        };

    private static IEnumerable<string> Lines(string folder, InitResult result)
    {
        (string Verb, List<string> Files)[] groups =
        [
            ("written", result.Written),
            ("updated", result.Updated),
            ("unchanged", result.Unchanged),
            ("kept", result.Kept),
            ("removed", result.Removed),
        ];
        yield return $"Epident {ToolFiles.Version} is in {folder}";
        yield return $"Files: {string.Join(", ", groups.Where(group => group.Files.Count > 0).Select(group => $"{group.Files.Count} {group.Verb}"))}.";
        foreach (string name in result.Kept)
            yield return $"Kept your {name}{(result.Outdated.Contains(name) ? " (the tool has a newer one)" : "")}";
        if (result.Kept.Count > 0)
            yield return "For the tool's copy of a kept file, rename yours and run init again.";
        foreach (string name in result.Backups)
            yield return $"Replaced a library file that init had not written. It is saved as {name}";
        if (result.Updated.Exists(name => name.StartsWith(ToolFiles.LibraryFolder, StringComparison.Ordinal)))
            yield return "The library has changed, so restart any open notebook's kernel.";
        yield return "Next, in that folder: epident run --quick";
    }
}
