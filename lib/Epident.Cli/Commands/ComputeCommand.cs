using System.CommandLine;
using Epident.Cluster;

namespace Epident.Cli.Commands;

internal static class ComputeCommand
{
    private static readonly Argument<string> JobFile = new("job")
    {
        Description = "A file that a notebook wrote with study.OnCluster()….Save(FILE).",
    };

    public static Command Create()
    {
        var command = new Command("compute", "Run a saved job: here, in parts, or through Slurm.")
        {
            JobFile,
            CommonOptions.Threads,
            CommonOptions.Json,
        };
        SplitOptions.AddTo(command);
        command.SetAction(parsed =>
        {
            string path = parsed.GetRequiredValue(JobFile);
            var job = JobRecord.Read(path);
            if (
                parsed.GetValue(SplitOptions.Save) is { Length: > 0 } target
                && Path.GetFullPath(target) == Path.GetFullPath(path)
            )
                throw new InputException($"--save would write over the job '{path}'. Choose another name.");
            Report.Repeat(job.Remarks);
            return SplitOptions.Run(parsed, job.Request);
        });
        return command;
    }
}
