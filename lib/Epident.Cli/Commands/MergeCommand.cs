using System.CommandLine;
using Epident.Cluster;
using Epident.Storage;

namespace Epident.Cli.Commands;

internal static class MergeCommand
{
    private static readonly Argument<string[]> Files = new("files")
    {
        Description =
            "The files that --part wrote, in any order, or their folder. Or one saved result, to print it again.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create()
    {
        var command = new Command("merge", "Join the parts of a command, and print what the whole command would.")
        {
            Files,
            SplitOptions.Save,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        command.SetAction(parsed =>
        {
            SplitOptions.RequireRoom(parsed);
            List<string> paths = [.. parsed.GetRequiredValue(Files).SelectMany(FilesOf)];
            object result = paths is [var only] && !IsPart(only) ? Saved.Load(only) : Merge(new PartSet(paths));
            Results.NoteData(result);
            return Results.PrintAndSave(parsed, result);
        });
        return command;
    }

    private static List<string> FilesOf(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        return PartFolder.PartsIn(path) is [_, ..] parts
            ? parts
            : throw new InputException($"Every part is missing: there is none in '{Path.GetFullPath(path)}'.");
    }

    private static bool IsPart(string path)
    {
        if (!File.Exists(path))
            return false;
        using var file = SavedFile.Open(path);
        return file.Header.Kind == PartRecord.FileKind;
    }

    private static object Merge(PartSet parts)
    {
        Report.Repeat(parts.Job.Remarks);
        Report.Note(parts.Caveats());
        return parts.Merge();
    }
}
