using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Cluster;

/// <summary>A job as Slurm names it. It has a cluster only if it was sent to another than this.</summary>
internal sealed record SlurmJob(string Id, string? Cluster = null);

/// <summary>Slurm's own commands.</summary>
internal static partial class Slurm
{
    // What MaxArraySize is unless a cluster says otherwise. The highest index is one less.
    private const int UsualArraySize = 1001;

    public static void Require()
    {
        if (Launcher.OnPath("sbatch") is null)
            throw new InputException(
                "Slurm's sbatch is not on the PATH. Submit from a login node of the cluster, or split the work yourself with --part I/N."
            );
    }

    /// <summary>The job, and any warning that came with it, such as that the site has cut its time.</summary>
    public static (SlurmJob Job, string Warning) Submit(IEnumerable<string> arguments, string folder)
    {
        // The exit code does not tell: under --wait it is the job's own. A site's wrapper may print a greeting first.
        var (_, output, error) = Run("sbatch", ["--parsable", .. arguments], folder);
        if (JobLine().Matches(output) is not [.., var line])
            throw new InputException($"sbatch did not take the job. It said:\n{(output + error).Trim()}");

        string? cluster = line.Groups["cluster"] is { Success: true } named ? named.Value : null;
        return (new SlurmJob(line.Groups["id"].Value, cluster), error.Trim());
    }

    /// <summary>How many tasks an array may have, if its indices start at 1.</summary>
    public static int MostTasks()
    {
        string settings = Run("scontrol", ["show", "config"]).Output;
        int Setting(string name, int otherwise) =>
            Regex.Match(settings, $@"\b{name}\s*=\s*(\d{{1,9}})") is { Success: true } found
                ? int.Parse(found.Groups[1].Value, CultureInfo.InvariantCulture)
                : otherwise;

        int most = Math.Min(Setting("MaxArraySize", UsualArraySize) - 1, Setting("max_array_tasks", int.MaxValue));
        return most > 0
            ? most
            : throw new InputException("This cluster allows no job arrays. Split the work yourself with --part I/N.");
    }

    /// <summary>The user's jobs that wait or run, as "123" or for a task "123_4". Null if Slurm does not say.</summary>
    public static HashSet<string>? Queue(string? cluster)
    {
        // A task that was cancelled is "completing" for a moment, and will write nothing.
        string[] arguments =
        [
            "--noheader",
            "--me",
            "--all",
            "--array",
            "--states=PENDING,CONFIGURING,RUNNING,SUSPENDED",
            "--format=%i",
        ];
        var (exitCode, output, _) = Run(
            "squeue",
            cluster is null ? arguments : [.. arguments, $"--clusters={cluster}"]
        );
        return exitCode == 0 ? [.. output.Split('\n', StringSplitOptions.TrimEntries)] : null;
    }

    private static (int ExitCode, string Output, string Error) Run(
        string program,
        IEnumerable<string> arguments,
        string folder = ""
    )
    {
        if (Launcher.OnPath(program) is not { } path)
            return (-1, "", "");
        var start = new ProcessStartInfo(path, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The user's habits for squeue would hide jobs, and one for sbatch would make an array of the merge.
        var habits = start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal));
        foreach (string name in habits.Append("SBATCH_ARRAY_INX").ToList())
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.GetAwaiter().GetResult());
        }
        catch (Win32Exception error)
        {
            return (-1, "", error.Message);
        }
    }

    [GeneratedRegex(@"^(?:Submitted batch job )?(?<id>\d+)(?:;(?<cluster>\S+))?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobLine();
}
