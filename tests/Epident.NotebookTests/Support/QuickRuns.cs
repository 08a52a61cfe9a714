using Epident.Cli.Running;

namespace Epident.NotebookTests;

/// <summary>Runs each notebook through <c>run --quick</c> once, however many tests look at the result.</summary>
public sealed class QuickRuns : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Dictionary<string, Task<(int ExitCode, string Output, string Error)>> runs = [];

    internal static Dictionary<string, string> Sources { get; } =
        NotebookFinder
            .WithSolutions(Path.Combine(Checkout.Root, "notebooks"))
            .Append(Checkout.Gallery)
            .ToDictionary(NotebookFinder.NameOf);

    public void Dispose() => scratch.Dispose();

    internal async Task<string> Result(string name, string file)
    {
        if (!runs.ContainsKey(name))
            runs[name] = Checkout.Cli(Checkout.Root, "run", Sources[name], "--quick", "--out", scratch[name]).Finish();
        var (exitCode, _, error) = await runs[name];
        Assert.True(exitCode == 0, error);
        return Path.Combine(scratch[name], file);
    }
}
