using System.Text.Json;

namespace Epident.NotebookTests;

/// <summary>A temporary folder.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("epident-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    /// <summary>Writes a notebook in the older format without cell ids. A cell that starts with "# " is Markdown.</summary>
    public string WriteNotebook(string name, params string[] cells) =>
        Write(
            name,
            JsonSerializer.Serialize(
                new
                {
                    cells = cells.Select(source =>
                        source.StartsWith("# ", StringComparison.Ordinal)
                            ? (object)
                                new
                                {
                                    cell_type = "markdown",
                                    source,
                                    metadata = new { },
                                }
                            : new
                            {
                                cell_type = "code",
                                source,
                                metadata = new { },
                                outputs = Array.Empty<object>(),
                                execution_count = (int?)null,
                            }
                    ),
                    metadata = new
                    {
                        kernelspec = new
                        {
                            name = Jupyter.KernelName,
                            display_name = "C#",
                            language = "C#",
                        },
                    },
                    nbformat = 4,
                    nbformat_minor = 4,
                }
            )
        );

    /// <summary>The text of every file, by its path from here.</summary>
    public Dictionary<string, string> Contents() =>
        Directory
            .EnumerateFiles(Folder, "*", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetRelativePath(Folder, file).Replace('\\', '/'), File.ReadAllText);

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
