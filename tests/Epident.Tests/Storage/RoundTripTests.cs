using Epident.Storage;
using Microsoft.Data.Analysis;
using static Epident.Tests.Storage.Outbreaks;
using static Epident.Tests.Storage.Transcript;

namespace Epident.Tests.Storage;

/// <summary>A result that is saved and loaded says all that it said before, and whatever builds on it gives the same.</summary>
public sealed class RoundTripTests : IDisposable
{
    private static readonly IReadOnlyList<double> Later = Times.Range(5, 40, 5);

    private readonly Folder folder = new();

    public static TheoryData<string> Fits => ["school", "towns", "ridge", "priors"];

    private static StudyPlan Plan =>
        Ridge
            .Study(Times.Range(1, 6))
            .Set(new() { Fix = ["b"], Starts = 2 })
            .Vary("a", 0.3, 0.6)
            .Vary("design", new Setting("short") { Days = 4 }, new Setting("broken") { Observe = ["Y"] });

    public void Dispose() => folder.Dispose();

    [Theory, MemberData(nameof(Fits))]
    public void AFitGoesOnAsBefore(string name)
    {
        var fit = Fit(name);
        var loaded = Reloaded(fit);

        AssertSame(fit.Model.Simulate(Later), loaded.Model.Simulate(Later));
        AssertSame(fit.Wald(), loaded.Wald());
        AssertSame(fit.Bootstrap(4, starts: 1), loaded.Bootstrap(4, starts: 1));
    }

    [Theory, InlineData("school", "R0"), InlineData("ridge", "a"), InlineData("towns", "I[Ayr](12)")]
    public void ProfilesAreKeptAndALoadedFitGivesTheSame(string name, string quantity)
    {
        var fit = Fit(name);

        AssertSame(Reloaded(fit.Profile(quantity)), Reloaded(fit).Profile(quantity));
    }

    [Fact]
    public void ABandIsKept() => Reloaded(Fit("ridge").ProfileBand("X", [2, 12]));

    [Theory, MemberData(nameof(Fits))]
    public void ABootstrapPredictsAsBefore(string name) => AssertPredicts(Fit(name).Bootstrap(12, starts: 2, seed: 5));

    [Theory, InlineData("towns"), InlineData("priors")]
    public void APosteriorPredictsAsBefore(string name) => AssertPredicts(Fit(name).Sample(200, thin: 1, warmUp: 100));

    [Fact]
    public void AMonteCarloStudyKeepsEveryReplicate()
    {
        var study = Towns.MonteCarlo(Later, replicates: 10, seed: 3);
        var loaded = Reloaded(study);

        Assert.Equal(study["beta[St Ives]"], loaded["beta[St Ives]"]);
        AssertSame(study.FisherAtEstimates(), loaded.FisherAtEstimates());
    }

    [Fact]
    public void AStudyKeepsEachCasesResultAndItsFailures()
    {
        var study = Plan.Bootstrap(6, starts: 1);
        var loaded = Reloaded(study);

        Assert.Equal(2, loaded.Failed);
        AssertSame(study.Predict(Later), loaded.Predict(Later));
        AssertSame(study.At(0.6, "short"), loaded.At(0.6, "short"));
        Reloaded(Plan.Fit());
        Reloaded(Plan.Profile("a"));
        Reloaded(Plan.MonteCarlo(5));
    }

    [Fact]
    public void AStudyOfWaldIntervalsKeepsItsColumnsAndStillGivesCoverage()
    {
        var study = Plan.DataSets(3).Run(one => one.Fit().Wald());
        study.Save(folder["wald.json"]);
        var loaded = Saved.Load<StudyResult>(folder["wald.json"]);

        AssertSame(study.Summary(), loaded.Summary());
        AssertSame(study.Coverage(), loaded.Coverage());
    }

    [Fact]
    public void CoverageIsKeptHoweverItWasCounted()
    {
        Reloaded(Plan.Coverage(4, IntervalMethod.Wald));
        Reloaded(Plan.DataSets(3).Profile("a").Coverage());
    }

    [Fact]
    public void AStudyOfTheUsersOwnMethodIsKeptAsItsTable()
    {
        var study = Plan.Run(one => new
        {
            Rate = one.Fit()["a"],
            Far = double.NegativeInfinity,
            Word = "Inf",
        });
        study.Save(folder["own.json"]);

        AssertSame(study.Summary(), Saved.Load<StudyResult<DataFrame>>(folder["own.json"]).Summary());
    }

    private void AssertPredicts(Ensemble sets)
    {
        var loaded = Reloaded(sets);

        AssertSame(sets.Predict(Later), loaded.Predict(Later));
        AssertSame(sets.PredictData(Later), loaded.PredictData(Later));
    }

    private T Reloaded<T>(T result)
        where T : class
    {
        ResultFiles.Write(result, folder["first.json"]);
        var loaded = Saved.Load<T>(folder["first.json"]);
        ResultFiles.Write(loaded, folder["second.json"]);

        AssertSame(result, loaded);
        Assert.Equal(File.ReadAllText(folder["first.json"]), File.ReadAllText(folder["second.json"]));
        return loaded;
    }
}
