using System.Text;
using Epident.Storage;

namespace Epident.Tests.Storage;

/// <summary>Files that were damaged, come from a later release, or stand in the way.</summary>
public sealed class SavedFileTests : IDisposable
{
    private static readonly string Whole = File.ReadAllText(FixtureTests.PathOf("fit"));

    private readonly Folder folder = new();

    private string Target => folder["result.json"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void AFileThatIsCutShortAnywhereIsRefused()
    {
        var lengths = Enumerable.Range(0, 200).Concat([Whole.Length / 2, Whole.Length - 3]);

        Assert.All(lengths, length => Assert.Matches("result.json' is (empty|.*damaged)", Refusal(Whole[..length])));
    }

    [Fact]
    public void OneChangedDigitIsNoticed() => Assert.Contains("is damaged", Refusal(Whole.Replace("763", "768")));

    [Theory, InlineData("{\"estimates\": {}}"), InlineData("date,beds\n1978-01-22,3\n"), InlineData("[1, 2]")]
    public void AnotherFileIsNotTakenForOurs(string text) => Assert.Contains("not a file that Epident", Refusal(text));

    [Fact]
    public void ANewerFormatAsksForAnUpdate()
    {
        string newer = Whole.Replace("\"formatVersion\": 1", "\"formatVersion\": 99");

        Assert.Matches("newer release.*format 99.*Update Epident", Refusal(newer));
    }

    [Fact]
    public void AFieldOfALaterReleaseIsNotPassedOver()
    {
        SavedFile.Write(Target, "fit", new Novelty(1));
        string later = File.ReadAllText(Target).Replace($"\"{FileHeader.Release}\"", "\"99.0.0\"");

        Assert.Matches(@"newer release of Epident \(99.0.0\).*novel", Refusal(later));
    }

    [Fact]
    public void WindowsLineEndsAndAByteOrderMarkDoNoHarm()
    {
        File.WriteAllText(Target, Whole.ReplaceLineEndings("\r\n"), new UTF8Encoding(true));

        Transcript.AssertSame(Saved.Load(FixtureTests.PathOf("fit")), Saved.Load(Target));
    }

    [Fact]
    public void TheWrongKindIsNamed()
    {
        var error = Assert.Throws<InputException>(() => Saved.Load<Posterior>(FixtureTests.PathOf("fit")));

        Assert.Contains("Open it with Saved.Load<FitResult>", error.Message);
    }

    [Fact]
    public void AWriteThatFailsHalfWayLeavesTheOldFileAndNothingElse()
    {
        File.WriteAllText(Target, Whole);

        var error = Assert.Throws<InputException>(() => SavedFile.Write(Target, "fit", new FullDisk()));

        Assert.Contains("No space left", error.Message);
        Assert.Equal(Whole, File.ReadAllText(Target));
        Assert.Equal(["result.json"], folder.Names);
    }

    [Fact]
    public void AUsersOwnFileIsNeverReplaced()
    {
        File.WriteAllText(Target, "date,beds");
        var fit = Saved.Load<FitResult>(FixtureTests.PathOf("fit"));

        Assert.Contains("Choose another name", Assert.Throws<InputException>(() => fit.Save(Target)).Message);
        Assert.Equal("date,beds", File.ReadAllText(Target));
    }

    private string Refusal(string text)
    {
        File.WriteAllText(Target, text);
        return Assert.Throws<InputException>(() => Saved.Load(Target)).Message;
    }

    private sealed record Novelty(int Novel) : Document;

    private sealed record FullDisk : Document
    {
        public IEnumerable<int> Numbers { get; init; } =
            Enumerable.Range(0, 100_000).Select(n => n < 90_000 ? n : throw new IOException("No space left on device"));
    }
}
