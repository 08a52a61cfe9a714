using static Epident.Tests.Data.Fixture;

namespace Epident.Tests.Data;

public class GapTests
{
    private static readonly DateTime Monday = new(2022, 1, 3);
    private static readonly ReadOptions Accumulate = new() { Gaps = Gaps.Accumulate };

    // C grows by a a day, so a count is a times the days that it covers.
    private static readonly Model Steady = Model.Parse(
        "param a = 50\nC' = a\nC(0) = 0\nobserve n = increase(C) ~ poisson"
    );

    /// <summary>Four weeks of 100 cases a day, of which Monday reports three days. A null weekend has no rows.</summary>
    private static string Weekdays(string weekend)
    {
        var days = Enumerable.Range(1, 28).Select(day => Monday.AddDays(day));
        string Cell(DateTime day) =>
            day.DayOfWeek switch
            {
                DayOfWeek.Saturday or DayOfWeek.Sunday => weekend,
                DayOfWeek.Monday => "300",
                _ => "100",
            };
        return "date,n¶"
            + string.Join('¶', days.Where(day => Cell(day) is not null).Select(day => $"{day:yyyy-MM-dd},{Cell(day)}"));
    }

    [Fact]
    public void WeekdayReportsGiveTheReportingRate()
    {
        var model = Case.Model("weekday-reports").Observe("cases = rho*increase(C) ~ poisson");
        var options = new ReadOptions { Origin = "2022-01-03" };
        model.Fit(Case.Data("weekday-reports", options)).Data.Doubts.Says("--gaps");

        var fit = model.Fit(Case.Data("weekday-reports", options with { Gaps = Gaps.Accumulate }));
        var interval = fit.Profile("rho")["rho"].Interval;
        Assert.Empty(fit.Data.Doubts);
        Assert.Equal(0.10009, fit["rho"], 1e-5);
        Assert.Equal(0.09730, interval.Low, 2e-5);
        Assert.Equal(0.10295, interval.High, 2e-5);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("0")]
    public void ASkippedWeekendIsADoubtThatEitherAnswerSettles(string weekend)
    {
        string text = Weekdays(weekend);
        Read(text).For(["n"], [], true).Doubts.Says("--gaps");
        Assert.Empty(Read(text).For(["n"], [], false).Doubts);

        var accumulated = Steady.Fit(Read(text, Accumulate));
        Assert.Empty(accumulated.Data.Doubts);
        Assert.Equal(100, accumulated["a"], 1e-3);

        var missing = Steady.Fit(Read(text, new() { Gaps = Gaps.Missing }));
        Assert.Empty(missing.Data.Doubts);
        Assert.Equal(140, missing["a"], 1e-3);
    }

    [Fact]
    public void SeriesThatShareAnIncreaseKeepTheirOwnWindows()
    {
        var model = Steady.Observe("n = increase(C) ~ poisson", "m = increase(C)/2 ~ poisson");
        var fit = model.Fit(Read("t,n,m¶1,100,50¶2,,50¶3,200,¶4,100,¶5,100,150", Accumulate));
        Assert.Equal(100, fit["a"], 1e-3);
        Assert.Equal([100, 100, 200, 100, 100], fit.Fitted["n"].Select(value => Math.Round(value)));
        Assert.Equal([50, 50, 50, 50, 150], fit.Fitted["m"].Select(value => Math.Round(value)));
    }

    [Fact]
    public void AValueThatWasDroppedIsNotInTheNextCount()
    {
        var mended = Read("t,n¶1,100¶2,-5¶3,100", Accumulate with { Negative = NegativeCounts.Missing });
        Assert.Equal(100, Steady.Fit(mended)["a"], 1e-3);
        var summed = Read(
            "t,p,n¶1,a,60¶1,b,40¶2,a,¶2,b,40¶3,a,120¶3,b,40¶4,a,60¶4,b,40",
            Accumulate with
            {
                Sum = true,
            }
        );
        Assert.Equal(100, Steady.Fit(summed)["a"], 1e-3);
    }

    [Fact]
    public void AFixedWindowRaisesNoDoubt() =>
        Assert.Empty(Steady.Observe("n = increase(C, 1) ~ poisson").Fit(Read(Weekdays(null))).Data.Doubts);

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    public void TheFirstCountOfAWindowKeepsWhatItCovers(string weekend)
    {
        var fit = Steady.Fit(Read(Weekdays(weekend), Accumulate with { From = "2022-01-10" }));
        Assert.Equal(3, fit.Data.Times[0]);
        Assert.Equal(100, fit["a"], 1e-3);
        Assert.Equal(100, Steady.Fit(Read(Weekdays(weekend)).WithGaps(Gaps.Accumulate).Between(6, 20))["a"], 1e-3);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    public void EveryMethodUsesTheSameWindows(string weekend)
    {
        // The counts total 2800 in 28 days, so a is 100 with a standard error of 1.9. One day for Monday would give 140.
        var fit = Steady.Fit(Read(Weekdays(weekend), Accumulate));
        int monday = fit.Data.Dates.ToList().IndexOf(Monday.AddDays(7));
        var bootstrap = fit.Bootstrap(replicates: 64);
        var row = Steady.Check(Read(Weekdays(weekend), Accumulate))["a"];
        Assert.Equal(300, fit.Fitted["n"][monday], 1e-2);
        Assert.Equal(100 / Math.Sqrt(2800), row.StandardError, 1e-3);
        Assert.Equal(100 / Math.Sqrt(2800), fit.Model.Fisher(fit.Data.Times).StandardErrors["a"], 1e-3);
        Assert.Equal(Finding.Trustworthy, row.Finding);
        Assert.InRange(bootstrap.Quantile("a", 0.5), 98, 102);
        Assert.InRange(bootstrap.Predict(fit.Data.Times).Median("n")[monday], 294, 306);
        Assert.InRange(fit.Sample(draws: 800).Quantile("a", 0.5), 98, 102);
    }

    [Theory]
    [InlineData("t,n¶1,10¶2,12¶3,15¶4,¶5,21¶6,25¶7,30")]
    [InlineData("t,n¶2,20¶4,21¶7,30¶9,19¶11,22¶14,33")]
    [InlineData("t,n¶1,10¶3,20¶6,31¶7,9¶11,42")]
    [InlineData("month,n¶2021-01,5¶2021-02,6¶2021-03,7¶2021-04,8")]
    public void OrdinaryCountsRaiseNoDoubt(string text) => Assert.Empty(Read(text).For(["n"], [], true).Warnings);

    [Fact]
    public void DailyCountsWithMostDaysLostAreADoubt()
    {
        const string Text = "t,n¶1,10¶3,10¶6,10¶7,10¶11,10";
        Read(Text).For(["n"], [], true).Doubts.Says("unevenly spaced");
        Assert.Equal(10, Steady.Fit(Read(Text, new() { Gaps = Gaps.Missing }))["a"], 1e-3);
    }

    [Fact]
    public void IncrementsMaySpanGaps()
    {
        var data = Read("t,n¶0,5¶1,8¶2,¶3,15¶4,16¶6,20", Accumulate with { Cumulative = true });
        Assert.Equal("t,n¶0,¶1,3¶2,¶3,7¶4,1¶6,4", data.Csv());
    }
}
