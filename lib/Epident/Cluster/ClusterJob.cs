using Epident.Cluster;

namespace Epident;

/// <summary>A study and its method, with the models and data that they need, ready to run on other machines.</summary>
public sealed class ClusterJob
{
    private readonly JobRecord job;
    private readonly (int Count, string Name) pieces;

    internal ClusterJob(Request request)
    {
        job = new JobRecord(request, []);
        pieces = request.Pieces();
    }

    /// <summary>Writes the job to one file. Copy that to the cluster, and there run <c>epident compute FILE --slurm N --save RESULT</c>.</summary>
    public void Save(string path) => job.Write(path);

    /// <summary>Submits the job to Slurm from this machine, and returns at once. Calling it again runs only the parts that are missing.</summary>
    /// <param name="parts">How many tasks share the cases.</param>
    /// <param name="save">The file that the result will be in, for <see cref="Saved.Load(string)"/>.</param>
    /// <param name="sbatchOptions">Passed on to sbatch, one option each, as in <c>"--time=2:00:00"</c>.</param>
    /// <returns>What was submitted, in words.</returns>
    public string Submit(int parts, string save, params string[] sbatchOptions) =>
        new Submission(job, parts, save, new SbatchOptions(sbatchOptions), Launcher.Find()).Send().ToString();

    /// <summary>What there is to share out, and what to do next.</summary>
    public override string ToString() =>
        $"A job of {pieces.Count} {pieces.Name}. Nothing runs until you Submit it, or Save it and run it with epident compute.";
}
