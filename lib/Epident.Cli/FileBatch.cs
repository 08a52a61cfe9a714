using System.Text;

namespace Epident.Cli;

/// <summary>
/// Files that belong together. Each is written beside its place, and all are renamed at the end, so that Ctrl-C or a full
/// disk before then leaves every old file as it was.
/// </summary>
internal sealed class FileBatch : IDisposable
{
    private readonly List<string> paths = [];

    public void Add(string path, string text) => Add(path, Encoding.UTF8.GetBytes(text));

    public void Add(string path, byte[] content) => Naming(path, () =>
        {
            if (Directory.Exists(path))
                throw new IOException("a folder of that name is in the way.");
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            paths.Add(path);
            File.WriteAllBytes(Draft(path), content);
        });

    /// <summary>Puts the files in their places, in the order in which they were added.</summary>
    public void Commit()
    {
        foreach (string path in paths)
            Naming(path, () => File.Move(Draft(path), path, overwrite: true));
    }

    public void Dispose()
    {
        foreach (string draft in paths.Select(Draft).Where(File.Exists))
            File.Delete(draft);
    }

    private static string Draft(string path) => $"{path}.{Environment.ProcessId}.tmp";

    // The system's message would name the draft, of which the user knows nothing.
    private static void Naming(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string cause =
                error is UnauthorizedAccessException
                    ? "permission is denied, or another program has it open."
                    : error.Message.Replace(Draft(path), path);
            throw new IOException($"'{path}' cannot be written: {cause}", error);
        }
    }
}
