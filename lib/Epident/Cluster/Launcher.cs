using System.Runtime.InteropServices;

namespace Epident.Cluster;

/// <summary>The words that start the command line on a compute node, which may have another PATH.</summary>
internal static class Launcher
{
    private const string Program = "Epident.Cli";

    /// <summary>The program beside this library or in its checkout, or else the installed tool.</summary>
    public static IReadOnlyList<string> Find()
    {
        string library = Path.GetDirectoryName(typeof(Launcher).Assembly.Location) ?? "";

        // In a checkout, notebooks load the library from artifacts/lib.
        string built = Path.Combine(library, "..", "..", "lib", Program, "bin", "Release", "net10.0");
        string? folder = Array.Find([library, built], place =>
            File.Exists(Path.Combine(place, $"{Program}.runtimeconfig.json"))
        );
        if (folder is not null)
        {
            string dotnet = Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "..", "..", "..", "dotnet");
            return [Path.GetFullPath(dotnet), Path.GetFullPath(Path.Combine(folder, $"{Program}.dll"))];
        }

        string tool = OnPath("epident")
            ?? throw new InputException(
                "The tasks need the epident command, which is not on the PATH. Install it on the cluster: see docs/installation.md."
            );
        return [tool];
    }

    public static string? OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, program)))
            .FirstOrDefault(File.Exists);
}
