using System.Diagnostics;
using Epident.Cli;
using Epident.Cli.Running;

namespace Epident.NotebookTests;

/// <summary>The repository under test, and its command line.</summary>
internal static class Checkout
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    public static string Tests { get; } = Path.Combine(Root, "tests", "Epident.NotebookTests");

    public static string Gallery { get; } = Path.Combine(Tests, "Fixtures", "gallery.ipynb");

    /// <summary>The gallery's first cell, made to work from any folder.</summary>
    public static string FirstCell =>
        NotebookFile.Read(Gallery).Cells.First(cell => cell.IsCode).Source.Replace("../../..", Root.Replace('\\', '/'));

    public static ProcessStartInfo Cli(string folder, params string[] arguments) =>
        new("dotnet", [typeof(Program).Assembly.Location, .. arguments])
        {
            WorkingDirectory = folder,
            Environment = { [Notebook.QuickVariable] = "" },
        };

    public static string Data(string name) => Path.Combine(Root, "data", name);

    /// <summary>The standard output of a program that must end well.</summary>
    public static async Task<string> Succeed(this ProcessStartInfo start)
    {
        var (exitCode, output, error) = await start.Finish();
        Assert.True(exitCode == 0, output + error);
        return output;
    }

    public static async Task<(int ExitCode, string Output, string Error)> Finish(
        this ProcessStartInfo start,
        TimeSpan? limit = null
    )
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        try
        {
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            await Task.WhenAll(process.WaitForExitAsync(), output, error).WaitAsync(limit ?? TimeSpan.FromMinutes(10));
            return (process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Notebooks.sln"))
            ? folder
            : FindRoot(
                Path.GetDirectoryName(folder)
                    ?? throw new InvalidOperationException("The tests must run inside the checkout.")
            );
}
