using Microsoft.Data.Analysis;

namespace Epident.Tests.Identifiability;

public class StudyTests
{
    // With normal errors of SD 0.5, the slope's standard error is 0.5/sqrt(sum of t²).
    private static readonly Model Line = Model.Parse(
        "param a = 2 in [0, 10]\nknown b = 0\nX' = a\nX(0) = b\nobserve X ~ normal(0.5)"
    );

    private static double[] Numbers(DataFrame frame, string column) =>
        [.. frame[column].Cast<double?>().Select(value => value ?? double.NaN)];

    [Fact]
    public void EveryCombinationGetsItsOwnRows()
    {
        var study = Line.Study()
            .Vary("a", 1, 3)
            .Vary(
                "design",
                new Setting("short") { Days = 2 },
                new Setting("sparse")
                {
                    Days = 9,
                    Every = 4,
                    ["b"] = 1,
                }
            )
            .Simulate();

        Assert.Equal(["a", "design", "t", "series", "value"], study.Columns.Select(column => column.Name));
        Assert.Equal([1, 2, 4, 8, 1, 2, 4, 8], Numbers(study, "t"));
        Assert.Equal([1, 2, 5, 9, 3, 6, 13, 25], Numbers(study, "value").Select(value => Math.Round(value, 6)));
        Assert.Equal("sparse", study["design"][7]);
        Assert.Equal(25, study.At(3, "sparse")["X"][1], 1e-6);
        Assert.Equal(4, study.Where("design", "short").Rows.Count);
    }

    [Fact]
    public void ACaseIsWhatTheMethodGivesAlone()
    {
        var study = Line.Study(Times.Range(1, 20)).Vary("days", 5, 10).Vary("noise", 0.1, 0.2).MonteCarlo(40);
        var alone = Line.MonteCarlo(Times.Range(1, 10), 0.1, 40);

        Assert.Equal(alone.Are["a"], Numbers(study, "ARE")[2]);
        Assert.Equal(alone["a"].Select(estimate => estimate / 2), Numbers(study.Details(relative: true), "a")[80..120]);
        Assert.Equal(4 * 10, study.Details(most: 10).Rows.Count);
        Assert.Contains("160 fits", study.ToString());
    }

    [Fact]
    public void DataSetsOfAMonteCarloStudyAreItsBlocks() =>
        Assert.Equal(
            Line.MonteCarlo([1, 2, 3], replicates: 30)["a"],
            Numbers(Line.Study([1, 2, 3]).DataSets(3).MonteCarlo(10).Details(), "a")
        );

    [Fact]
    public void ABootstrapAndASamplerStandInOneTableOfDraws()
    {
        var study = Line.Study()
            .Vary("days", 6)
            .Vary("estimator", new Setting("MLE"), new Setting("MCMC") { Sampler = Sampler.AdaptiveMixture })
            .Bootstrap(replicates: 2000, starts: 1);

        Assert.Equal(2000 + 4000, study.Rows.Count);
        Assert.IsType<Posterior>(study.At(6, "MCMC"));
        Assert.All(Numbers(study.Summary(), "width"), width =>
            Assert.Equal(2 * 1.96 * 0.5 / Math.Sqrt(91), width, 0.015)
        );

        var bands = study.Predict([6, 10]);
        Assert.Equal([12, 20, 12, 20], Numbers(bands, "truth").Select(value => Math.Round(value, 6)));
        Assert.Equal([true, false, true, false], Numbers(bands, "observed").Select(double.IsFinite));
    }

    [Fact]
    public void ResultsDoNotDependOnThreads()
    {
        double[] On(int threads)
        {
            var plan = Line.Study([1, 2, 3]).DataSets(5);
            return Numbers(plan.Run(one => one.Fit().Bootstrap(50), new() { Threads = threads }), "a");
        }

        Assert.Equal(On(1), On(7));
    }

    [Fact]
    public void CasesRunAtOnceAndTheirJobsBelongToTheStudy()
    {
        using var both = new Barrier(2);
        var study = Line.Study()
            .DataSets(2)
            .Run(
                _ =>
                {
                    using var inner = new Job("Inner", 1, null);
                    return new { Met = both.SignalAndWait(TimeSpan.FromMinutes(1)), inner.Threads };
                },
                new() { Threads = 2 }
            );

        Assert.Equal([true, true], study["Met"].Cast<bool>());
        Assert.Equal([1, 1], Numbers(study, "Threads"));
    }

    [Fact]
    public void StoppingAStudyStopsTheMethodInsideIt()
    {
        using var stop = new CancellationTokenSource();
        MonteCarloResult Stopped(StudyCase one)
        {
            stop.Cancel();
            return one.Model.MonteCarlo(one.Times);
        }

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Line.Study([1, 2]).Run(Stopped, new() { Cancellation = stop.Token })
        );
    }

    [Fact]
    public void FailuresAreCountedAndTheOthersGoOn()
    {
        var blowsUp = Model.Parse("param r = 1\nX' = r*X^2\nX(0) = 1\nobserve X");
        var study = blowsUp.Study([0.5]).Vary("r", 1, 3, 4).Simulate().Then(run => run["X"][0]);

        Assert.Equal(2, study.Failed);
        Assert.Equal(2, Assert.Single(Numbers(study, "value")), 1e-5);
        Assert.StartsWith("2 of 3 cases failed, as with r = 3:", Assert.Single(study.Warnings));
        Assert.Contains("r = 4 failed", Assert.Throws<InputException>(() => study.At(4)).Message);
    }

    [Fact]
    public void AnotherFittedModelSharesConstantsButNotTheTruth()
    {
        var one = Line.Study([1.0])
            .Set(
                new()
                {
                    Fitted = Line,
                    ["a"] = 5,
                    ["b"] = 3,
                }
            )
            .Cases[0];
        Assert.Equal((5, 2, 3), (one.Model["a"], one.Fitted["a"], one.Fitted["b"]));

        var fixedRate = Line.Study([1.0])
            .Set(
                new()
                {
                    Fitted = Line.Free("b"),
                    ["a"] = 5,
                    Fix = ["a"],
                }
            )
            .Cases[0]
            .Fitted;
        Assert.Equal(5, fixedRate["a"]);
        Assert.Equal("b", Assert.Single(fixedRate.Unknowns).Name);
    }

    [Fact]
    public void GivenDataAreCutShortAndHaveNoTruth()
    {
        var data = Observations.From([1.0, 2, 3], "X", [1.0, 2, 17]);
        var study = Line.Study(data).Vary("days", 2, 3).Profile("a");

        Assert.Equal([1, 4], Numbers(study, "estimate").Select(value => Math.Round(value, 4)));
        Assert.DoesNotContain(study.Columns, column => column.Name is "truth" or "covers");
        Assert.Throws<InputException>(study.Coverage);
    }

    [Theory]
    [InlineData(IntervalMethod.Profile)]
    [InlineData(IntervalMethod.Wald)]
    [InlineData(IntervalMethod.Bootstrap)]
    public void CoverageIsWhatNormalTheorySays(IntervalMethod method)
    {
        // Claiming half the noise makes a 95% interval ± 0.98 SD, which holds 67.3%.
        Setting[] noises = [new("right"), new("too small") { Fitted = Line.Observe("X ~ normal(0.25)") }];
        var table = Line.Study(Times.Range(1, 6)).Vary("assumed", noises).Coverage(300, method);

        Assert.Equal(0.95, Numbers(table, "coverage")[0], 0.04);
        Assert.Equal(0.673, Numbers(table, "coverage")[1], 0.085);
        Assert.Equal([300, 300], Numbers(table, "data sets"));
    }

    [Fact]
    public void AFailedDataSetIsAMiss()
    {
        WaldResult Sometimes(StudyCase one) => one.Fit().Wald(level: one.Get<int>("data set") == 0 ? 2 : 0.999999);
        var table = Line.Study([1, 2, 3]).DataSets(4).Run(Sometimes).Coverage();

        Assert.Equal((0.75, 1, 1), (Numbers(table, "coverage")[0], Numbers(table, "failed")[0], table.Failed));
    }

    [Fact]
    public void ATableVariesItsColumnsTogetherOrPicksCases()
    {
        var table = new DataFrame(
            Columns.Of("who", ["x", "y"]),
            Columns.Of("a", [1.0, 3]),
            Columns.Of("days", [1.0, 2])
        );
        var study = Line.Study().Vary("b", 0, 10).Vary(table).Simulate();
        var picked = study.Where(new DataFrame(Columns.Of("b", [10.0]), Columns.Of("who", ["y"])));

        Assert.Equal([1, 3, 6, 11, 13, 16], Numbers(study, "value").Select(value => Math.Round(value, 6)));
        Assert.Equal([13, 16], Numbers(picked, "value").Select(value => Math.Round(value, 6)));
        Assert.Throws<InputException>(() => study.Where(new DataFrame(Columns.Of("who", ["z"]))));
    }

    [Fact]
    public void RandomStartsAreEvenAndBecomeATableOfSearches()
    {
        var starts = Line.RandomValues(2000, low: 8, high: 100);
        Assert.All(starts, start => Assert.InRange(start["a"], 8, 10));
        Assert.Equal(0.25, starts.Count(start => start["a"] < 8.5) / 2000.0, 0.03);

        var searches = Line.FitFrom(Line.Synthesize([1, 2], noise: 0), starts.Take(3)).Searches.ToDataFrame("search");
        Assert.Equal([1, 2, 3], Numbers(searches, "search"));
        Assert.All(Numbers(searches, "a"), estimate => Assert.Equal(2, estimate, 1e-4));
    }

    [Fact]
    public void SlipsAreNamed()
    {
        var plan = Line.Study().Vary("days", 3, 4);
        static string Message(Func<object> slip) => Assert.Throws<InputException>(slip).Message;

        Assert.Contains("Did you mean 'noise'?", Message(() => plan.Vary("nosie", 0.1)));
        Assert.Contains("already varies", Message(() => plan.Vary("days", 5)));
        Assert.Contains("twice", Message(() => plan.Vary("a", 1, 1)));
        Assert.Contains("Give settings", Message(() => plan.Vary("loss", "relative")));
        Assert.Contains("needs a label", Message(() => plan.Vary("x", new Setting())));
        Assert.Contains("No case has days = 30", Message(() => plan.Where("days", 30)));
        Assert.Contains("Both studies have", Message(() => plan.Concat(plan)));
        Assert.Contains("no times", Message(() => Line.Study().Fit()));
        Assert.Contains("Every case failed", Message(() => plan.Set(new() { ["aa"] = 1 }).Fit()));
        Assert.Contains("To fit another", Message(() => plan.Set(new() { Fitted = Line }).MonteCarlo(8)));
    }
}
