using Epident.Cli.Running;

namespace Epident.Cli.Workshop;

/// <summary>A folder of notebooks, data and library that needs no checkout.</summary>
internal static class WorkshopFolder
{
    private const string MainAssembly = ToolFiles.LibraryFolder + "Epident.dll";

    /// <summary>
    /// Writes what is missing and updates what is unedited. The library is always made whole, since a mixture of two
    /// versions would not load; a file of it that someone has replaced is copied aside first.
    /// </summary>
    public static InitResult Init(
        string folder,
        IEnumerable<KeyValuePair<string, byte[]>> contents,
        Version version,
        CancellationToken cancellation
    )
    {
        var earlier = Manifest.Read(folder);
        if (earlier?.Version > version)
            throw new InputException(
                $"{folder} was written by Epident {earlier.Version}, and this is {version}. Update the tool, or choose another folder."
            );

        var result = new InitResult();
        var hashes = new SortedDictionary<string, string>(earlier?.Files.ToDictionary() ?? [], StringComparer.Ordinal);
        var dropped = hashes.Keys.Where(IsLibrary).ToList();
        using var files = new FileBatch();
        foreach (var (name, content) in contents)
        {
            cancellation.ThrowIfCancellationRequested();
            dropped.Remove(name);
            string path = Path.Combine(folder, name),
                wanted = Manifest.Hash(content);
            string? present = HashOf(path),
                recorded = hashes.GetValueOrDefault(name);
            if (present is not null && present != wanted && present != recorded)
            {
                if (!IsLibrary(name))
                {
                    result.Kept.Add(name);
                    if (recorded is not null && recorded != wanted)
                        result.Outdated.Add(name);
                    continue;
                }

                string backup = $"{name}.{present[..8]}.bak";
                files.Add(Path.Combine(folder, backup), File.ReadAllBytes(path));
                result.Backups.Add(backup);
            }

            hashes[name] = wanted;
            (
                present is null ? result.Written
                : present == wanted ? result.Unchanged
                : result.Updated
            ).Add(name);
            if (present != wanted)
                files.Add(path, content);
        }

        result.Removed.AddRange(dropped.Where(name => HashOf(Path.Combine(folder, name)) == hashes[name]));
        result.Removed.ForEach(name => hashes.Remove(name));

        // The manifest comes last, so that running again mends whatever a crash has left undone.
        files.Add(Path.Combine(folder, Manifest.FileName), new Manifest(version, hashes).ToString());
        cancellation.ThrowIfCancellationRequested();
        files.Commit();
        result.Removed.ForEach(name => File.Delete(Path.Combine(folder, name)));
        return result;
    }

    /// <summary>Before a run: supplies a library that is missing, as in a fresh clone, and warns of one from another version.</summary>
    public static void PrepareLibrary(string folder, IEnumerable<NotebookFile> notebooks)
    {
        string assembly = Path.GetFullPath(MainAssembly, folder);
        bool IsLoadedBy(NotebookFile notebook)
        {
            string path = Path.GetRelativePath(Path.GetDirectoryName(notebook.Path)!, assembly)
                .Replace(Path.DirectorySeparatorChar, '/');
            return notebook.Cells.Any(cell =>
                cell.IsCode && cell.Source.Contains($"#r \"{path}\"", StringComparison.Ordinal)
            );
        }

        if (!notebooks.Any(IsLoadedBy))
            return;
        if (!File.Exists(assembly))
        {
            string library = Path.GetDirectoryName(assembly)!;
            Terminal.Say($"Writing the library to {library}");
            using var files = new FileBatch();
            foreach (
                string file in ToolFiles.NotebookLibrary.Where(file =>
                    !File.Exists(Path.Combine(library, Path.GetFileName(file)))
                )
            )
                files.Add(Path.Combine(library, Path.GetFileName(file)), File.ReadAllBytes(file));
            files.Commit();
        }
        else if (
            File.Exists(Path.Combine(folder, Manifest.FileName))
            && HashOf(assembly) != HashOf(typeof(Model).Assembly.Location)
        )
        {
            Terminal.Say(
                $"Warning: this folder's library is not the tool's. To update it, run: epident init \"{folder}\""
            );
        }
    }

    // A name that leads out of the library folder can only come from a damaged manifest.
    private static bool IsLibrary(string name) => name == ToolFiles.LibraryFolder + Path.GetFileName(name);

    private static string? HashOf(string path) => File.Exists(path) ? Manifest.Hash(File.ReadAllBytes(path)) : null;
}
