using Epident.Data;

namespace Epident.Tests.Data;

/// <summary>Files as their publishers wrote them. The expected figures come from reading them with Python's csv module.</summary>
public class PublishedFileTests
{
    private static readonly string Shared = Environment.GetEnvironmentVariable("EPIDENT_SHARED");

    [NeedsPublishedFiles]
    [InlineData("outbreaks/covid_mexico_2020_deaths.csv", "daily_deaths", 345, "2020-01-22", 125807)]
    [InlineData("outbreaks/covid_mumbai_2020.csv", "Tested", 104, "2020-04-26", 27429136)]
    [InlineData("outbreaks/ebola_westafrica_2014_althaus.csv", "Nigeria_Death", 58, "2014-03-22", 28)]
    [InlineData("outbreaks/influenza_england_1978_school.csv", "convalescent", 14, "1978-01-22", 937)]
    [InlineData("outbreaks/influenza_sanfrancisco_1918.csv", "cases", 63, null, 28310)]
    [InlineData("outbreaks/plague_eyam_1666.csv", "R", 8, null, 726)]
    [InlineData("downloads/ukhsa_deaths_newest_first.csv", "cumDeaths28DaysByDeathDate", 335, "2020-02-29", 14262117)]
    public void FilesOfOnePlaceNeedNoOptions(string file, string name, int count, string start, double total)
    {
        var data = Read(file, new());
        Assert.Equal((count, start, total), Summary(data, name));
        Assert.Empty(data.Warnings);
    }

    [NeedsPublishedFiles]
    [InlineData(
        "downloads/rki_deaths_isoweek.csv",
        "Region_Name",
        "Thüringen",
        false,
        "Todesfaelle",
        336,
        "2020-03-15",
        9173
    )]
    [InlineData(
        "downloads/jhu_deaths_global_wide.csv",
        "Country/Region",
        "Canada",
        true,
        "value",
        188,
        "2020-01-22",
        8945
    )]
    [InlineData(
        "downloads/jhu_deaths_wide_mixed_dates.csv",
        "Country/Region",
        "Canada",
        true,
        "value",
        795,
        "2020-01-22",
        37476
    )]
    public void FilesOfManyPlacesNeedOnePicked(
        string file,
        string header,
        string place,
        bool cumulative,
        string name,
        int count,
        string start,
        double total
    )
    {
        Fixture.Refused(() => Read(file, new()), "row 3", "--where");
        Assert.Equal(
            (count, start, total),
            Summary(
                Read(
                    file,
                    new()
                    {
                        Where = [(header, place)],
                        Sum = true,
                        Cumulative = cumulative,
                    }
                ),
                name
            )
        );
    }

    [NeedsPublishedFiles]
    [InlineData(
        "petab/benchmarks/Okuonghae_ChaosSolitonsFractals2020/measurementData_Okuonghae_ChaosSolitonsFractals2020.tsv",
        "observable_Cumulative",
        46,
        13482
    )]
    public void LongTablesNeedTheirSeriesColumn(string file, string name, int count, double total)
    {
        Fixture.Refused(() => Read(file, new()), "--series-column 'observableId'");
        Assert.Equal((count, null, total), Summary(Read(file, new() { SeriesColumn = "observableId" }), name));
    }

    private static Observations Read(string file, ReadOptions options) =>
        Observations.Read(Path.Combine(Shared, "data", file), options);

    private static (int, string, double) Summary(Observations data, string name) =>
        (
            data.Times.Count,
            data.Dates is null ? null : Wording.Iso(data.Dates[0]),
            data[name].Where(double.IsFinite).Sum()
        );

    internal sealed class NeedsPublishedFilesAttribute : TheoryAttribute
    {
        public NeedsPublishedFilesAttribute() =>
            Skip = string.IsNullOrEmpty(Shared)
                ? "EPIDENT_SHARED does not name the folder of published data files."
                : null;
    }
}
