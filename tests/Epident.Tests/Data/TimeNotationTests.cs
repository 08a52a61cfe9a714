using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class TimeNotationTests
{
    /// <summary>A file with these times under a header, and a column n.</summary>
    private static string File(string header, string times) =>
        $"{header},n¶" + string.Join('¶', times.Split(';').Select((time, i) => $"{time},{i + 11}"));

    [Theory]
    [InlineData("timestamp", "1616976000;1617062400", "2021-03-29 to 2021-03-30")]
    [InlineData("when", "1616976000000;1617062400000", "2021-03-29 to 2021-03-30")]
    [InlineData("t", "1.616976e18;1.6170624e18", "2021-03-29 to 2021-03-30")]
    [InlineData("day", "20210331;20210401", "2021-03-31 to 2021-04-01")]
    [InlineData("date", "31032021;1042021", "2021-03-31 to 2021-04-01")]
    [InlineData("period", "202211;202212;202301", "2022-11-30 to 2023-01-31")]
    [InlineData("time", "202251;202252;202301", "2022-12-24 to 2023-01-07")]
    [InlineData("time", "2022.51;2022.52;2023.01", "2022-12-24 to 2023-01-07")]
    [InlineData("time", "2022.11;2022.12;2023.01", "2022-11-30 to 2023-01-31")]
    [InlineData("period", "2022-51;2022-52;2023-01", "2022-12-24 to 2023-01-07")]
    [InlineData("period", "2022M12;2023M01", "2022-12-31 to 2023-01-31")]
    [InlineData("period", "2022-Q4;2023-Q1", "2022-12-31 to 2023-03-31")]
    [InlineData("month", "Nov-22;Dec-22;Jan-23", "2022-11-30 to 2023-01-31")]
    [InlineData("year,month", "2022,Dec;2023,Jan", "2022-12-31 to 2023-01-31")]
    [InlineData("year,quarter", "2022,Q4;2023,Q1", "2022-12-31 to 2023-03-31")]
    [InlineData("Day,Month,Year", "31,December,2022;1,January,2023", "2022-12-31 to 2023-01-01")]
    [InlineData("year,day", "2022,364;2022,365;2023,1", "2022-12-30 to 2023-01-01")]
    [InlineData("month,day", "Mar,30;Mar,31;Apr,32;Apr,33", "t = 30 to t = 33")]
    [InlineData("date,time", "2020-03-01,08:00;2020-03-01,20:00", "t = 0 to 0.5")]
    [InlineData("month,day", "March,4;March,5", "t = 4 to t = 5")]
    [InlineData("t", "5;6;7;8;9;0;1;2;3;4", "t = 0 to t = 9")]
    [InlineData("day", "1;10;11;12;2;3;4", "t = 1 to t = 12")]
    [InlineData("time", "1961.25;1961.5;1961.75;1962", "t = 1961.25 to t = 1962")]
    [InlineData("day,label", "1,set 1;2,set 2", "t = 1 to t = 2")]
    [InlineData("epi week", "2026-W01;2026-W02", "2026-01-04 to 2026-01-11")]
    [InlineData("MMWR week", "202601;202602", "2026-01-10 to 2026-01-17")]
    public void TheTimeIsReadAsItIsMeant(string header, string times, string span) =>
        Assert.Contains(span, Read(File(header, times)).Span);

    [Theory]
    [InlineData("date", "30 Dec;31 Dec;1 Jan", "2021-12-30 to 2022-01-01")]
    [InlineData("date", "Jan 1;Dec 31;Dec 30", "2021-12-30 to 2022-01-01")]
    [InlineData("date", "1 Jan;30 Dec;2 Jan;31 Dec", "2021-12-30 to 2022-01-02")]
    [InlineData("date", "31/12;01/01", "2021-12-31 to 2022-01-01")]
    [InlineData("when", "3月31日;4月1日", "2021-03-31 to 2021-04-01")]
    [InlineData("month", "11;12;1;2", "2021-11-30 to 2022-02-28")]
    [InlineData("month", "Jan;May;Sep;Jan;May", "2021-01-31 to 2022-05-31")]
    [InlineData("month,day", "12,30;12,31;1,1", "2021-12-30 to 2022-01-01")]
    [InlineData("day", "364;365;1", "2021-12-30 to 2022-01-01")]
    [InlineData("week", "2;1;52;51", "2021-12-25 to 2022-01-15")]
    public void TimesWithoutAYearAreAskedForItAndPassNewYear(string header, string times, string span)
    {
        Refused(() => Read(File(header, times)), "--year");
        Assert.Contains(span, Read(File(header, times), new() { Year = 2021 }).Span);
    }

    [Theory]
    [InlineData("day", "29;30;31;1;2")]
    [InlineData("hour", "12;18;0;6")]
    [InlineData("t", "45;46;47;2;3")]
    public void OtherTimesThatGoRoundAreRefusedWithoutAFalseCure(string header, string times)
    {
        string message = Assert.Throws<InputException>(() => Read(File(header, times))).Message;
        Assert.Contains("goes round", message);
        Assert.DoesNotContain("--", message);
        Refused(() => Read(File(header, times), new() { Year = 2021 }));
    }

    [Fact]
    public void TwoYearsOfWeeksAreNeverSummed()
    {
        string text = File("week", string.Join(';', Enumerable.Range(0, 60).Select(week => week % 52 + 1)));
        Refused(() => Read(text), "goes round from 52 to 1", "--year");
        Refused(() => Read(text, new() { Sum = true }), "goes round");
        Assert.Equal(59 * 7, Read(text, new() { Year = 2021 }).Times[^1]);
    }

    [Fact]
    public void AnUnclearCodeIsAskedFor()
    {
        string weeksOrMonths = File("period", "202201;202202;202203");
        Refused(() => Read(weeksOrMonths), "--weeks", "'month'");
        Assert.Equal([0, 7, 14], Read(weeksOrMonths, new() { Weeks = WeekNumbering.Iso }).Times);

        string days = File("date", "210330;210331;210401");
        Refused(() => Read(days), "--date-order");
        Assert.Contains("2021-03-30 to 2021-04-01", Read(days, new() { DateOrder = DateOrder.YearFirst }).Span);
    }

    [Fact]
    public void AHeaderAtOddsWithTheNotationIsADoubt()
    {
        string text = File("MMWR week", "2026-W01;2026-W02");
        Read(text).Doubts.Says("--weeks");
        Assert.Empty(Read(text, new() { Weeks = WeekNumbering.Mmwr }).Warnings);
    }

    [Fact]
    public void RowNumbersAreTheTimeOnlyForWantOfAnother()
    {
        Refused(() => Read(",visit,n¶0,0,4¶1,3,9¶2,10,5"), "--time-column");
        Assert.Equal("t,n¶0,4¶7,9¶14,5", Read(",visit,n¶0,0,4¶1,7,9¶2,14,5").Csv());
        Read(",n¶0,4¶1,9¶2,30").Doubts.Says("row numbers");
        Assert.Empty(Read(",n¶0,4¶1,9¶2,30", new() { TimeColumn = "column 1" }).Warnings);
    }
}
