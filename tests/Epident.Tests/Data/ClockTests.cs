using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class ClockTests
{
    private static string Times(string header, IEnumerable<double> times) =>
        $"{header},n¶" + string.Join('¶', times.Select(time => FormattableString.Invariant($"{time},5")));

    private static IEnumerable<double> Range(double first, double last) => Epident.Times.Range(first, last);

    [Fact]
    public void CalendarYearsNeedAnOrigin()
    {
        var model = Case.Model("calendar-years");
        Refused(() => model.Fit(Case.Data("calendar-years")), "clock", "calendar year", "--origin 1990");
        var fit = model.Fit(Case.Data("calendar-years", new() { Origin = "1990" }));
        Assert.Equal(0.60214, fit["beta"], 1e-5);
        Assert.Equal(0.10081, fit["gamma"], 1e-5);
        Assert.Equal(98.63, fit["I0"], 0.01);
        Assert.Empty(fit.Data.Doubts);
    }

    [Fact]
    public void NegativeTimesAreToldTheOriginThatWorks()
    {
        var model = Case.Model("negative-times");
        Refused(() => model.Fit(Case.Data("negative-times")), "--origin -31");
        var fit = model.Fit(Case.Data("negative-times", new() { Origin = "-31" }));
        Assert.Equal(32.090, fit["tl"], 1e-3);
        Assert.Equal(0.63188, fit["b1"], 1e-5);
        Assert.Equal(0.12974, fit["b2"], 1e-5);
    }

    [Fact]
    public void RowsBeforeADatedOriginAreNamed() =>
        Refused(
            () => Read("date,n¶2020-03-01,1¶2020-03-02,2", new() { Origin = "2020-03-02" }).For(["n"], [], true),
            "--origin 2020-02-29",
            "--from"
        );

    [Theory]
    [InlineData("day", 1, 14, false)]
    [InlineData("day", 20, 60, false)]
    [InlineData("day", 35, 60, false)]
    [InlineData("week", 40, 52, true)]
    [InlineData("day", 200, 260, true)]
    [InlineData("day", 1825, 1900, true)]
    public void AStartFarFromZeroIsADoubtUntilAnOriginIsGiven(string header, double first, double last, bool isFar)
    {
        string text = Times(header, Range(first, last));
        var matched = Read(text).For(["n"], [], false);
        Assert.Equal(isFar, matched.Doubts.Any(doubt => doubt.Contains("--origin")));
        Assert.Equal(matched.Warnings, matched.Doubts);
        Assert.Empty(Read(text, new() { Origin = "0" }).For(["n"], [], false).Warnings);
    }

    [Fact]
    public void AMistypedOriginIsWarnedOf()
    {
        const string Text = "date,n¶2020-03-01,1¶2020-03-02,2¶2020-03-03,3";
        Read(Text, new() { Origin = "2002-03-01" }).Warnings.Says("far from zero");
        Assert.Empty(Read(Text, new() { Origin = "2020-02-20" }).Warnings);
    }

    [Fact]
    public void AWindowOfDataThatStartAtZeroIsNoDoubt()
    {
        string text = Times("t", Range(0, 300));
        Assert.Empty(Read(text, new() { From = "280" }).For(["n"], [], false).Doubts);
        Assert.Empty(Read(text).Between(280, 300).For(["n"], [], false).Doubts);
    }

    [Fact]
    public void AWindowIsGivenInTheFilesOwnTimes() =>
        Assert.Equal(
            [5, 6],
            Read(
                Times("year", Range(1990, 1999)),
                new()
                {
                    Origin = "1990",
                    From = "1995",
                    To = "1996",
                }
            ).Times
        );

    [Fact]
    public void TimesInMemoryTakeAnOriginToo()
    {
        var data = Observations.From([1961, 1961.019, 1961.038], "n", [1, 2, 3]);
        Refused(() => data.For(["n"], [], false), "WithOrigin");
        Assert.Equal([0, 0.019, 0.038], data.WithOrigin(1961).For(["n"], [], false).Times);
        Assert.Equal([1, 1.019, 1.038], data.WithOrigin(1961).WithOrigin(1960).Times);
        Refused(() => Read("date,n¶2020-03-01,1").WithOrigin(3), "dated");
        Refused(() => Read(Times("day", Range(43900, 43930))).For(["n"], [], false), "--origin 43900");
    }
}
