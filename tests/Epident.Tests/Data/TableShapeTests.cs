using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class TableShapeTests
{
    private const string Cases =
        "Ward list¶name,onset,sex¶a,unknown,F¶b,2022-05-09 14:00,M¶c,2022-05-04 08:30,F¶d,2022-05-04 09:00,f¶e,,M";
    private static readonly ReadOptions Counting = new() { Count = "n", Missing = ["unknown"] };

    /// <summary>Ten a day from Thursday 2022-04-28, but for the days left out.</summary>
    private static string Daily(int days, params int[] absent) =>
        "date,n¶"
        + string.Join(
            '¶',
            Enumerable
                .Range(0, days)
                .Except(absent)
                .Select(day => $"{new DateTime(2022, 4, 28).AddDays(day):yyyy-MM-dd},10")
        );

    private static string Advice(string text) => Assert.Throws<InputException>(() => Read(text)).Message;

    [Theory]
    [InlineData("t   n¶ 0\t 1.5¶10   NA¶¶20  300")]
    [InlineData("# made by a script¶# t n¶0 1.5¶10 NaN¶20 300")]
    [InlineData("t n¶0 1,5¶10 NA¶20 300")]
    [InlineData("  t   n¶1 0 1.5¶2 10 NA¶3 20 300")]
    [InlineData("\"t\",\"n\"¶\"4\",0,1.5¶\"9\",10,NA¶\"11\",20,300")]
    [InlineData("""{"meta":{"v":1},"data":[{"t":0,"n":1.5},{"t":10},{"n":"300","t":20}]}""")]
    [InlineData("""{"t":0,"n":1.5}¶{"t":10,"n":null}¶{"t":20,"n":3e2}¶""")]
    [InlineData("""// saved today¶[["t","n"],[0,1.5],[10,null],[20,300]]""")]
    [InlineData("""{"t":{"0":0,"1":10,"2":20},"n":{"0":1.5,"1":null,"2":300}}""")]
    [InlineData("""{"t":[0,10,20],"n":[1.5,null,300]}""")]
    public void OtherFormatsGiveTheSameObservations(string text) =>
        Assert.Equal("t,n¶0,1.5¶10,¶20,300", Read(text).Csv());

    [Theory]
    [InlineData("t a b¶0 1 2¶1   3", "spaces do not show which")]
    [InlineData("day new cases¶0 1¶1 3", "quotation marks")]
    [InlineData("week,n¶Week 1,1¶Week 2,2", "'Week 1' under 'week'")]
    [InlineData("date,n¶0330,1¶0331,2¶0401,3¶0402,4", "jumps from 331 to 401")]
    [InlineData("week,n¶22.51,1¶22.52,2¶23.01,3¶23.02,4", "jumps from 22.52 to 23.01")]
    [InlineData("No,visit,n¶1,0,4¶2,3,9¶3,10,5", "--time-column")]
    [InlineData("4,0¶9,1¶5,2", "does not run in order")]
    [InlineData("t,x¶1,1,5¶2,2,5", "there are 3 cells")]
    [InlineData("""[{"t":0,"n":1},¶{"t":1""", "line 2")]
    [InlineData("""[{"t":0,"n":1,"n":2}]""", "twice")]
    [InlineData("""{"t":[0,1],"n":[1]}""", "has 1")]
    [InlineData("""{"error":"not found"}""", "no list of records")]
    public void WhatCouldBeMisreadIsRefused(string text, string words) => Refused(() => Read(text), words);

    [Fact]
    public void ATableWithoutAHeaderFeedsTheOnlyObservable()
    {
        Assert.Equal([4, 9], Read("0,4¶1,9").For(["cases"], [], false)["cases"]);
        Assert.Equal("t,date,value¶0,2020-03-01,¶1,2020-03-02,9", Read("2020-03-01;¶2020-03-02;9").Csv());
        Assert.Equal(["column 2", "column 3"], Read("0 4 1¶1 9 2").Names);
        Read("4 0¶9 1¶30 2").Doubts.Says("--time-column");
    }

    [Fact]
    public void ALineListNeedsNoNumbersAndNoOrder()
    {
        Refused(() => Read(Cases, new() { Count = "n" }), "row 3", "--missing 'unknown'");
        var data = Read(Cases, Counting);
        Assert.Equal([2, 0, 0, 0, 0, 1], data["n"]);
        data.Warnings.Says("2 of 5 rows");
        Assert.Equal(
            new DateTime(2022, 5, 2),
            Read("onset¶44683¶44685", Counting with { TimeColumn = "onset" }).Dates[0]
        );
        Assert.Equal([2, 0, 1], Read("onset¶2 May 2022¶4 May 2022¶2 May 2022", Counting)["n"]);
        Assert.Equal("t,n¶1,1¶2,0¶3,2", Read("id,day¶1,3¶2,1¶3,2.5", Counting).Csv());
    }

    [Fact]
    public void ALineListIsCountedByPeriodAndLabel()
    {
        Assert.Equal("t,date,n¶0,2022-05-08,2¶7,2022-05-15,1", Read(Cases, Counting with { Per = Period.Week }).Csv());
        Assert.Equal(
            "t,date,n[F],n[M]¶0,2022-05-07,2,0¶7,2022-05-14,0,1",
            Read(Cases, Counting with { Per = Period.Week, Weeks = WeekNumbering.Mmwr, SeriesColumn = "sex" }).Csv()
        );
        var monthly = Read(Cases, Counting with { Per = Period.Month }).For(["n"], [], true);
        Assert.Equal("t,date,n¶31,2022-05-31,3", monthly.Csv());
    }

    [Fact]
    public void AMistypedYearInALineListIsADoubt() =>
        Read("onset¶2022-05-02¶2022-05-03¶2020-05-04", Counting).Doubts.Says("row 4");

    [Fact]
    public void OnlyWholePeriodsHaveTotals()
    {
        var weekly = new ReadOptions { Per = Period.Week };
        var data = Read(Daily(20), weekly);
        Assert.Equal("t,date,n¶0,2022-05-01,¶7,2022-05-08,70¶14,2022-05-15,70¶21,2022-05-22,", data.Csv());
        data.Warnings.Says("2 weeks that its rows cover only in part");
        Read(Daily(20, 6), weekly).Warnings.Says("--gaps accumulate");
        Assert.Equal([double.NaN, 60, 70, double.NaN], Read(Daily(20, 6), weekly with { Gaps = Gaps.Accumulate })["n"]);
        Assert.Equal(
            [310],
            Read(
                Daily(40),
                new()
                {
                    Per = Period.Month,
                    From = "2022-05-01",
                    To = "2022-05-31",
                }
            )["n"]
        );
        Assert.Equal([10, 17], Read(Daily(11), weekly with { Origin = "2022-04-21" }).Times);
        Refused(() => Read("date,n¶2022-05-01,1¶2022-05-08,2", new() { Per = Period.Month }), "7 days apart");
    }

    [Fact]
    public void ALongTableMayLackRowsAndHaveSeveralValues()
    {
        const string Text = "t,age,cases,deaths¶0,child,1,0¶0,old,5,2¶1,old,7,3";
        var options = new ReadOptions { SeriesColumn = "age" };
        Assert.Equal(
            "t,cases[child],cases[old],deaths[child],deaths[old]¶0,1,5,0,2¶1,,7,,3",
            Read(Text, options).Csv()
        );
        Assert.Equal([2, 3], Read(Text, options with { Columns = [("d", "deaths[old]")] })["d"]);
        Assert.Equal(
            ["a", "b"],
            Read("place,2020-03-01,2020-03-02¶a,1,2¶b,3,4", new() { SeriesColumn = "place" }).Names
        );
    }

    [Theory]
    [InlineData("t,place,n¶0,a,30¶0,b,12¶0,c,5¶0,X,48¶1,a,45¶1,b,20¶1,c,9¶1,X,74", true)]
    [InlineData("t,code,n¶0,1,30¶0,2,12¶0,9,42¶1,1,45¶1,2,20¶1,9,65", true)]
    [InlineData("t,place,n¶0,a1,1¶0,a2,2¶0,b1,3¶0,b2,4¶0,a,3¶0,b,7¶0,X,10", true)]
    [InlineData("t,place,sex,n¶0,a,F,1¶0,a,M,2¶0,a,T,3¶0,b,F,4¶0,b,M,5¶0,b,T,9", true)]
    [InlineData("t,place,n¶0,a,30¶0,b,12¶0,c,42¶1,a,45¶1,b,20¶1,c,50", false)]
    [InlineData("t,place,n¶0,a,5¶0,b,5¶0,c,5¶1,a,6¶1,b,6¶1,c,6", false)]
    public void ATotalIsFoundByItsNumbers(string text, bool hasTotal)
    {
        Assert.Equal(hasTotal, Read(text, new() { Sum = true }).For(["n"], [], false).Doubts.Count > 0);
        Assert.Equal(hasTotal, !Advice(text).Contains("--sum"));
    }

    [Theory]
    [InlineData("date,kind,n¶2020-03-01,Confirmed,5¶2020-03-01,Deaths,1", "--series-column")]
    [InlineData("week,season,n¶1,2021/22,5¶1,2022/23,1", "--where")]
    [InlineData("t,place,rate¶0,a,0.5¶0,b,0.25", "--where")]
    [InlineData("date,age,sex¶2020-03-01,30,F¶2020-03-01,41,M", "--count")]
    [InlineData("name,date¶a,2020-03-01¶b,2020-03-01", "--count")]
    [InlineData("t,n¶0,1¶1,2¶2,3¶2,3¶3,5¶4,6¶5,7", "--skip-row 5")]
    public void RowsThatAreNoPartsAreNotOfferedASum(string text, string option)
    {
        Assert.Contains(option, Advice(text));
        Assert.DoesNotContain("--sum", Advice(text));
    }

    [Fact]
    public void RowsThatAreLeftOutTakeNoMemory()
    {
        var rows = Enumerable
            .Range(0, 300_000)
            .Select(i => $"{i / 1000},place {i % 1000},{i},some more text in each row");
        byte[] file = Bytes("t,place,n,note¶" + string.Join('¶', rows));
        long before = GC.GetAllocatedBytesForCurrentThread();
        var data = Read(file, new() { Where = [("place", "place 7")] });
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.Equal(299_007, data["n"][^1]);
        Assert.InRange(allocated, 0, file.Length);
    }
}
