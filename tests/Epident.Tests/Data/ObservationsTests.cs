using System.Data;
using Epident.Data;
using Microsoft.Data.Analysis;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class ObservationsTests
{
    private const string Weekly = "date,Cases,beds¶2020-03-01,1,4¶2020-03-08,2,<5¶2020-03-15,3,6";
    private static readonly DateTime March = new(2020, 3, 1);

    [Fact]
    public void TheClockStartsOneSpacingEarlierForAnIncrease()
    {
        Assert.Equal([0, 7, 14], Read(Weekly).For(["cases"], [], false).Times);
        Assert.Equal([7, 14, 21], Read(Weekly).For(["cases"], [], true).Times);
        Assert.Equal([7, 14], Read(Weekly, new() { From = "2020-03-02" }).For(["cases"], [], true).Times);
        Assert.Equal([2, 9, 16], Read(Weekly, new() { Origin = "2020-02-28" }).For(["cases"], [], true).Times);
        Assert.Equal([2, 9, 16], Read(Weekly).WithOrigin(March.AddDays(-2)).For(["cases"], [], true).Times);
        Assert.Equal([0, 1], Read("t,cases¶0,1¶1,2").For(["cases"], [], true).Times);
    }

    [Fact]
    public void WindowsKeepTheClock()
    {
        var data = Read(Weekly);
        Assert.Equal([14], data.Between(8, 20).Times);
        Assert.Equal([21], data.Between(March.AddDays(8), March.AddDays(14)).For(["cases"], [], true).Times);
        Assert.Equal([1, 2], data.Until(7)["Cases"]);
        Assert.Equal([4], data.Until(March)["beds"]);
        Refused(() => data.Until(-1), "2020-03-01 to 2020-03-15");
        Refused(() => Read("t,n¶0,1").Until(March), "no dates");
    }

    [Fact]
    public void MatchingTwiceChangesNothing()
    {
        var once = Read("date,CASES,x¶2020-03-01,-1,1¶2020-03-02,2,1", new() { Negative = NegativeCounts.Zero })
            .For(["cases", "deaths"], ["cases"], true);
        once.Warnings.Says("'deaths'");
        once.Warnings.Says("1 negative value, now zero");
        Assert.Equal(once.ToString(), once.For(["cases", "deaths"], ["cases"], true).ToString());
    }

    [Fact]
    public void ExactNamesComeFirst()
    {
        Assert.Equal("t,I¶0,2", Read("t,i,I¶0,1,2").For(["I"], [], false).Csv());
        Assert.Equal(["I"], Read("t,I¶0,2").For(["i", "I"], [], false).Names);
        Refused(() => Read("t,Cases,CASES¶0,1,2").For(["cases"], [], false), "'Cases', 'CASES'");
        Refused(() => Read("t,n¶0,1").For(["cases"], [], false), "--column 'cases=n'");
    }

    [Fact]
    public void AnUnreadableCellMattersOnlyInAUsedColumn()
    {
        var data = Read(Weekly);
        data.Warnings.Says("'<5'");
        Assert.Empty(data.For(["cases"], [], false).Warnings);
        Refused(() => data.For(["cases", "beds"], [], false), "row 3", "'<5'", "--missing");
        Refused(() => data["beds"], "row 3");
        Refused(() => Read("t,a,b¶0,1,").For(["b"], [], false), "nothing to fit");
    }

    [Fact]
    public void CountsMustBeWholeAndNotNegative()
    {
        const string Text = "t,n¶2,1.6¶1,-2¶0,3";
        Assert.Equal([3, -2, 1.6], Read(Text).For(["n"], [], false)["n"]);
        Refused(() => Read(Text).For(["n"], ["n"], false), "row 3", "negative", "--negative", "ReadOptions.Negative");
        Refused(
            () => Read(Text, new() { Negative = NegativeCounts.Zero }).For(["n"], ["n"], false),
            "row 2",
            "1.6",
            "--fractional"
        );
        Assert.Equal(
            [3, double.NaN, 2],
            Read(Text, new() { Negative = NegativeCounts.Missing, Fractional = FractionalCounts.Round })
                .For(["n"], ["n"], false)["n"]
        );
    }

    [Fact]
    public void ValuesInMemoryAreCopiedSortedAndChecked()
    {
        double[] values = [2, 1];
        var data = Observations.From([1, 0], ("a", values), ("b", [4, double.NaN]));
        values[0] = 9;
        Assert.Equal("t,a,b¶0,1,¶1,2,4", data.Csv());
        Assert.Null(data.Dates);
        Refused(() => Observations.From([0, 0], "a", values), "t = 0 is repeated");
        Refused(() => Observations.From([0], "a", values), "2 values for 1 time");
        Refused(() => Observations.From([0, double.NaN], "a", values), "index 1");
        Refused(() => Observations.From([0], "a", [double.PositiveInfinity]), "infinite");
    }

    [Fact]
    public void FramesTablesAndPairsGiveTheSameObservations()
    {
        const string Expected = "t,date,n¶0,2020-03-01,870¶2,2020-03-03,1.336";
        var data = Observations.From(
            "n",
            new Dictionary<DateTime, double> { [March] = 870, [March.AddDays(2)] = 1.336 }
        );
        using var table = new DataTable
        {
            Columns = { { "date", typeof(DateTime) }, { "n", typeof(double) } },
            Rows = { { March, 870 }, { March.AddDays(2), 1.336 } },
        };
        Assert.Equal(Expected, data.Csv());
        Assert.Equal(Expected, Observations.From(data.ToDataFrame()).Csv());
        Assert.Equal(Expected, Observations.From(table).Csv());
    }

    [Fact]
    public void EveryRouteGivesTheFilesClock()
    {
        DateTime[] dates = [March.AddHours(9), March.AddHours(34), March.AddHours(61)];
        double[] values = [double.NaN, 4, 9];
        string file = Read("date,n¶2020-03-01 09:00,¶2020-03-02 10:00,4¶2020-03-03 13:00,9").Csv();
        var frame = new DataFrame(new DateTimeDataFrameColumn("date", dates), new DoubleDataFrameColumn("n", values));
        Assert.Equal("t,date,n¶0,2020-03-01,¶1,2020-03-02,4¶2,2020-03-03,9", file);
        Assert.Equal(file, Observations.From(frame).Csv());
        Assert.Equal(file, Observations.From(dates, "n", values).Csv());
        Assert.Equal(
            file,
            Observations.From("n", new Deedle.Series<DateTime, double>(dates, values).Observations).Csv()
        );
        Assert.Equal([0, 0.5], Observations.From([March, March.AddHours(12)], "n", [1, 2]).Times);
    }

    [Fact]
    public void TheSummaryShowsSpanAndRanges() =>
        Assert.Equal(
            "2 times, t = 0 to t = 1\n  n: 3 to 3, 1 missing",
            Observations.From([0, 1], "n", [3, double.NaN]).ToString()
        );

    [Fact]
    public void WrittenCsvIsExactAndKeepsTextAsText()
    {
        using var text = new StringWriter();
        CsvText.Write(
            text,
            new DataFrame(
                new StringDataFrameColumn("=name", ["=1+1", "a,\"b\"", "-x", null]),
                new DoubleDataFrameColumn("x", [0.1 + 0.2, -1e-300, double.NaN, double.NegativeInfinity])
            )
        );
        Assert.Equal("'=name,x\n'=1+1,0.30000000000000004\n\"a,\"\"b\"\"\",-1E-300\n'-x,\n,-Inf\n", text.ToString());
    }
}
