using Epident.Storage;

namespace Epident.Cluster;

/// <summary>The folder beside a result that was sent to a cluster, with its job, parts, scripts and logs.</summary>
/// <param name="result">The file that the merge will write.</param>
internal sealed class PartFolder(string result)
{
    public const string JobName = "job.json";

    public string Path { get; } = result + ".parts";

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>The number is text, since a script has a variable there.</summary>
    public static string PartName(string number) => $"part-{number}.json";

    /// <summary>The parts in any folder, whatever they are called.</summary>
    public static List<string> PartsIn(string folder)
    {
        static bool IsPart(string path)
        {
            using var file = File.OpenRead(path);
            return FileHeader.Read(file)?.Kind == PartRecord.FileKind;
        }

        var files = Directory.EnumerateFiles(folder).Where(path => !path.EndsWith(".tmp", StringComparison.Ordinal));
        return [.. files.Where(IsPart).Order(StringComparer.Ordinal)];
    }

    /// <summary>Whether a part's file is there and whole.</summary>
    public bool Has(int number)
    {
        string path = this[PartName($"{number}")];
        if (!File.Exists(path))
            return false;
        try
        {
            using var file = SavedFile.Open(path);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>How far the work has got, or null if none was submitted.</summary>
    public string? Progress() =>
        File.Exists(this[JobName])
            ? $"{PartsIn(Path).Count} of its parts are done. The logs are in '{Path}', and submitting again runs whatever is missing."
            : null;
}
