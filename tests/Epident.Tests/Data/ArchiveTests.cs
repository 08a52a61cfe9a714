using System.IO.Compression;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class ArchiveTests
{
    private const string Table = "t,n¶0,1¶1,2";

    [Fact]
    public void AnyFormatMayBePacked()
    {
        byte[] book = WorkbookTests.Xlsx(("A", Table));
        Assert.Equal(Table, Read(Gzip(Bytes(Table))).Csv());
        Assert.Equal(Table, Read([.. Gzip(Bytes("t,n¶0,1¶")), .. Gzip(Bytes("1,2"))]).Csv());
        Assert.Equal(Table, Read(Gzip(Bytes("""[{"t":0,"n":1},{"t":1,"n":2}]"""))).Csv());
        Assert.Equal(Table, Read(Gzip(book)).Csv());
        Assert.Equal(Table, Read(Zip(("a.xlsx", book)), new() { Sheet = "A" }).Csv());
        Assert.Equal(Table, Read(Zip(("a.csv.gz", Gzip(Bytes(Table))))).Csv());
    }

    [Fact]
    public void TheTableIsFoundAmongOtherFiles()
    {
        byte[] other = Bytes("t,n¶5,5");
        Assert.Equal(
            Table,
            Read(Zip(("README.txt", other), ("d/a.csv", Bytes(Table)), ("__MACOSX/d/._a.csv", other))).Csv()
        );
        byte[] two = Zip(("d/a.csv", Bytes(Table)), ("d/b.csv", other));
        Refused(() => Read(two), "'d/a.csv', 'd/b.csv'", "--sheet");
        Assert.Equal(Table, Read(two, new() { Sheet = "a.csv" }).Csv());
    }

    [Fact]
    public void BombsAreRefused()
    {
        byte[] blanks = [.. Bytes(Table), .. Enumerable.Repeat((byte)'\n', 12_000_000)];
        Refused(() => Read(Gzip(blanks)), "times its packed size");
        Refused(() => Read(Zip(("a.csv", blanks))), "times its packed size");
        Refused(() => Read(Gzip(Gzip(Gzip(Bytes(Table))))), "archive of archives");
    }

    [Fact]
    public void ADownloadCutShortIsNotReadInPart()
    {
        byte[] whole = Gzip(Bytes("t,n¶" + string.Join('¶', Enumerable.Range(0, 2000).Select(t => $"{t},{t * t}"))));
        Assert.Equal(2000, Read(whole).Times.Count);
        for (int length = 20; length < whole.Length; length += 97)
            Refused(() => Read(whole[..length]), "archive");
    }

    internal static byte[] Gzip(byte[] content)
    {
        using var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.SmallestSize))
            gzip.Write(content);
        return bytes.ToArray();
    }

    internal static byte[] Zip(params (string Name, byte[] Content)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.SmallestSize).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}
