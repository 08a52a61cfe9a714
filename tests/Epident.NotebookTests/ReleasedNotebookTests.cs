using System.Text.Json;
using Epident.Cli.Running;
using Epident.Cli.Scripts;

namespace Epident.NotebookTests;

/// <summary>The notebooks of version 0.1.0, byte for byte. Users have copies of them, which must keep working.</summary>
public sealed class ReleasedNotebookTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Checkout.Tests, "Fixtures", "Released");

    private readonly Scratch scratch = new();

    public static TheoryData<string> Files =>
        [
            .. Directory
                .GetFiles(Folder, "*.ipynb", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(Folder, file))
                .Order(),
        ];

    public void Dispose() => scratch.Dispose();

    [Theory, MemberData(nameof(Files))]
    public void EveryCellStillCompiles(string file)
    {
        var notebook = NotebookFile.Read(Path.Combine(Folder, file));
        Assert.Equal(notebook.Cells.Count(cell => cell.IsCode), new ScriptCompiler(notebook).Cells.Count);
    }

    [TheoryOnRequest("EPIDENT_RELEASED"), MemberData(nameof(Files))]
    public async Task ItStillRunsAndJudgesItsClaimsAsBefore(string file)
    {
        // The notebooks find the library and the data beside their own folder.
        Copy(Path.Combine(Checkout.Root, "artifacts", "lib"), scratch["artifacts/lib"]);
        Copy(Path.Combine(Checkout.Root, "data"), scratch["data"]);
        Copy(Folder, scratch["notebooks"]);
        string source = Path.Combine(scratch["notebooks"], file);
        await Checkout.Cli(scratch.Folder, "run", source, "--quick", "--out", scratch["pages"]).Succeed();

        // "either" marks a close call that a quick run of these notebooks decides by chance.
        string name = NotebookFinder.NameOf(source);
        var all = JsonSerializer.Deserialize<Dictionary<string, Dictionary<string, string>>>(
            File.ReadAllText(Path.Combine(Folder, "statuses.json"))
        )!;
        var expected = all.GetValueOrDefault(name, []);
        var claims = NotebookFile.Read(Path.Combine(scratch["pages"], $"{name}.ipynb")).Claims;
        Assert.Equal(expected.Keys, claims.Select(claim => $"{claim["claim"]}"));
        Assert.All(claims, claim =>
            Assert.Contains(expected[$"{claim["claim"]}"], new[] { "either", $"{claim["status"]}" })
        );
    }

    private static void Copy(string from, string to)
    {
        foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }
}
