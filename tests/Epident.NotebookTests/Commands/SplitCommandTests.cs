using System.Diagnostics;
using Epident.Cluster;

namespace Epident.NotebookTests;

/// <summary><c>--save</c>, <c>--part</c> and <c>merge</c>, and all of <c>--slurm</c> that needs no Slurm.</summary>
public sealed class SplitCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    public SplitCommandTests()
    {
        scratch.Write("decay.txt", "param a = 0.2\nparam b = 90\nX' = -a*X\nX(0) = b\nobserve X ~ poisson");
        scratch.Write("data.csv", "date,X\n2024-01-01,97\n2024-01-02,83\n2024-01-03,60\n2024-01-05,41");
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("montecarlo decay.txt --times 1:5 --replicates 9")]
    [InlineData("profile decay.txt data.csv --starts 3")]
    public async Task MergePrintsWhatTheWholeCommandDoes(string command)
    {
        var whole = await Run(command);
        await Run($"{command} --part 2/2 --save parts/b");
        await Run($"{command} --part 1/2 --save parts/a");

        Assert.Equal(0, whole.ExitCode);
        Assert.Equal(whole, await Run("merge parts"));
    }

    [Theory]
    [InlineData("--part 0/3 --save p", "numbered from 1 to 3")]
    [InlineData("--part 1/3", "Add --save FILE")]
    [InlineData("--save data.csv", "not one that Epident saved")]
    [InlineData("--slurm 2 --save p --mem=2G", "goes after --sbatch")]
    [InlineData("--slurm 2 --save p", "sbatch is not on the PATH")]
    public async Task BadInputIsNamedAndNothingIsWritten(string flags, string expected)
    {
        var before = scratch.Contents();

        var (exitCode, _, error) = await Run($"fit decay.txt data.csv {flags}");

        Assert.Equal(2, exitCode);
        Assert.Contains(expected, error);
        Assert.Equal(before, scratch.Contents());
    }

    [FactNeeding("sh")]
    public async Task AScriptKeepsNamesAsTextAndKeepsToItsCores()
    {
        const string Awkward = "Ann's \"$HOME\" `pwd` $(echo x) \\ *\n#";
        string folder = Directory.CreateDirectory(scratch[Awkward]).FullName;
        const string Echo = "printf '%s|' \"$DOTNET_PROCESSOR_COUNT\" \"$PWD\" \"$@\"";
        var scripts = new BatchScripts(["sh", "-c", Echo, Awkward], folder);
        Task<string> Printed(string script) =>
            new ProcessStartInfo("sh", [scratch.Write("script", script), "1000"])
            {
                Environment = { ["SLURM_CPUS_PER_TASK"] = "3", ["SLURM_ARRAY_TASK_ID"] = "7" },
            }.Succeed();

        Assert.Equal(
            $"3|{folder}|compute|job.json|--part|1007/2000|--save|part-1007.json|",
            await Printed(scripts.Task(2000))
        );
        Assert.Equal($"3|{folder}|merge|.|--save|{Awkward}|", await Printed(scripts.Merge(Awkward, json: false)));
    }

    // With no PATH, no sbatch can be reached.
    private Task<(int ExitCode, string Output, string Error)> Run(string arguments)
    {
        var start = Checkout.Cli(scratch.Folder, arguments.Split(' '));
        start.Environment["PATH"] = "";
        return start.Finish();
    }
}
