using System.Text.Json.Nodes;
using Epident.Cli.Running;
using Epident.Hosting;

namespace Epident.Cli.Pages;

/// <summary>The output folder. Its index and claims cover every executed notebook in it, from this run or an earlier one.</summary>
internal sealed class Site
{
    private readonly string folder;
    private readonly SortedDictionary<string, IndexEntry> executed = new(StringComparer.Ordinal);

    private Site(string folder) => this.folder = folder;

    public string Folder => folder;

    public string Index => Path.Combine(folder, "index.html");

    /// <summary>Checks, before anything runs, that the results can be written and will replace no source.</summary>
    public static Site Open(string folder, IReadOnlyList<NotebookFile> sources)
    {
        try
        {
            var site = new Site(Directory.CreateDirectory(folder).FullName);
            foreach (var source in sources)
                site.CheckRoomFor(source);
            site.WriteAssets();
            foreach (var notebook in NotebookFinder.In(site.folder).Select(ReadIfExecuted).OfType<NotebookFile>())
                site.executed[notebook.Name] = IndexEntry.Of(notebook);
            return site;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"Cannot write to the folder '{folder}': {error.Message}\nChoose another with --out.",
                error
            );
        }
    }

    /// <summary>Writes a notebook that has run, and returns the path of its page.</summary>
    public string Add(NotebookFile notebook)
    {
        executed[notebook.Name] = IndexEntry.Of(notebook);
        using var files = new FileBatch();
        files.Add(PathOf(notebook, "html"), NotebookPage.Render(notebook, folder));
        files.Add(PathOf(notebook, "ipynb"), notebook.ToString());
        var claims = executed.Values.SelectMany(
            each => each.Claims,
            (each, claim) =>
            {
                var entry = claim.DeepClone().AsObject();
                entry.Insert(0, "notebook", each.Name);
                entry["quick"] = each.IsQuick;
                return entry;
            }
        );
        files.Add(Path.Combine(folder, "claims.json"), Terminal.Json(new JsonArray([.. claims])) + "\n");
        files.Add(Index, IndexPage.Render([.. executed.Values]));
        files.Commit();
        return PathOf(notebook, "html");
    }

    private static NotebookFile? ReadIfExecuted(string path)
    {
        try
        {
            return NotebookFile.Read(path) is { IsExecuted: true } notebook ? notebook : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private void CheckRoomFor(NotebookFile source)
    {
        // Going by the stamp as well as the path also protects a source that is reached through a link.
        string target = PathOf(source, "ipynb");
        if (target == source.Path || (File.Exists(target) && ReadIfExecuted(target) is null))
            throw new InputException(
                $"The executed notebook would replace {target}. Choose another folder with --out."
            );
        if (source.Name.Equals("index", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"The page of {source.Path} would replace the index. Rename the notebook.");
    }

    private string PathOf(NotebookFile notebook, string extension) =>
        Path.Combine(folder, $"{notebook.Name}.{extension}");

    private void WriteAssets()
    {
        using var files = new FileBatch();
        files.Add(Path.Combine(folder, PageFrame.StyleFile), PageFrame.Style);
        files.Add(Path.Combine(folder, PageFrame.ScriptFile), PageAssets.Bundle);
        files.Commit();
    }
}
