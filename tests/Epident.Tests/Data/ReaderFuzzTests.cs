using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class ReaderFuzzTests
{
    private static readonly byte[][] Samples =
    [
        Bytes("Title¶date,place,n¶2020-03-01,a,1¶2020-03-01,b,\"1,200\"¶2020-03-02T10:00Z,a,NA¶Total,,3"),
        Bytes("t;n;m¶0;1,5;2¶1;2.000;3¶2;;4"),
        Bytes("place,3/12/20,3/13/20,3/14/20¶a,1,2,3¶b,4,5,6"),
        Bytes("year\tweek\tn¶2020\t52\t1¶2020\t53\t2¶2021\t1\t3"),
        Bytes("t,date,n¶1,7 Mar 2020,1¶2,2020-W11,2¶3,43910,3"),
        Bytes("# t n¶0  1¶1  2¶2  \"3\""),
        Bytes("\"\",Month,Day,n¶\"1\",March,30,1¶\"2\",March,31,2¶\"3\",April,1,3"),
        Bytes("SE,n¶202251,1¶202252,2¶202301,3"),
        Bytes("id,onset,place¶1,30 Dec,a¶2,30 Dec,b¶3,NA,a¶4,2 Jan,a"),
        Bytes("[{\"date\":1616976000000,\"n\":1},{\"date\":1617062400000,\"n\":{\"m\":2.5}}]"),
        ArchiveTests.Gzip(Bytes("t,n¶0,1¶1,2")),
        ArchiveTests.Zip(("a.csv", Bytes("t,n¶0,1¶1,2"))),
        WorkbookTests.Xlsx(("A", "date,n¶@43897,870¶@43904,2")),
    ];

    private static readonly string[] Pieces =
    [
        ",",
        ";",
        "\t",
        "\"",
        "¶",
        "\r",
        "\0",
        ".",
        "-",
        "/",
        " ",
        "0",
        "13",
        "9999",
        "1e308",
        "NA",
        "n",
        "t",
        "date",
        "W53",
        "é",
        "\uFFFF",
        "\uFFFE",
        "😀",
        " 24:00",
        "sep=",
        "2020-03-01",
        ",,,,",
    ];

    private static readonly ReadOptions[] Options =
    [
        new(),
        new() { Sum = true, Cumulative = true },
        new() { Where = [("place", "a")] },
        new() { Columns = [("t", "n")], Sum = true },
        new()
        {
            From = "1",
            To = "2020-03-14",
            Cumulative = true,
        },
        new()
        {
            Origin = "2020-01-01",
            DateOrder = DateOrder.YearFirst,
            Sum = true,
        },
        new() { Count = "n", Year = 2020 },
        new()
        {
            Count = "n",
            Per = Period.Month,
            SeriesColumn = "place",
        },
        new()
        {
            Per = Period.Week,
            Gaps = Gaps.Accumulate,
            Sum = true,
        },
        new()
        {
            SeriesColumn = "place",
            Gaps = Gaps.Accumulate,
            Cumulative = true,
        },
        new() { Origin = "-3", Gaps = Gaps.Missing },
        new() { Year = 2021 },
        new() { HeaderRow = 2, SkipRows = [3] },
        new() { TimeColumn = "n", Delimiter = ';' },
        new() { YearColumn = "n", Encoding = "utf-16" },
    ];

    // The limit only turns a hang into a failure.
    [Fact(Timeout = 600_000)]
    public async Task DamagedFilesAreReadOrRefusedButNeverCrash()
    {
        const int Cases = 20_000;
        int read = await Task.Run(() => Enumerable.Range(0, Cases).Count(IsRead));
        Assert.InRange(read, Cases / 20, Cases - Cases / 20);
    }

    private static bool IsRead(int seed)
    {
        var random = new Random(seed);
        List<byte> bytes = [.. Samples[random.Next(Samples.Length)]];
        for (int edits = random.Next(1, 7); edits > 0; edits--)
        {
            int at = random.Next(bytes.Count + 1);
            bytes.RemoveRange(at, Math.Min(bytes.Count - at, random.Next(8) == 0 ? random.Next(60) : random.Next(3)));
            bytes.InsertRange(
                at,
                random.Next(10) == 0 ? [(byte)random.Next(256)] : Bytes(Pieces[random.Next(Pieces.Length)])
            );
        }

        try
        {
            // Most options suit only one of the samples, so half of the cases have none.
            var options = random.Next(2) == 0 ? new() : Options[random.Next(Options.Length)];
            var data = Read([.. bytes], options);
            Assert.All(data.Times.Zip(data.Times.Skip(1)), pair => Assert.True(pair.First < pair.Second));
            Assert.Equal(data.Times.Count, data.ToDataFrame().Rows.Count);
            Assert.All(data.Names, name => Assert.DoesNotContain(data[name], double.IsInfinity));
            Assert.NotEmpty(data.For(data.Names, [], true).ToString());
            return true;
        }
        catch (InputException)
        {
            return false;
        }
        catch (Exception error)
        {
            throw new InvalidOperationException($"Seed {seed} failed.", error);
        }
    }
}
