using System.Text;
using Epident.Cli.Running;
using Epident.Cli.Workshop;
using Epident.Hosting;

namespace Epident.Cli.Scripts;

/// <summary>The programs, with the library that they load, so that they need neither the tool nor a package feed.</summary>
internal sealed class ScriptFolder
{
    private const string Settings = "Directory.Build.props";

    private readonly string folder;

    private ScriptFolder(string folder) => this.folder = folder;

    /// <summary>Checks, before anything runs, that the programs can be written and will replace none of the user's.</summary>
    public static ScriptFolder Open(string folder, IEnumerable<NotebookFile> notebooks)
    {
        var scripts = new ScriptFolder(folder);
        string settings = Path.Combine(folder, Settings);
        try
        {
            if (notebooks.Select(scripts.PathOf).Append(settings).FirstOrDefault(IsUsersOwn) is { } own)
                throw new InputException(
                    $"--scripts would replace {own}, which you wrote or edited. Rename it, or choose another folder with --out."
                );
            using var files = new FileBatch();
            foreach (string file in ToolFiles.ScriptLibrary)
                scripts.AddToLibrary(files, file);
            string text = PageAssets.Resource(typeof(ScriptFolder).Assembly, "scripts.xml");
            files.Add(settings, $"<!-- {Stamp(text)} -->\n{text}");
            files.Commit();
            return scripts;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"Cannot write to the folder '{folder}': {error.Message}\nChoose another with --out.",
                error
            );
        }
    }

    /// <summary>Writes a notebook that has run, and returns the program's path.</summary>
    /// <exception cref="NotSupportedException">The notebook needs a kernel.</exception>
    public string Add(NotebookFile notebook)
    {
        var compiler = new ScriptCompiler(notebook);
        string program = ScriptSource.Write(
            notebook,
            compiler.Cells,
            Path.GetRelativePath(folder, Path.GetDirectoryName(notebook.Path)!)
                .Replace(Path.DirectorySeparatorChar, '/')
        );
        compiler.Check(program);

        using var files = new FileBatch();
        foreach (string file in compiler.OwnAssemblies)
            AddToLibrary(files, file);
        files.Add(PathOf(notebook), $"// {Stamp(program)}\n{program}");
        files.Commit();
        return PathOf(notebook);
    }

    // The first line of each file, by which a later run knows that the rest is unedited.
    private static string Stamp(string rest) =>
        $"Written by epident run, with checksum {Manifest.Hash(Encoding.UTF8.GetBytes(rest.ReplaceLineEndings("\n")))[..8]}.";

    private static bool IsUsersOwn(string path) =>
        File.Exists(path)
        && !(File.ReadAllText(path).Split('\n', 2) is [var head, var rest] && head.Contains(Stamp(rest)));

    private string PathOf(NotebookFile notebook) => Path.Combine(folder, $"{notebook.Name}.cs");

    private void AddToLibrary(FileBatch files, string file) =>
        files.Add(Path.Combine(folder, "lib", Path.GetFileName(file)), File.ReadAllBytes(file));
}
