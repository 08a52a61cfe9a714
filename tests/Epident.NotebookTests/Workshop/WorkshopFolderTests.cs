using System.Text;
using Epident.Cli.Workshop;

namespace Epident.NotebookTests;

public sealed class WorkshopFolderTests : IDisposable
{
    private const string Lesson = "notebooks/a.ipynb",
        Data = "data/a.csv",
        Library = "artifacts/lib/Epident.dll",
        Dropped = "artifacts/lib/Old.dll";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ANewerToolUpdatesOnlyWhatIsUnedited()
    {
        Init(1, Lesson, Data, Library, Dropped);
        scratch.Write(Lesson, "mine");
        scratch.Write("artifacts/lib/Mine.dll", "mine");

        var result = Init(2, Lesson, Data, Library, "docs/new.md");

        Assert.Equal([Lesson], result.Kept);
        Assert.Equal([Lesson], result.Outdated);
        Assert.Equal([Data, Library], result.Updated);
        Assert.Equal([Dropped], result.Removed);
        Assert.Equal(["docs/new.md"], result.Written);
        Assert.Equal(
            new Dictionary<string, string>
            {
                [Lesson] = "mine",
                [Data] = "2",
                [Library] = "2",
                ["artifacts/lib/Mine.dll"] = "mine",
                ["docs/new.md"] = "2",
            },
            scratch.Contents().Where(file => file.Key != Manifest.FileName).ToDictionary()
        );
        Assert.Equal([Lesson], Init(3, Lesson).Kept);
    }

    [Fact]
    public void AFileThatWasThereFirstIsKeptAndADeletedOneComesBack()
    {
        scratch.Write(Lesson, "mine");
        Init(1, Lesson, Data);
        File.Delete(scratch[Data]);

        var result = Init(1, Lesson, Data);

        Assert.Equal([Data], result.Written);
        Assert.Equal([Lesson], result.Kept);
        Assert.Empty(result.Outdated);
        Assert.Equal("mine", File.ReadAllText(scratch[Lesson]));
    }

    [Fact]
    public void AReplacedLibraryFileIsCopiedAsideAndRestored()
    {
        Init(1, Library);
        scratch.Write(Library, "mine");

        string backup = Assert.Single(Init(1, Library).Backups);

        Assert.Equal(("mine", "1"), (File.ReadAllText(scratch[backup]), File.ReadAllText(scratch[Library])));
    }

    [Fact]
    public void AnOlderToolIsRefused()
    {
        Init(2, Lesson);
        Assert.Contains(
            "written by Epident 2.0.0, and this is 1.0.0",
            Assert.Throws<InputException>(() => Init(1, Lesson)).Message
        );
        Assert.Equal("2", File.ReadAllText(scratch[Lesson]));
    }

    [Theory]
    [InlineData("{")]
    [InlineData("{}")]
    [InlineData("null")]
    [InlineData("""{"version": "new", "files": {}}""")]
    public void ADamagedManifestIsNamed(string text)
    {
        scratch.Write(Manifest.FileName, text);
        Assert.Contains(
            $"{Manifest.FileName} is damaged",
            Assert.Throws<InputException>(() => Init(1, Lesson)).Message
        );
    }

    [Fact]
    public void AFailureHalfwayChangesNoFile()
    {
        Init(1, Data, Library);
        Directory.CreateDirectory(scratch[Lesson]);
        var before = scratch.Contents();

        Assert.Contains(
            "a.ipynb' cannot be written: a folder",
            Assert.Throws<IOException>(() => Init(2, Data, Lesson, Library)).Message
        );

        Assert.Equal(before, scratch.Contents());
    }

    [Fact]
    public void CtrlCHalfwayChangesNoFile()
    {
        Init(1, Data, Library);
        var before = scratch.Contents();
        using var stop = new CancellationTokenSource();
        IEnumerable<KeyValuePair<string, byte[]>> Interrupted()
        {
            yield return new(Data, [2]);
            Assert.Single(scratch.Contents().Keys.Except(before.Keys));
            stop.Cancel();
            yield return new(Library, [2]);
        }

        Assert.Throws<OperationCanceledException>(() =>
            WorkshopFolder.Init(scratch.Folder, Interrupted(), new Version(2, 0, 0), stop.Token)
        );

        Assert.Equal(before, scratch.Contents());
    }

    // Every file of a release holds that release's number.
    private InitResult Init(int release, params string[] names) =>
        WorkshopFolder.Init(
            scratch.Folder,
            names.ToDictionary(name => name, _ => Encoding.UTF8.GetBytes($"{release}")),
            new Version(release, 0, 0),
            CancellationToken.None
        );
}
