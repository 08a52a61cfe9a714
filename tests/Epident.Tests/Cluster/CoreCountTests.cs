namespace Epident.Tests.Cluster;

/// <summary>These change the environment of the whole process, so they run alone.</summary>
[Collection(nameof(CoreCountTests))]
[CollectionDefinition(nameof(CoreCountTests), DisableParallelization = true)]
public sealed class CoreCountTests : IDisposable
{
    private const string Variable = "SLURM_CPUS_PER_TASK";

    private readonly string before = Environment.GetEnvironmentVariable(Variable);

    public void Dispose() => Environment.SetEnvironmentVariable(Variable, before);

    [Theory, InlineData("1", 1), InlineData("100000", null), InlineData("0", null), InlineData("many", null)]
    public void AJobKeepsToTheCoresThatSlurmGaveIt(string given, int? threads)
    {
        Environment.SetEnvironmentVariable(Variable, given);

        using var job = new Job("Counting", 1, null);

        Assert.Equal(threads ?? Environment.ProcessorCount, job.Threads);
    }
}
