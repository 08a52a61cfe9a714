using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

/// <summary>The made-up files under Cases/Files, each of a kind that invites a silent misreading.</summary>
public class AwkwardFileTests
{
    private static Observations File(string name, ReadOptions options = null) =>
        Observations.Read(Path.Combine(AppContext.BaseDirectory, "Cases", "Files", name), options);

    [Theory]
    [InlineData("year-month-date.csv", "2021-03-29 to 2021-04-03")]
    [InlineData("year-month.csv", "2022-11-30 to 2023-02-28")]
    [InlineData("yearweek-under-SE.csv", "2022-12-17 to 2023-01-21")]
    [InlineData("yyyymm.csv", "2022-11-30 to 2023-02-28")]
    [InlineData("yyyymmdd-other-header.csv", "2021-03-29 to 2021-04-02")]
    [InlineData("epoch-milliseconds.csv", "2021-03-29 to 2021-03-31")]
    [InlineData("iso-epi-week.csv", "2026-01-04 to 2026-01-18")]
    [InlineData("serials-1904.xlsx", "2020-03-01 to 2020-03-05")]
    [InlineData("cjk-date-format.xlsx", "2020-03-01 to 2020-03-05")]
    [InlineData("records.json", "2021-03-01 to 2021-03-03")]
    public void DatesNeedNoOption(string name, string span)
    {
        var data = File(name);
        Assert.Contains(span, data.Span);
        Assert.Single(data.Names);
        Assert.Empty(data.Doubts);
    }

    [Fact]
    public void NamingTheTimeColumnGivesTheSameDates()
    {
        Assert.Equal(
            File("year-month-date.csv").Csv(),
            File("year-month-date.csv", new() { TimeColumn = "date" }).Csv()
        );
        Assert.Equal(
            File("year-month.csv").Csv(),
            File("year-month.csv", new() { YearColumn = "year", TimeColumn = "month" }).Csv()
        );
        var weeks = File("yearweek-under-SE.csv", new() { TimeColumn = "SE", Weeks = WeekNumbering.Mmwr });
        Assert.Contains("2022-12-17 to 2023-01-21", weeks.Span);
        Assert.Empty(weeks.Warnings);
    }

    [Theory]
    [InlineData("r-row-names.csv", "t,cases¶0,4¶3,9¶10,15")]
    [InlineData("space-separated.txt", "t,cases¶0,4¶1,9¶2,15")]
    [InlineData("r-write-table.txt", "t,cases¶0,4¶7,9¶14,15¶21,11")]
    [InlineData("aligned-no-header.txt", "t,value¶0,3¶1,8¶2,17¶3,36")]
    [InlineData("one-csv.zip", "t,date,cases¶0,2021-03-01,3¶1,2021-03-02,8")]
    public void TablesNeedNoOption(string name, string csv)
    {
        var data = File(name);
        Assert.Equal(csv, data.Csv());
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("flu-season-weeks.csv", 2022, "2022-12-10 to 2023-01-28", 12)]
    [InlineData("monthname-day.csv", 2021, "2021-03-29 to 2021-04-03", 4)]
    [InlineData("no-year.csv", 2020, "2020-03-29 to 2020-04-01", 4)]
    public void AMissingYearIsAskedFor(string name, int year, string span, double first)
    {
        Refused(() => File(name), "--year", "ReadOptions.Year");
        var data = File(name, new() { Year = year });
        Assert.Contains(span, data.Span);
        Assert.Equal(first, data[data.Names.Single()][0]);
    }

    [Fact]
    public void ATotalAmongItsPartsIsADoubt()
    {
        File("national-row.csv", new() { Sum = true }).For(["value"], [], false).Doubts.Says("'US'");
        Assert.DoesNotContain("--sum", Assert.Throws<InputException>(() => File("national-row.csv")).Message);
        var parts = File("national-row.csv", new() { Sum = true, Where = [("location", "01"), ("location", "02")] });
        Assert.Equal([42, 65, 94], parts["value"]);
        Assert.Empty(parts.Warnings);
    }

    [Fact]
    public void FormulasWithoutValuesAreNamed() =>
        Refused(() => File("formula-without-value.xlsx"), "formula", "B4, B5");

    [Fact]
    public void ALineListIsCounted()
    {
        string advice = Assert.Throws<InputException>(() => File("line-list.csv")).Message;
        Assert.Contains("--count", advice);
        Assert.DoesNotContain("--sum", advice);

        var options = new ReadOptions { Count = "cases", TimeColumn = "onset" };
        Assert.Equal([1, 0, 2, 3, 0, 1], File("line-list.csv", options)["cases"]);
        Assert.Equal(new DateTime(2022, 5, 2), File("line-list.csv", options).Dates[0]);
        Assert.Equal([1, 2, 1], File("line-list-na.csv", options)["cases"]);
        File("line-list-na.csv", options).Warnings.Says("undated under 'onset': row 4, row 6");
    }

    [Fact]
    public void ALongTableGivesASeriesForEachLabel()
    {
        string advice = Assert.Throws<InputException>(() => File("long-format.csv")).Message;
        Assert.Contains("--series-column 'variable'", advice);
        Assert.DoesNotContain("--sum", advice);

        var data = File("long-format.csv", new() { SeriesColumn = "variable" });
        Assert.Equal([30, 44, 58], data["cases"]);
        Assert.Equal([1, 0, 2], data["deaths"]);
    }

    [Fact]
    public void DecimalYearsCountFromTheirOrigin() =>
        Assert.Equal([0, 0.019, 0.038], File("decimal-years.csv", new() { Origin = "1961" }).Times.Take(3));

    [Fact]
    public void AnUnknownCodePageIsAskedFor()
    {
        Refused(() => File("gbk.csv"), "--encoding");
        Assert.Contains("2021-03-29 to 2021-03-31", File("gbk.csv", new() { Encoding = "gbk" }).Span);
    }
}
