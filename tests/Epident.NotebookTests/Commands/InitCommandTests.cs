using System.Text.Json;
using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

public sealed class InitCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ASecondRunSaysWhatItKept()
    {
        var first = JsonNode.Parse(await Checkout.Cli(scratch.Folder, "init", ".", "--json").Succeed())!;
        Assert.Equal(
            scratch.Contents().Keys.Order(),
            first["written"].Deserialize<string[]>()!.Append(".epident.json").Order()
        );
        scratch.Write("data/london-2020.csv", "mine");

        string second = await Checkout.Cli(scratch.Folder, "init", ".").Succeed();

        Assert.Contains($"{first["written"]!.AsArray().Count - 1} unchanged, 1 kept", second);
        Assert.Contains("Kept your data/london-2020.csv", second);
        Assert.Equal("mine", File.ReadAllText(scratch["data/london-2020.csv"]));
    }

    [Fact]
    public async Task RunSuppliesAMissingLibraryAndWarnsOfAnotherVersion()
    {
        scratch.WriteNotebook(
            "notebooks/a.ipynb",
            "#r \"../artifacts/lib/Epident.dll\"\nEpident.Times.Range(1, 3).Count"
        );
        await Checkout.Cli(scratch.Folder, "run").Succeed();

        scratch.Write(".epident.json", "");
        File.AppendAllText(scratch["artifacts/lib/Epident.dll"], "another build");
        Assert.Contains("library is not the tool's", (await Checkout.Cli(scratch.Folder, "run").Finish()).Error);
    }

    [Theory]
    [InlineData("init", "Required argument")]
    [InlineData("init --force", "has no flag --force")]
    [InlineData("init file.txt", "is a file")]
    [InlineData("init file.txt/inside", "Cannot write")]
    public async Task BadInputGetsAMessageAndExitCode2(string arguments, string message)
    {
        scratch.Write("file.txt", "mine");

        var (exitCode, output, error) = await Checkout.Cli(scratch.Folder, arguments.Split(' ')).Finish();

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(message, error);
        Assert.Equal(["mine"], scratch.Contents().Values);
    }
}
