using Epident.Cluster;
using Epident.Identifiability;
using Epident.Storage;
using Epident.Tests.Storage;
using static Epident.Tests.Storage.Outbreaks;

namespace Epident.Tests.Cluster;

public sealed class MergeTests : IDisposable
{
    // Its frequency has many optima, so searches are given up, and a profile finds a better fit than one start does.
    private static readonly Model Seasons = Examples.Inline(
        "param w = 0.2 in [0.1, 3]; param a = 1 in [0.1, 5]; X' = a*cos(w*t); X(0) = 10; observe X ~ normal(0.3)"
    );

    private static readonly Observations Waves = Seasons.With("w", 0.9).Synthesize(Times.Range(1, 25));

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("montecarlo", 1)]
    [InlineData("montecarlo", 4)]
    [InlineData("three replicates", 5)]
    [InlineData("bootstrap", 3)]
    [InlineData("bootstrap on a ridge", 12)]
    [InlineData("fit", 3)]
    [InlineData("fit with many optima", 4)]
    [InlineData("fit by simplex", 7)]
    [InlineData("profile", 2)]
    [InlineData("profile that finds a better fit", 3)]
    [InlineData("coverage", 4)]
    [InlineData("study with a failing case", 4)]
    public void MergedPartsEqualTheSingleRunToTheLastDigit(string name, int parts)
    {
        var request = RequestFor(name);
        object single = request.Run();

        object merged = new PartSet([.. Write(request, parts).Reverse()]).Merge();

        Transcript.AssertSame(single, merged);
        ResultFiles.Write(single, folder["single"]);
        ResultFiles.Write(merged, folder["merged"]);
        Assert.Equal(File.ReadAllText(folder["single"]), File.ReadAllText(folder["merged"]));
    }

    [Fact]
    public void AStudySentAwayEqualsTheOneRunHere()
    {
        var plan = Towns.Study(Times.Range(3, 30, 3)).Vary("beta[Ayr]", 0.4, 0.6).Set(new() { Starts = 2, Seed = 7 });
        void AssertSent(StudyResult here, ClusterJob job)
        {
            job.Save(folder["job"]);
            Transcript.AssertSame(here, new PartSet(Write(JobRecord.Read(folder["job"]).Request, 2)).Merge());
        }

        AssertSent(plan.Fit(), plan.OnCluster().Fit());
        AssertSent(plan.Profile("beta[Ayr]"), plan.OnCluster().Profile("beta[Ayr]"));
        AssertSent(plan.MonteCarlo(5), plan.OnCluster().MonteCarlo(5));
        AssertSent(plan.Bootstrap(5, 1, 0.8), plan.OnCluster().Bootstrap(5, 1, 0.8));
        AssertSent(plan.Coverage(3, IntervalMethod.Wald), plan.OnCluster().Coverage(3, IntervalMethod.Wald));
        plan = plan.Set(new() { Thin = 1, WarmUp = 50 });
        AssertSent(plan.Sample(128), plan.OnCluster().Sample(128));
    }

    [Fact]
    public void AMergeDoesNotRepeatThePartsSearches()
    {
        var fit = FitOf(Seasons, Waves, 40);
        var logbook = new Epident.Estimation.Logbook(Work(fit, 4).SelectMany(part => part.Searches));
        var profile = new ProfileRequest(FitOf(School, Beds, 4), [], new());
        var parts = Work(profile, 2);
        var memory = new HeldFitMemory(parts.SelectMany(part => part.HeldFits));

        fit.Replay(logbook);
        profile.Replay(parts[0].Fit, memory);

        Assert.InRange(logbook.Reruns, 1, fit.Starts / 4);
        Assert.InRange(memory.Added, 0, memory.Entries.Count() / 4);
    }

    [Fact]
    public void MissingAndRepeatedPartsAreNamed()
    {
        string[] parts = Write(MonteCarlo(School, 10), 5);
        File.Copy(parts[0], folder["copy"]);

        Assert.Equal("Part 1/5 is missing.", Refusal(parts[1..]));
        Assert.Equal("Of the 5 parts, 3 are missing: parts 2-3, 5.", Refusal(parts[0], parts[3]));
        Assert.Matches("^Part 1/5 is repeated: it is in '.*part 1' and '.*copy'", Refusal([.. parts, folder["copy"]]));
    }

    [Fact]
    public void AForeignPartIsNamedWithWhatDiffers()
    {
        var usual = MonteCarlo(School, 9);
        string[] parts = Write(usual, 3);
        void AssertForeign(string difference, Request other, int count = 3)
        {
            PartRecord.Compute(new(other, []), new(2, count)).Write(folder["stray"]);
            Assert.Matches(
                $"^'[^']*stray' belongs to another run.*{difference}",
                Refusal(folder["stray"], parts[0], parts[2])
            );
        }

        AssertForeign("seed 2, not 1", usual with { Options = usual.Options with { Seed = 2 } });
        AssertForeign("replicates 12, not 9", MonteCarlo(School, 12));
        AssertForeign("its model", MonteCarlo(School.With("beta", 2.0000001), 9));
        AssertForeign("number of parts 4, not 3", usual, 4);
        AssertForeign("command fit, not montecarlo", FitOf(School, Beds, 3));
    }

    [Fact]
    public void TheSameDataMayLieAnywhereButMayNotDiffer()
    {
        string text = File.ReadAllText(Examples.DataFile("boarding-school-1978.csv"));
        string Difference(string other)
        {
            File.WriteAllText(folder["elsewhere.csv"], other);
            var moved = FitOf(School, Observations.Read(folder["elsewhere.csv"]), 4);
            return Fingerprints.Difference(Fingerprints.Of(FitOf(School, Beds, 4), 2), Fingerprints.Of(moved, 2));
        }

        Assert.Null(Difference(text));
        Assert.Equal("it differs in its data", Difference(text.Replace("-23,8", "-23,9")));
    }

    private static Request RequestFor(string name) =>
        name switch
        {
            "montecarlo" => MonteCarlo(Towns, 37),
            "three replicates" => MonteCarlo(School, 3),
            "bootstrap" => new BootstrapRequest(FitOf(School, Beds, 4), new(19, 2, 0.9, 4)),
            "bootstrap on a ridge" => new BootstrapRequest(FitOf(Ridge, Gappy, 2), new(10, 3, 0.95, 1)),
            "fit" => FitOf(School.WithoutValues(), Beds, 20),
            "fit with many optima" => FitOf(Seasons, Waves, 70),
            "fit by simplex" => FitOf(Ridge, Gappy, 5) with { Optimizer = Optimizer.NelderMead },
            "profile" => new ProfileRequest(FitOf(School, Beds, 4), ["beta", "R0", "I(5)"], new()),
            "profile that finds a better fit" => new ProfileRequest(FitOf(Seasons, Waves, 1), [], new()),
            "coverage" => new StudyRequest(
                Towns.Study(Times.Range(3, 30, 3)).Set(new() { Starts = 1 }),
                new StudyMethod.Coverage(new(6, IntervalMethod.Bootstrap, 0.9, []))
            ),
            _ => new StudyRequest(
                Ridge.Study(Times.Range(1, 5)).Vary("observe", "X", "Y", "2*X").Set(new() { Noise = 0.1 }),
                new StudyMethod.Fit()
            ),
        };

    private static MonteCarloRequest MonteCarlo(Model model, int replicates) =>
        new(model, new(Times.Range(1, 14), replicates, 1));

    private static FitRequest FitOf(Model model, Observations data, int starts) =>
        new(model, data, Loss.Likelihood, Optimizer.LevenbergMarquardt, starts, 1);

    private static List<PartWork> Work(Request request, int parts) =>
        [.. Enumerable.Range(1, parts).Select(number => request.Run(new Part(number, parts)))];

    private static string Refusal(params string[] paths) =>
        Assert.Throws<InputException>(() => new PartSet(paths)).Message;

    private string[] Write(Request request, int parts)
    {
        string[] paths = [.. Enumerable.Range(1, parts).Select(number => folder[$"part {number}"])];
        foreach (var (position, path) in paths.Index())
            PartRecord.Compute(new(request, []), new(position + 1, parts)).Write(path);
        return paths;
    }
}
