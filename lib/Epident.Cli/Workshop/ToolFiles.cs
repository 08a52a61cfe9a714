using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace Epident.Cli.Workshop;

/// <summary>The files that the tool carries, and writes out for use without a checkout.</summary>
internal static class ToolFiles
{
    public const string LibraryFolder = "artifacts/lib/";

    private static readonly string[] NotebookAssemblies = ["Epident.Interactive", "Plotly.NET.CSharp", "Deedle"];

    public static Version Version { get; } = new(typeof(ToolFiles).Assembly.GetName().Version!.ToString(3));

    /// <summary>The licences of the other people's libraries that the tool carries. They go wherever those do.</summary>
    private static string Notices => Path.Combine(AppContext.BaseDirectory, "THIRD-PARTY-NOTICES.txt");

    /// <summary>What notebooks load. The kernel brings FSharp.Core, and a second copy breaks Plotly.NET.</summary>
    public static IEnumerable<string> NotebookLibrary =>
        WithDependencies(NotebookAssemblies)
            .Where(file => Path.GetFileNameWithoutExtension(file) != "FSharp.Core")
            .Append(Notices);

    /// <summary>What scripts load: the same with FSharp.Core, and the part of the tool that writes pages.</summary>
    public static IEnumerable<string> ScriptLibrary =>
        WithDependencies([.. NotebookAssemblies, "Markdig", "ColorCode.HTML"])
            .Concat(FilesOf("Epident.Cli"))
            .Append(Notices);

    /// <summary>A workshop folder's contents, by their paths in it with forward slashes.</summary>
    public static SortedDictionary<string, byte[]> Workshop()
    {
        string template = Path.Combine(AppContext.BaseDirectory, "template");
        if (!Directory.Exists(template))
            throw new IOException($"The tool's notebooks are missing from {template}. Install it again.");

        var files = new SortedDictionary<string, byte[]>(StringComparer.Ordinal);
        foreach (string file in Directory.EnumerateFiles(template, "*", SearchOption.AllDirectories))
        {
            string name = Path.GetRelativePath(template, file).Replace(Path.DirectorySeparatorChar, '/');
            files[name.StartsWith("vscode/", StringComparison.Ordinal) ? $".{name}" : name] = File.ReadAllBytes(file);
        }

        foreach (string file in NotebookLibrary)
            files[LibraryFolder + Path.GetFileName(file)] = File.ReadAllBytes(file);
        return files;
    }

    private static IEnumerable<string> FilesOf(string assembly) =>
        ((string[])["dll", "xml", "pdb"]).Select(extension => PathOf(assembly, extension)).Where(File.Exists);

    private static string PathOf(string assembly, string extension) =>
        Path.Combine(AppContext.BaseDirectory, $"{assembly}.{extension}");

    // Those of .NET itself are not in the tool's folder, and the kernel's are never wanted.
    private static IEnumerable<string> WithDependencies(string[] assemblies)
    {
        var found = new SortedSet<string>(StringComparer.Ordinal);
        var waiting = new Stack<string>(assemblies);
        while (waiting.TryPop(out string? name))
        {
            if (
                name.StartsWith("Microsoft.DotNet.Interactive", StringComparison.Ordinal)
                || !File.Exists(PathOf(name, "dll"))
                || !found.Add(name)
            )
                continue;
            using var file = new PEReader(File.OpenRead(PathOf(name, "dll")));
            var metadata = file.GetMetadataReader();
            foreach (var reference in metadata.AssemblyReferences)
                waiting.Push(metadata.GetString(metadata.GetAssemblyReference(reference).Name));
        }

        return found.SelectMany(FilesOf);
    }
}
