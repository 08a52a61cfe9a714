using System.Diagnostics;

namespace Epident.NotebookTests;

/// <summary>Signals, and folders that cannot be written.</summary>
public sealed class MishapTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    // Ctrl-C sends SIGINT to the whole process group, which a negative number names.
    [TheoryNeeding("sh", "setsid", "env")]
    [InlineData("kill -s INT -- -", 1, "Stopped.")]
    [InlineData("kill -s TERM ", 1, "Stopped.")]
    [InlineData("kill -s KILL ", 137, "Running endless")]
    public async Task ASignalEndsAnEndlessCellAndItsKernelAndLeavesTheOldPage(
        string kill,
        int exitCode,
        string lastWords
    )
    {
        scratch.WriteNotebook(
            "notebooks/endless.ipynb",
            "System.IO.File.WriteAllText(\"../started\", \"\"); System.Threading.Thread.Sleep(300_000);"
        );
        scratch.Write("artifacts/pages/endless.html", "old");

        // A job that a shell started in the background would otherwise ignore SIGINT.
        var start = Under(["setsid", "env", "--default-signal=INT"], "run");
        start.RedirectStandardError = true;
        using var run = Process.Start(start)!;
        try
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(scratch["started"]), TimeSpan.FromMinutes(2)));
            await new ProcessStartInfo("sh", ["-c", $"{kill}{run.Id}"]).Succeed();

            // The kernel shares this stream, so it ends only when both processes have.
            Assert.EndsWith(
                lastWords,
                (await run.StandardError.ReadToEndAsync().WaitAsync(TimeSpan.FromSeconds(30))).TrimEnd()
            );
            await run.WaitForExitAsync();
            Assert.Equal(exitCode, run.ExitCode);
            Assert.Equal("old", File.ReadAllText(scratch["artifacts/pages/endless.html"]));
            Assert.Equal(
                ["endless.html", "epident.css", "epident.js"],
                Directory.GetFiles(scratch["artifacts/pages"]).Select(Path.GetFileName).Order()
            );
        }
        finally
        {
            run.Kill(entireProcessTree: true);
        }
    }

    [TheoryNeeding("chmod", "setpriv")]
    [InlineData("init locked")]
    [InlineData("run --out locked")]
    public async Task AReadOnlyFolderIsRefusedBeforeAnyWork(string arguments)
    {
        scratch.WriteNotebook("notebooks/a.ipynb", "1");
        await new ProcessStartInfo("chmod", ["555", Directory.CreateDirectory(scratch["locked"]).FullName]).Succeed();

        // Root may write anywhere, until it gives that right up.
        var (exitCode, _, error) = await Under(
                Environment.IsPrivilegedProcess
                    ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"]
                    : ["setpriv"],
                arguments.Split(' ')
            )
            .Finish();

        Assert.Equal(2, exitCode);
        Assert.Matches("^Cannot write to the folder '.*locked': .*permission is denied", error);
        Assert.DoesNotContain(".tmp", error);
    }

    [Fact]
    public async Task AFolderThatFailsInMidRunKeepsItsOldResults()
    {
        scratch.WriteNotebook("notebooks/a.ipynb", "System.IO.Directory.CreateDirectory(\"../site/index.html\");");
        scratch.Write("site/a.html", "old");

        var (exitCode, _, error) = await Checkout.Cli(scratch.Folder, "run", "--out", "site").Finish();

        Assert.Equal(1, exitCode);
        Assert.EndsWith("index.html' cannot be written: a folder of that name is in the way.", error.TrimEnd());
        Assert.Equal("old", File.ReadAllText(scratch["site/a.html"]));
        Assert.Equal(
            ["a.html", "epident.css", "epident.js"],
            Directory.GetFiles(scratch["site"]).Select(Path.GetFileName).Order()
        );
    }

    private ProcessStartInfo Under(string[] launcher, params string[] arguments)
    {
        var cli = Checkout.Cli(scratch.Folder, arguments);
        return new ProcessStartInfo(launcher[0], [.. launcher[1..], cli.FileName, .. cli.ArgumentList])
        {
            WorkingDirectory = scratch.Folder,
        };
    }
}
