using System.Text.Json.Nodes;
using Epident.Cluster;

namespace Epident.Tests.Storage;

/// <summary>
/// Every later release must open these files, so they are never written again. What is loaded is compared with the files'
/// own numbers, and loosely wherever it passes through a solver.
/// </summary>
public sealed class FixtureTests
{
    public static string PathOf(string kind) =>
        Path.Combine(AppContext.BaseDirectory, "Storage", "Cases", "format-1", $"{kind}.json");

    [Fact]
    public void AFitOpensAndItsModelGivesItsCurve()
    {
        var fit = Saved.Load<FitResult>(PathOf("fit"));
        var json = Json("fit");

        Assert.Equal((double)json["estimates"]["R0"], fit["R0"]);
        Assert.Equal((double)json["aic"], fit.Aic, 1e-9);
        Assert.Equal(Outbreaks.Beds["beds"], fit.Data["beds"]);
        Assert.Equal(new DateTime(1978, 1, 22), fit.Data.Dates[0]);
        Assert.Equal(Numbers(json["fitted"]["beds"]), fit.Model.Simulate(fit.Data.Times)["beds"], AreNear);
    }

    [Fact]
    public void ProfilesOpen()
    {
        var profiles = Saved.Load<ProfileResult>(PathOf("profile"));
        var curve = Json("profile")["profiles"]["R0"];

        Assert.Equal(Numbers(curve["pieces"][0]), Ends(profiles.Intervals["R0"]));
        Assert.Equal(Numbers(curve["rises"]), profiles["R0"].Rises);
    }

    [Fact]
    public void ABandOpens()
    {
        var band = Saved.Load<ProfileBand>(PathOf("band"));

        Assert.Equal(Numbers(Json("band")["high"]), band.Intervals.Select(interval => interval.High));
        Assert.Equal(band.Estimates, band.Fit.Model.Simulate(band.Times)["beds"], AreNear);
    }

    [Fact]
    public void AMonteCarloStudyOpens() => AssertIsTheSavedStudy(Saved.Load<MonteCarloResult>(PathOf("montecarlo")));

    [Fact]
    public void ItsPartsMerge() =>
        AssertIsTheSavedStudy((MonteCarloResult)new PartSet([PathOf("part-2"), PathOf("part-1")]).Merge());

    [Theory, InlineData("bootstrap", "replicates"), InlineData("sample", "draws")]
    public void AnEnsembleOpensAndPredicts(string kind, string rows)
    {
        var sets = Saved.Load<Ensemble>(PathOf(kind));
        var json = Json(kind);
        double atPeak = sets.Fit.Fitted["beds"][5];

        var prediction = sets.Predict([sets.Fit.Data.Times[5]]).ToLongFrame();
        var beds = prediction.Rows.Single(row => (string)row["name"] == "beds");

        Assert.Equal(Numbers(json[rows]["values"]["beta"]), sets["beta"]);
        Assert.Equal(Numbers(json["intervals"]["R0"]), Ends(sets.Intervals["R0"]), AreNear);
        Assert.InRange(atPeak, (double)beds["low"], (double)beds["high"]);
    }

    [
        Theory,
        InlineData("study", "estimate"),
        InlineData("coverage", "coverage"),
        InlineData("coverage", "median width")
    ]
    public void AStudyOpens(string kind, string column)
    {
        var study = Saved.Load<StudyResult>(PathOf(kind));
        var saved = Json(kind)["table"].AsArray().Single(one => (string)one["name"] == column);

        Assert.Equal(Numbers(saved["values"]), study[column].Cast<double>(), AreNear);
    }

    [Fact]
    public void ResultsWithChanceOpenWithTheirOutbreaksThatDiedOut()
    {
        var study = Saved.Load<MonteCarloResult>(PathOf("montecarlo-chance"));
        var coverage = Saved.Load<StudyResult>(PathOf("coverage-chance"));

        Assert.Equal(Chance.MajorOutbreaks, study.Chance);
        Assert.Equal((int)Json("montecarlo-chance")["replicates"]["diedOut"], study.DiedOut);
        Assert.Contains(study.Warnings, warning => warning.Contains("rounds I(0) = 1.2"));
        Assert.Equal(Json("coverage-chance")["outcomes"].AsArray().Sum(one => (int)one["diedOut"]), coverage.DiedOut);
        Assert.Contains(coverage.Warnings, warning => warning.Contains("Each was replaced"));
    }

    [Fact]
    public void AJobRuns()
    {
        var study = (StudyResult)JobRecord.Read(PathOf("job")).Request.Run();

        Transcript.AssertSame(Saved.Load<StudyResult>(PathOf("study")).Cases, study.Cases);
        Assert.Equal(0, study.Failed);
    }

    private static void AssertIsTheSavedStudy(MonteCarloResult study)
    {
        var json = Json("montecarlo");

        Assert.Equal(Numbers(json["replicates"]["values"]["gamma"]), study["gamma"]);
        Assert.Equal((double)json["are"]["R0"], study.Are["R0"], 1e-9);
    }

    private static bool AreNear(double saved, double now) => Math.Abs(now - saved) <= 1e-4 * Math.Abs(saved);

    private static JsonNode Json(string kind) => JsonNode.Parse(File.ReadAllText(PathOf(kind)));

    private static double[] Numbers(JsonNode list) => [.. list.AsArray().Select(number => (double)number)];

    private static double[] Ends(Interval interval) => [interval.Low, interval.High];
}
