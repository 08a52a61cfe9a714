using System.Diagnostics;
using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>How time and memory change with the machine and the problem. Each case runs in a fresh process, so that its peak memory is its own.</summary>
internal static class Scaling
{
    public const string Flag = "--case";

    private static readonly OrderedDictionary<string, Func<double>> Cases = new()
    {
        ["SEIR, 100,000 replicates of 365 times"] = () => Study(Models.Seir, 1, 100_000),
        ["on two threads"] = () => Study(Models.Seir, 1, 100_000, threads: 2),
        ["without AVX-512"] = () => Study(Models.Seir, 1, 100_000),
        ["ten times the replicates"] = () => Study(Models.Seir, 1, 1_000_000),
        ["ten times the time points"] = () => Study(Models.Seir, 0.1, 100_000),
        ["20 states, 2,000 replicates"] = () => Study(Models.Ages(5), 1, 2000),
        ["200 states, 2,000 replicates"] = () => Study(Models.Ages(50), 1, 2000),
        ["a fit of 10 regions, 21 unknowns"] = () => RegionalFit(10),
        ["of 100 regions, 201 unknowns"] = () => RegionalFit(100),
        ["of 500 regions, 1,001 unknowns"] = () => RegionalFit(500),
        ["text to first fit, in a new process"] = () =>
            Seconds(() => Models.Seird.Fit(Observations.Read(DataFile("london-2020.csv")))),
        ["text to first fit, of a second model"] = SecondModel,
        ["the combined check of London"] = () =>
            Seconds(() => Models.Seird.Check(Observations.Read(DataFile("london-2020.csv")))),
    };

    public static bool All()
    {
        var seconds = new Dictionary<string, double>();
        foreach (string name in Cases.Keys)
        {
            var start = new ProcessStartInfo("dotnet", [typeof(Scaling).Assembly.Location, Flag, name])
            {
                RedirectStandardOutput = true,
            };
            if (name.Contains("AVX-512"))
                start.Environment["DOTNET_EnableAVX512"] = "0";
            using var process = Process.Start(start)!;
            double[] result = Peer.Numbers(process.StandardOutput.ReadToEnd());
            Console.WriteLine($"  {name, -40} {seconds[name] = result[0], 6:F2} s {result[1], 5:F0} MB");
        }

        return seconds
            .Where(entry => entry.Key.StartsWith("text", StringComparison.Ordinal))
            .All(entry => entry.Value < 1);
    }

    public static void One(string name) => Console.WriteLine($"{Cases[name]()} {PeakMegabytes}");

    private static double Study(Model model, double spacing, int replicates, int threads = 1)
    {
        var (times, control) = (Times.Range(spacing, 365, spacing), new RunControl { Threads = threads });
        model.MonteCarlo(times, 0.1, Math.Min(replicates / 10, 30_000), control: control);
        return Seconds(() => model.MonteCarlo(times, 0.1, replicates, control: control));
    }

    private static double RegionalFit(int regions)
    {
        static Observations Data(Model model, int count) =>
            model
                .With("beta", Enumerable.Range(0, count).Select(region => 0.4 + (0.2 * region / count)))
                .Synthesize(Times.Range(1, 120));

        Models.Regions(2).Fit(Data(Models.Regions(2), 2));
        var data = Data(Models.Regions(regions), regions);
        return Seconds(() => Models.Regions(regions).Fit(data, starts: 8, control: OneThread));
    }

    private static double SecondModel()
    {
        Models.Seir.Fit(Models.Seir.Synthesize(Times.Range(1, 100), 0.1));
        var data = Observations.Read(DataFile("london-2020.csv"));
        return Seconds(() => Models.Seird.Fit(data));
    }
}
