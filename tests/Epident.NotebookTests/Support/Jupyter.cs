using System.Diagnostics;
using System.Text.Json;

namespace Epident.NotebookTests;

internal static class Jupyter
{
    public const string KernelName = ".net-csharp";

    /// <summary>A Jupyter program that sees the real .NET kernel, started as docs/notebooks.md says, and none of the user's settings.</summary>
    public static ProcessStartInfo Command(Scratch scratch, string tool, params string[] arguments)
    {
        Tools.Require(Tools.Kernel);
        scratch.Write(
            $"jupyter/kernels/{KernelName}/kernel.json",
            JsonSerializer.Serialize(
                new
                {
                    argv = new[]
                    {
                        "dotnet",
                        "interactive",
                        "jupyter",
                        "--default-kernel",
                        "csharp",
                        "{connection_file}",
                        "--http-local-only",
                        // A second kernel would otherwise take port 2049, which browsers refuse.
                        "--http-port-range",
                        "2050-3000",
                    },
                    display_name = ".NET (C#)",
                    language = "C#",
                }
            )
        );
        var start = new ProcessStartInfo(Tools.Require(tool), arguments) { WorkingDirectory = scratch.Folder };
        foreach (
            string variable in new[] { "JUPYTER_PATH", "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR" }
        )
            start.Environment[variable] = scratch["jupyter"];
        start.Environment["PATH"] = Tools.SearchPath;
        start.Environment["DOTNET_INTERACTIVE_CLI_TELEMETRY_OPTOUT"] = "1";
        start.Environment[Notebook.QuickVariable] = "1";
        return start;
    }
}
