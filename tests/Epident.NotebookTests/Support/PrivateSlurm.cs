using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Epident.NotebookTests;

/// <summary>A real Slurm of one node on the loopback address, with all its files in a scratch folder.</summary>
internal sealed class PrivateSlurm : IAsyncDisposable
{
    /// <summary>So few that a handful of parts needs two arrays.</summary>
    public const int MostTasks = 3;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly Scratch scratch = new();
    private readonly List<Process> daemons = [];
    private readonly string name = $"epident{Guid.NewGuid():N}"[..20];

    public async Task Start()
    {
        scratch.Write("slurm.conf", Configuration());
        foreach (string daemon in new[] { "slurmctld", "slurmd" })
            daemons.Add(StartDaemon(daemon));
        await Until(async () => (await Command("sinfo", "--noheader", "--format=%t").Finish()).Output.Trim() == "idle");

        // A site's wrapper might ignore SLURM_CONF, and nothing may be submitted to anybody's real cluster.
        Assert.Matches($@"ClusterName\s*= {name}\b", await Run("scontrol", "show", "config"));
    }

    /// <summary>Makes a program see this cluster alone, and none of the user's own settings for Slurm.</summary>
    public ProcessStartInfo Within(ProcessStartInfo start)
    {
        string[] prefixes = ["SLURM", "SBATCH_", "SQUEUE_", "SCANCEL_", "SCONTROL_", "SINFO_"];
        var settings = start.Environment.Keys.Where(key =>
            prefixes.Any(prefix => key.StartsWith(prefix, StringComparison.Ordinal))
        );
        foreach (string key in settings.ToList())
            start.Environment.Remove(key);
        start.Environment["SLURM_CONF"] = scratch["slurm.conf"];
        return start;
    }

    public Task<string> Run(string program, params string[] arguments) => Command(program, arguments).Succeed();

    public Task Drain() => Until(async () => await Run("squeue", "--noheader") == "");

    public async ValueTask DisposeAsync()
    {
        // A job's steps are no children of the daemons, and would outlive them.
        if (daemons.Count > 0 && daemons.TrueForAll(daemon => !daemon.HasExited))
        {
            await Command("scancel", $"--partition={name}").Finish();
            await Drain();
            await Command("scontrol", "shutdown").Finish();
            await Task.WhenAny(Task.WhenAll(daemons.Select(daemon => daemon.WaitForExitAsync())), Task.Delay(Patience));
        }

        foreach (var daemon in daemons)
        {
            daemon.Kill(entireProcessTree: true);
            await daemon.WaitForExitAsync();
            daemon.Dispose();
        }

        scratch.Dispose();
    }

    private static (int, int) FreePorts()
    {
        using TcpListener first = new(IPAddress.Loopback, 0);
        using TcpListener second = new(IPAddress.Loopback, 0);
        first.Start();
        second.Start();
        return (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
    }

    private ProcessStartInfo Command(string program, params string[] arguments) =>
        Within(new ProcessStartInfo(Tools.Require(program), arguments) { WorkingDirectory = scratch.Folder });

    private Process StartDaemon(string program)
    {
        var start = Command(program, "-D");
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        var daemon = Process.Start(start)!;
        daemon.BeginOutputReadLine();
        daemon.BeginErrorReadLine();
        return daemon;
    }

    private async Task Until(Func<Task<bool>> isSo)
    {
        var clock = Stopwatch.StartNew();
        while (!await isSo())
        {
            if (clock.Elapsed > Patience || daemons.Exists(daemon => daemon.HasExited))
            {
                var logs = Directory.GetFiles(scratch.Folder, "*.log").Select(File.ReadAllText);
                Assert.Fail($"Slurm has stopped or is stuck.\n{string.Concat(logs)}");
            }

            await Task.Delay(200);
        }
    }

    private string Configuration()
    {
        string host = Dns.GetHostName().Split('.')[0];
        var (controllerPort, nodePort) = FreePorts();
        return $"""
            ClusterName={name}
            SlurmctldHost={host}(127.0.0.1)
            SlurmctldPort={controllerPort}
            SlurmdPort={nodePort}
            CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
            AuthType=auth/none
            CredType=cred/none
            SlurmUser={Environment.UserName}
            SlurmdUser={Environment.UserName}
            StateSaveLocation={scratch["state"]}
            SlurmdSpoolDir={scratch["spool"]}
            SlurmctldPidFile={scratch["slurmctld.pid"]}
            SlurmdPidFile={scratch["slurmd.pid"]}
            SlurmctldLogFile={scratch["slurmctld.log"]}
            SlurmdLogFile={scratch["slurmd.log"]}
            ProctrackType=proctrack/pgid
            TaskPlugin=task/none
            MpiDefault=none
            SlurmdParameters=config_overrides
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            MaxArraySize={MostTasks + 1}
            NodeName={host} NodeAddr=127.0.0.1 CPUs=4
            PartitionName={name} Nodes={host} Default=YES State=UP

            """;
    }
}

/// <summary>These daemons trust anyone on the machine, so they start only on request, and never on a login node by accident.</summary>
internal sealed class FactNeedingSlurmAttribute : FactAttribute
{
    private const string Variable = "EPIDENT_SLURM";

    public FactNeedingSlurmAttribute()
    {
        Skip = Tools.SkipReason(["sbatch", "slurmctld", "slurmd"]);
        if (string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Variable)))
            Skip ??= $"Set {Variable} to let this test start a Slurm of its own: see docs/clusters.md.";
    }
}
