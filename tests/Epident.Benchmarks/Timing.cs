using System.Diagnostics;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Epident.Benchmarks;

internal static class Timing
{
    public static RunControl OneThread { get; } = new() { Threads = 1 };

    public static string Machine =>
        $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}, {Environment.ProcessorCount} cores, "
        + $"{(Vector512.IsHardwareAccelerated ? Vector512<double>.Count : Vector<double>.Count)} lanes";

    public static double PeakMegabytes => Process.GetCurrentProcess().PeakWorkingSet64 / 1e6;

    public static string DataFile(string name) => Path.Combine(AppContext.BaseDirectory, "data", name);

    public static double Seconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    /// <summary>Times the two in turn, so that a busy moment of the machine falls on both, and compares their medians.</summary>
    public static bool Race(string unit, double target, Func<double> ours, Func<double> peer, int rounds = 5)
    {
        var times = Enumerable.Range(0, rounds).Select(_ => (Ours: ours(), Peer: peer())).ToList();
        double ourTime = Median(times.Select(time => time.Ours)),
            peerTime = Median(times.Select(time => time.Peer)),
            ratio = peerTime / ourTime;
        var ratios = times.ConvertAll(time => time.Peer / time.Ours);
        Console.WriteLine(
            $"  Epident {ourTime:G3}, peer {peerTime:G4} {unit}: {ratio:F1}× (rounds {ratios.Min():F1}× to {ratios.Max():F1}×; target {target}×)"
        );
        return ratio >= target;
    }
}
