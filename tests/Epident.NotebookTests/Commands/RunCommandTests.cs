using System.Text.Json.Nodes;
using Epident.Cli.Running;

namespace Epident.NotebookTests;

public sealed class RunCommandTests : IDisposable
{
    private const string ShowThenUpdate = """
        using Microsoft.DotNet.Interactive.Events;
        var context = Microsoft.DotNet.Interactive.KernelInvocationContext.Current;
        context.Publish(new DisplayedValueProduced(1, context.Command, [new("text/plain", "first")], "id"));
        context.Publish(new DisplayedValueUpdated(2, "id", context.Command, [new("text/plain", "β second")]));
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task EachFailureNamesItsCellAndLeavesTheOldPage()
    {
        scratch.WriteNotebook("notebooks/a-compile.ipynb", "# Title", "int x = 1;", "x + missing");
        scratch.WriteNotebook("notebooks/b-throw.ipynb", "throw new InvalidOperationException(\"boom\");");
        scratch.WriteNotebook("notebooks/c-exit.ipynb", "1", "Environment.Exit(0);");
        scratch.WriteNotebook("notebooks/d-model.ipynb", Checkout.FirstCell, "Model.Parse(\"S ->\")");
        scratch.WriteNotebook("notebooks/e-good.ipynb", "1 + 1");
        scratch.WriteNotebook("notebooks/f-audit.ipynb", "#load \"audit/f.csx\"");
        scratch.Write("notebooks/audit/f.csx", "throw new InvalidOperationException(\"inside\");");
        string old = scratch.Write("artifacts/pages/b-throw.html", "old");

        var (exitCode, output, _) = await Run("run", "--json");

        Assert.Equal(1, exitCode);
        var errors = JsonNode.Parse(output)!["notebooks"]!
            .AsArray()
            .Select(notebook => (string?)notebook!["error"])
            .ToList();
        Assert.Matches(@"^a-compile failed in cell 3, .*\n.*CS0103", errors[0]);
        Assert.Matches(@"^b-throw failed in cell 1, .*\n.*boom", errors[1]);
        Assert.Matches(@"^c-exit failed in cell 2, .*\nThe kernel ended", errors[2]);
        Assert.Matches(@"^d-model failed in cell 2, .*\nLine 1, column 5.*\n.*\n *\^$", errors[3]);
        Assert.Null(errors[4]);
        Assert.Matches(@"^f-audit failed in cell 1, .*audit/f.csx.*\n.*inside", errors[5]);
        Assert.Equal("old", File.ReadAllText(old));
        Assert.Equal(["e-good.ipynb"], NotebookFinder.In(scratch["artifacts/pages"]).Select(Path.GetFileName));
    }

    [Fact]
    public async Task ALaterRunAddsToTheIndexAndTheClaims()
    {
        string source = scratch.WriteNotebook(
            "notebooks/01-one.ipynb",
            Checkout.FirstCell,
            "new Claims().Check(\"R₀ < 2\", 2, 2.5, 1)"
        );
        scratch.WriteNotebook("notebooks/02-two.ipynb", ShowThenUpdate, "Console.Write(\"a\"); Console.Write(\"b\");");
        string before = File.ReadAllText(source);

        Assert.Equal(0, (await Run("run", "01", "--out", "site", "--threads", "1")).ExitCode);
        Assert.Equal(0, (await Run("run", "notebooks/02-two.ipynb", "--out", "site")).ExitCode);

        Assert.Equal(before, File.ReadAllText(source));
        Assert.Matches("(?s)01-one.html.*02-two.html", File.ReadAllText(scratch["site/index.html"]));
        Assert.DoesNotContain("Quick run", File.ReadAllText(scratch["site/01-one.html"]));
        Assert.True(
            JsonNode.DeepEquals(
                JsonNode.Parse(
                    """[{"notebook":"01-one","claim":"R₀ < 2","published":2,"computed":2.5,"tolerance":"± 1","status":"reproduced","reason":"","quick":false}]"""
                ),
                JsonNode.Parse(File.ReadAllText(scratch["site/claims.json"]))
            )
        );
        var cells = NotebookFile.Read(scratch["site/02-two.ipynb"]).Cells;
        Assert.Equal(["cell-1", "cell-2"], cells.Select(cell => (string?)cell.Json["id"]));
        Assert.Equal("β second", (string?)Assert.Single(cells[0].Outputs)["data"]!["text/plain"]);
        Assert.Equal("ab", NotebookFile.Text(Assert.Single(cells[1].Outputs)["text"]));
    }

    [Fact]
    public async Task TheIndexIsThereWhileAnEarlierNotebookStillRuns()
    {
        scratch.WriteNotebook(
            "notebooks/a-slow.ipynb",
            """
            bool Indexed() => System.IO.File.Exists("../artifacts/pages/index.html");
            if (!System.Threading.SpinWait.SpinUntil(Indexed, TimeSpan.FromMinutes(3)))
                throw new TimeoutException("The other notebook did not run beside this one.");
            """
        );
        scratch.WriteNotebook("notebooks/b-fast.ipynb", "1");
        var start = Checkout.Cli(scratch.Folder, "run");
        start.Environment["DOTNET_PROCESSOR_COUNT"] = "2";

        Assert.Matches(@"^b-fast: .* \[1/2]\s+a-slow: .* \[2/2]\s+Open ", await start.Succeed());
    }

    [Theory]
    [InlineData("", "Required command")]
    [InlineData("walk", "'walk'")]
    [InlineData("run --fast", "has no flag --fast")]
    [InlineData("run --threads 0", "from 1 to 1024")]
    [InlineData("run --threads", "--threads")]
    [InlineData("run 01-seor", "01-seir")]
    [InlineData("run 0", "could mean")]
    [InlineData("run broken.ipynb", "not a Jupyter notebook")]
    [InlineData("run --out notebooks", "would replace")]
    [InlineData("run --out broken.ipynb", "Cannot write")]
    [InlineData("run --scripts --out mine", "which you wrote or edited")]
    public async Task BadInputGetsAMessageAndExitCode2(string arguments, string message)
    {
        scratch.WriteNotebook("notebooks/01-seir.ipynb", "1");
        scratch.WriteNotebook("notebooks/02-seird.ipynb", "2");
        scratch.Write("mine/scripts/02-seird.cs", "// Mine\n");
        scratch.Write("broken.ipynb", "{\"cells\": [");

        var (exitCode, output, error) = await Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        Assert.Equal((2, ""), (exitCode, output));
        Assert.Contains(message, error);
        Assert.DoesNotContain("   at ", error);
        Assert.Equal(2, Directory.GetFiles(scratch["notebooks"]).Length);
    }

    private Task<(int ExitCode, string Output, string Error)> Run(params string[] arguments) =>
        Checkout.Cli(scratch.Folder, arguments).Finish();
}
