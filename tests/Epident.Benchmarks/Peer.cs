using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Epident.Benchmarks;

internal sealed class PeerException(string message) : Exception(message);

/// <summary>A folder in which another program is built and run. It starts with the peers' sources and the London data.</summary>
internal sealed class Peer : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("epident-peer-");

    public Peer()
    {
        foreach (string source in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Peers")))
            File.Copy(source, this[Path.GetFileName(source)]);
        File.Copy(Timing.DataFile("london-2020.csv"), this["london.csv"]);
    }

    public string this[string name] => Path.Combine(folder.FullName, name);

    public static double[] Numbers(string text) =>
        [
            .. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
        ];

    /// <summary>A race means nothing unless both sides did the same work.</summary>
    public static void RequireAgreement(bool agree, string comparison)
    {
        Console.WriteLine($"  {comparison}");
        if (!agree)
            throw new PeerException("the two do not reach the same answer.");
    }

    public void Write(string name, IEnumerable<double> numbers) =>
        File.WriteAllLines(this[name], numbers.Select(number => number.ToString("R", CultureInfo.InvariantCulture)));

    public void BuildModels() => Run("gcc", "-O3", "-march=native", "-shared", "-fPIC", "models.c", "-o", "models.so");

    public string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
        };
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        try
        {
            using var process = Process.Start(start)!;
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? output
                : throw new PeerException($"{program} failed. docs/performance.md lists what the peers need.");
        }
        catch (Win32Exception)
        {
            throw new PeerException($"{program} is not installed. docs/performance.md lists what the peers need.");
        }
    }

    public void Dispose() => folder.Delete(recursive: true);
}
