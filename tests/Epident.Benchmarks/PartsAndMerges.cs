using Epident.Cluster;
using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>What a part and a merge cost, each in a process of its own on one core, as Slurm runs them.</summary>
internal static class PartsAndMerges
{
    private const int Parts = 1000;
    private const int PartsTimed = 6;

    // With the 199 replicates of each, about a million.
    private const int DataSets = 5000;

    /// <summary>The coverage of the bootstrap on 4thA. The whole is never run, so its times are estimates.</summary>
    public static bool Coverage()
    {
        using var folder = new Peer();
        var study = Models.Fourth.Study(Times.Range(0, 90)).Set(new() { Noise = 0.05, Loss = Loss.Relative });
        study.OnCluster().Coverage(DataSets, IntervalMethod.Bootstrap).Save(folder["job.json"]);
        double Command(params string[] arguments)
        {
            string program = Path.Combine(AppContext.BaseDirectory, "Epident.Cli.dll");
            return Seconds(() => folder.Run("env", ["DOTNET_PROCESSOR_COUNT=1", "dotnet", program, .. arguments]));
        }

        var numbers = Enumerable.Range(1, PartsTimed).ToList();
        var parts = numbers.ConvertAll(number =>
            Command("compute", "job.json", "--part", $"{number}/{Parts}", "--save", $"timed/{number}.json")
        );
        double work = WorkAlone(JobRecord.Read(folder["job.json"]).Request, numbers);

        // The merge reads as many files of the same size as the whole study would leave.
        var timed = numbers.ConvertAll(number => PartRecord.Read(folder[$"timed/{number}.json"]));
        foreach (int number in Enumerable.Range(1, Parts))
            StandIn(timed, number).Write(folder[$"all/{number}.json"]);
        double merge = Command("merge", "all", "--save", "result.json");

        double megabytes = new FileInfo(folder["result.json"]).Length / 1e6;
        Console.WriteLine($"  The coverage of the bootstrap on 4thA: {DataSets} data sets in {Parts} parts");
        Console.WriteLine($"  A part: {parts.Average():F1} s ({parts.Min():F1} to {parts.Max():F1} s in {PartsTimed})");
        Console.WriteLine($"  Of that, starting, compiling, reading and writing: {parts.Average() - work:F1} s");
        Console.WriteLine($"  The merge of {Parts} parts, copied from those: {merge:F1} s, into {megabytes:F0} MB");
        Console.WriteLine($"  Estimate for one core: {Parts * work / 60:F0} min");
        Console.WriteLine(
            $"  Estimate for {Parts} free cores, as the slowest part timed and the merge: {parts.Max() + merge:F0} s"
        );
        return true;
    }

    /// <summary>The mean seconds that the same parts take within a long run, where all is compiled already.</summary>
    private static double WorkAlone(Request request, List<int> numbers)
    {
        double seconds = 0;
        Job.Enclose(
            () => OneThread,
            () =>
            {
                request.Run(new Part(Parts, Parts));
                seconds = numbers.Average(number => Seconds(() => request.Run(new Part(number, Parts))));
            }
        );
        return seconds;
    }

    private static PartRecord StandIn(List<PartRecord> timed, int number)
    {
        var copied = timed[(number - 1) % timed.Count];
        return new(
            new Part(number, Parts),
            copied.Fingerprint,
            copied.Machine,
            copied.Work,
            number == 1 ? copied.Job : null
        );
    }
}
