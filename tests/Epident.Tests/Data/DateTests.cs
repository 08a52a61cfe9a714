using System.Globalization;
using Epident.Data;
using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class DateTests
{
    [Theory]
    [InlineData("2020/3/7", "2020/3/14")]
    [InlineData("7/3/2020", "14/3/2020")]
    [InlineData("03/07/2020", "3/14/20")]
    [InlineData("07.03.20", "14.03.20")]
    [InlineData("20-03-07", "20-03-14")]
    [InlineData("20200307", "20200314")]
    [InlineData("43897", "43904")]
    [InlineData("7 Mar 2020", "14-MAR-20")]
    [InlineData("March 7, 2020", "Saturday, March 14th, 2020")]
    [InlineData("7. März 2020", "14 de marzo de 2020")]
    [InlineData("07MAR2020", "2020年3月14日")]
    [InlineData("2020-03-07T18:00:00", "2020-03-14T17:00:00.000Z")]
    [InlineData("2020-03-07 23:30+01:00", "3/14/2020 12:00:00 AM")]
    [InlineData("2020-W10-6", "2020-W11-6")]
    public void DatesAreReadInEveryForm(string first, string second) =>
        Assert.Equal("t,date,n¶0,2020-03-07,1¶7,2020-03-14,2", Read($"date;n¶{first};1¶{second};2").Csv());

    [Fact]
    public void AnAmbiguousOrderIsAskedFor()
    {
        const string Text = "date,n¶03/04/2020,1¶04/04/2020,2";
        Refused(() => Read(Text), "row 2", "'03/04/2020'", "--date-order", "ReadOptions.DateOrder");
        Assert.Equal([0, 1], Read(Text, new() { DateOrder = DateOrder.DayFirst }).Times);
        Assert.Equal([0, 31], Read(Text, new() { DateOrder = DateOrder.MonthFirst }).Times);
        Refused(() => Read("date,n¶13/04/2020,1¶04/14/2020,2"), "row 2", "row 3");
        Refused(() => Read("date,n¶03/04/20,1¶04/04/20,2"), "ambiguous");
    }

    [Fact]
    public void RowsThatAreNotPickedStillSettleTheOrder() =>
        Assert.Equal(
            new DateTime(2020, 4, 3),
            Read("date,place,n¶03/04/2020,a,1¶13/04/2020,b,2", new() { Where = [("place", "a")] }).Dates[0]
        );

    [Theory]
    [InlineData("week,n¶2020-W53,1¶2021-W01,2", "2021-01-03")]
    [InlineData("year_week,n¶2020-53,1¶2021-01,2", "2021-01-03")]
    [InlineData("MMWR Year,MMWR Week,n¶2020,53,1¶2021,1,2", "2021-01-02")]
    [InlineData("epiweek,n¶202053,1¶202101,2", "2021-01-02")]
    [InlineData("YEAR,WEEK,n¶2014,53,1¶2015,1,2", "2015-01-03")]
    [InlineData("YEAR,WEEK,n¶2015,53,1¶2016,1,2", "2016-01-03")]
    public void WeeksAreDatedByTheirLastDay(string text, string firstDate)
    {
        var data = Read(text);
        Assert.Equal([0, 7], data.Times);
        Assert.Equal(firstDate, Wording.Iso(data.Dates[0]));
        Assert.Equal(["n"], data.Names);
    }

    [Fact]
    public void UnnamedWeeksAreNeverGuessedSilently()
    {
        const string Text = "year,week,n¶2014,52,1¶2015,1,2";
        Refused(() => Read(Text), "row 3", "--weeks");
        Assert.Equal([0, 7], Read(Text, new() { Weeks = WeekNumbering.Iso }).Times);
        Assert.Equal([0, 14], Read(Text, new() { Weeks = WeekNumbering.Mmwr }).Times);
        Read("year,week,n¶2019,1,1¶2019,2,2").Warnings.Says("--weeks");
        Assert.Equal([0, 7], Read("a,b,n¶2019,1,1¶2019,2,2", new() { YearColumn = "a", TimeColumn = "b" }).Times);
    }

    [Fact]
    public void AWindowMayBeGivenInTheWeeksOfWeeklyData()
    {
        Assert.Equal([2], Read("epiweek,n¶202010,1¶202011,2", new() { From = "2020-W11" })["n"]);
        Refused(() => Read("date,n¶2020-03-10,1¶2020-03-11,2", new() { From = "2020-W11" }), "not a clear date");
    }

    [Fact]
    public void IsoWeeksAgreeWithTheFramework()
    {
        for (int year = 1900; year < 2100; year++)
        {
            for (int week = 1; week <= 53; week++)
            {
                DateTime? expected =
                    week <= ISOWeek.GetWeeksInYear(year) ? ISOWeek.ToDateTime(year, week, DayOfWeek.Sunday) : null;
                Assert.Equal(expected, new WrittenDate(DateForm.Week, year, week).Day(default, WeekNumbering.Iso));
            }
        }
    }

    [Theory]
    [InlineData("date,n¶2020-03-01 06:00,1¶2020-03-01 18:00,2", 0, 0.5)]
    [InlineData("date,n¶2020-03-29T00:00+01:00,1¶2020-03-29T13:00+02:00,2", 0, 0.5)]
    [InlineData("month,n¶2020-01,1¶Feb 2020,2", 0, 29)]
    [InlineData("year,month,day,n¶2020,2,28,1¶2020,3,1,2", 0, 2)]
    [InlineData("n,Time (days)¶1,2.5¶2,4", 2.5, 4)]
    [InlineData("Outbreak,¶day,count¶3,1¶4,2", 3, 4)]
    [InlineData("week,n¶3,1¶4,2", 3, 4)]
    [InlineData("date,t,n¶2020-03-01,10,1¶2020-03-02,11,2", 10, 11)]
    [InlineData("dateRep,day,month,year,n¶31/03/2020,31,3,2020,1¶01/04/2020,1,4,2020,2", 0, 1)]
    [InlineData("published,onset,n¶2021-01-01,2020-03-01,1¶2021-01-01,2020-03-04,2", 0, 3)]
    [InlineData("day,casesByReportDate¶1,43000¶2,43100", 1, 2)]
    public void TheTimeColumnIsFound(string text, double first, double second) =>
        Assert.Equal([first, second], Read(text).Times);
}
