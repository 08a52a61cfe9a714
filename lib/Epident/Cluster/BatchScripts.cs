namespace Epident.Cluster;

/// <summary>The two scripts that Slurm runs. Whatever a user named stands in single quotes, and so stays text.</summary>
/// <param name="launcher">The words that start the command line.</param>
/// <param name="folder">The full path of the parts' folder.</param>
internal sealed class BatchScripts(IReadOnlyList<string> launcher, string folder)
{
    // Slurm sets the first variable only if it was given --cpus-per-task, which it is.
    private string Opening =>
        $$"""
            #!/bin/sh
            set -eu
            cd {{Quoted(folder)}}
            export DOTNET_PROCESSOR_COUNT="${SLURM_CPUS_PER_TASK:-1}"
            """;

    private string Program => string.Join(' ', launcher.Select(Quoted));

    /// <summary>Its argument is added to the task's index, where the parts are too many for one array.</summary>
    public string Task(int parts)
    {
        string file = PartFolder.PartName("$part");
        return $$"""
            {{Opening}}
            part=$((SLURM_ARRAY_TASK_ID + ${1:-0}))
            exec {{Program}} compute {{PartFolder.JobName}} --part "$part/{{parts}}" --save "{{file}}"

            """;
    }

    public string Merge(string result, bool json) =>
        $$"""
            {{Opening}}
            exec {{Program}} merge . --save {{Quoted(result)}}{{(json ? " --json" : "")}}

            """;

    private static string Quoted(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
