using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Epident.NotebookTests;

/// <summary>Studies on a real Slurm.</summary>
[Collection(nameof(SlurmTests))]
public sealed class SlurmTests : IDisposable
{
    private const string Result = "Ann's \"$HOME\" `pwd` 100%j/é $(echo x).json";

    private static readonly string[] Study =
    [
        "coverage",
        Checkout.Data("models/seir.txt"),
        .. "--times 20:200:20 --replicates 10 --starts 1 --method wald --json".Split(' '),
    ];

    private readonly Scratch scratch = new();

    private string Parts => scratch[$"{Result}.parts"];

    public void Dispose() => scratch.Dispose();

    [FactNeedingSlurm]
    public async Task AStudyWithACancelledTaskIsFinishedBySubmittingAgainAndEqualsTheSingleRun()
    {
        await using var slurm = new PrivateSlurm();
        await slurm.Start();
        string single = await Checkout.Cli(scratch.Folder, [.. Study, "--save", "single.json"]).Succeed();

        // Held jobs cannot finish before one is cancelled.
        var first = await Submit(slurm, "--threads", "2", "--sbatch", "--hold", "--sbatch", "--comment=a $b 'c'");
        string[] arrays = first["arrayJobs"].Deserialize<string[]>()!;
        Assert.Equal(2, arrays.Length);
        Assert.Equal("2|a $b 'c'\n", await slurm.Run("squeue", "--noheader", $"--jobs={arrays[0]}", "--format=%c|%k"));
        Assert.Empty(Submitted(await Submit(slurm)));

        await slurm.Run("scancel", $"{arrays[1]}_{5 - PrivateSlurm.MostTasks}");
        string held = await slurm.Run("squeue", "--noheader", "--format=%F");
        await slurm.Run("scontrol", "release", held.Trim().Replace('\n', ','));
        await slurm.Drain();
        Assert.Contains("Part 5/5 is missing.", MergeLog(first));
        Assert.Contains(
            "4 of its parts are done",
            Assert.Throws<InputException>(() => Saved.Load(scratch[Result])).Message
        );

        var second = await Submit(slurm);
        await slurm.Drain();
        Assert.Equal([5], Submitted(second));
        Assert.Equal(5, Directory.GetFiles(Parts, "task-*.log").Length);
        Assert.Equal(File.ReadAllText(scratch["single.json"]), File.ReadAllText(scratch[Result]));
        Assert.EndsWith(single, MergeLog(second));
        Assert.Null((await Submit(slurm))["mergeJob"]);

        var (exitCode, _, error) = await Command(slurm, "--seed", "2").Finish();
        Assert.Equal(2, exitCode);
        Assert.Contains("holds another run: it has seed 1, not 2", error);
    }

    [FactNeedingSlurm]
    public async Task AStudyIsSentFromANotebook()
    {
        await using var slurm = new PrivateSlurm();
        await slurm.Start();
        File.Copy(Checkout.Data("models/seir.txt"), scratch["seir.txt"]);
        scratch.WriteNotebook(
            "send.ipynb",
            Checkout.FirstCell,
            """
            var study = Model.Read("seir.txt").Study().Set(new() { Every = 10, Noise = 0.1 }).Vary("days", 80, 120, 160);
            study.MonteCarlo(20).Save("here.json");
            study.OnCluster().MonteCarlo(20).Submit(2, @"over\there%j.json", "--time=10")
            """
        );

        await slurm.Within(Checkout.Cli(scratch.Folder, "run", "send.ipynb")).Succeed();
        await slurm.Drain();

        Assert.Equal(File.ReadAllText(scratch["here.json"]), File.ReadAllText(scratch[@"over\there%j.json"]));
    }

    private static int[] Submitted(JsonNode receipt) => receipt["submitted"].Deserialize<int[]>()!;

    private ProcessStartInfo Command(PrivateSlurm slurm, params string[] more) =>
        slurm.Within(Checkout.Cli(scratch.Folder, [.. Study, "--slurm", "5", "--save", Result, .. more]));

    private async Task<JsonNode> Submit(PrivateSlurm slurm, params string[] more) =>
        JsonNode.Parse(await Command(slurm, more).Succeed())!;

    private string MergeLog(JsonNode receipt) =>
        File.ReadAllText(Path.Combine(Parts, $"merge-{receipt["mergeJob"]}.log"));
}
