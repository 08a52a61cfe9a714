using Epident.Cli.Running;
using Epident.Cli.Scripts;

namespace Epident.NotebookTests;

public sealed class ScriptFolderTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<string> Names => [.. QuickRuns.Sources.Keys];

    public void Dispose() => scratch.Dispose();

    // Add compiles the program, and throws on any error.
    [Theory, MemberData(nameof(Names))]
    public void EveryNotebookBecomesAProgramThatCompiles(string name) =>
        Assert.Contains("ScriptPage.Show(", File.ReadAllText(Write(QuickRuns.Sources[name])));

    [Fact]
    public void ALoadedFileIsWrittenInAndAnOwnAssemblyIsCopied()
    {
        scratch.Write("code/shared.csx", "int Three() => 3;");
        File.Copy(typeof(Assert).Assembly.Location, scratch["code/xunit.assert.dll"]);

        string program = Write(
            scratch.WriteNotebook(
                "a.ipynb",
                "#r \"code/xunit.assert.dll\"\n#load \"code/shared.csx\"\nXunit.Assert.Equal(3, Three())"
            )
        );

        Assert.Contains("int Three() => 3;", File.ReadAllText(program));
        Assert.True(File.Exists(scratch["scripts/lib/xunit.assert.dll"]));
    }

    [Fact]
    public void AsInTheKernelAFileLoadedTwiceRunsOnceAndShowsNothing()
    {
        scratch.Write("audit/shared.csx", "Console.Write(\"shared\");");
        scratch.Write("audit/one.csx", "#load \"shared.csx\"\n40 + 2");

        string program = File.ReadAllText(
            Write(scratch.WriteNotebook("a.ipynb", "#load \"audit/shared.csx\"\n#load \"audit/one.csx\""))
        );

        Assert.Single(program.Split('\n'), line => line.Contains("\"shared\""));
        Assert.DoesNotContain("Show(", program);
    }

    [Fact]
    public void CodeThatNeedsAKernelIsQuotedAndTheOldProgramStays()
    {
        string program = Write(scratch.WriteNotebook("a.ipynb", "1")),
            before = File.ReadAllText(program);

        var error = Assert.Throws<NotSupportedException>(() =>
            Write(scratch.WriteNotebook("a.ipynb", "var name = Microsoft.DotNet.Interactive.Kernel.Current.Name;"))
        );

        Assert.StartsWith("This line works only in a kernel: var name =", error.Message);
        Assert.Equal(before, File.ReadAllText(program));
    }

    [Fact]
    public void AProgramIsReplacedUntilItIsEdited()
    {
        Write(scratch.WriteNotebook("a.ipynb", "1"));
        string program = Write(scratch.WriteNotebook("a.ipynb", "2"));
        Assert.Contains("Show(2)", File.ReadAllText(program));

        File.AppendAllText(program, "// mine");

        Assert.Contains("you wrote or edited", Assert.Throws<InputException>(() => Write(scratch["a.ipynb"])).Message);
        Assert.EndsWith("// mine", File.ReadAllText(program));
    }

    private string Write(string path)
    {
        var notebook = NotebookFile.Read(path);
        return ScriptFolder.Open(scratch["scripts"], [notebook]).Add(notebook);
    }
}
