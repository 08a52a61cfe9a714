using Epident.Storage;
using TaskArray = Epident.Cluster.SubmissionRecord.TaskArray;

namespace Epident.Cluster;

/// <summary>Sends the parts of a job that are neither done nor under way to Slurm, and a merge to follow them.</summary>
/// <param name="job">What to compute. The tasks read a copy, so the model and data files may change meanwhile.</param>
/// <param name="parts">How many parts are wanted.</param>
/// <param name="result">The file that the merge writes.</param>
/// <param name="options">The user's own options for sbatch.</param>
/// <param name="launcher">The words that start the command line.</param>
internal sealed class Submission(
    JobRecord job,
    int parts,
    string result,
    SbatchOptions options,
    IReadOnlyList<string> launcher
)
{
    private const string TaskScript = "part.sh";
    private const string MergeScript = "merge.sh";

    private readonly PartFolder folder = new(result);
    private readonly List<string> notes = [];

    /// <summary>The cores to ask for, for each task, unless the user's options say otherwise.</summary>
    public int Cores { get; init; } = 1;

    /// <summary>Whether the merge prints JSON.</summary>
    public bool Json { get; init; }

    public Receipt Send()
    {
        int count = CountParts();
        Slurm.Require();
        SavedFile.RequireRoom(result);
        var fingerprint = Fingerprints.Of(job.Request, count);
        var earlier = SubmissionRecord.Read(folder);
        var queue = QueueOf(earlier);
        var busyArrays = earlier?.Arrays.Where(array => array.PartsIn(queue).Any()).ToList() ?? [];
        RequireSameRun(earlier, fingerprint, isBusy: busyArrays.Count > 0);

        // The queue was read first, so a task that ends meanwhile is seen in one or the other.
        var unfinished = Enumerable.Range(1, count).Where(part => !folder.Has(part)).ToList();
        var missing = unfinished.Except(busyArrays.SelectMany(array => array.PartsIn(queue))).ToList();
        var receipt = new Receipt(result, folder.Path, count, count - unfinished.Count, missing, notes);
        if (unfinished.Count == 0 && IsMerged())
            return receipt;
        if (missing.Count == 0 && earlier?.Merge is { } waiting && queue.Contains(waiting.Id))
            return receipt with { Merge = waiting };

        WriteFiles(count, missing);
        var record = SendAll(new SubmissionRecord(fingerprint, busyArrays), missing);
        return receipt with
        {
            Arrays = [.. record.Arrays.Except(busyArrays).Select(array => array.Job)],
            Merge = record.Merge,
        };
    }

    private int CountParts()
    {
        if (parts is < 1 or > Part.MostParts)
            throw new InputException($"The number of parts must be between 1 and {Part.MostParts}, not {parts}.");
        var (pieces, name) = job.Request.Pieces();
        if (pieces < parts)
            notes.Add($"There are only {pieces} {name} to share out, and so as many parts.");
        return Math.Min(parts, pieces);
    }

    private HashSet<string> QueueOf(SubmissionRecord? earlier)
    {
        var jobs = earlier?.Arrays.Select(array => array.Job).Append(earlier.Merge).OfType<SlurmJob>() ?? [];
        var queues = jobs.Select(sent => sent.Cluster).Distinct().Select(Slurm.Queue).ToList();
        if (queues.Contains(null))
            notes.Add(
                "squeue did not say which tasks are still under way, so some may run twice. That changes no result."
            );
        return [.. queues.SelectMany(queue => queue ?? [])];
    }

    private void RequireSameRun(SubmissionRecord? earlier, Dictionary<string, string> fingerprint, bool isBusy)
    {
        string? difference = earlier is null
            ? "nothing there says what it was"
            : Fingerprints.Difference(earlier.Fingerprint, fingerprint);
        if (difference is null)
            return;
        if (isBusy || (Directory.Exists(folder.Path) && PartFolder.PartsIn(folder.Path).Count > 0))
            throw new InputException(
                $"'{folder.Path}' holds another run: {difference}. Save under another name, or delete that folder{(isBusy ? " once its jobs are cancelled" : "")}."
            );

        // Until the merge, it would pass for the result of this run.
        if (IsMerged())
            throw new InputException($"'{result}' holds a result already. Save under another name, or delete it.");
    }

    private bool IsMerged()
    {
        try
        {
            using var file = SavedFile.Open(result);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    private void WriteFiles(int count, List<int> missing)
    {
        job.Write(folder[PartFolder.JobName]);
        var scripts = new BatchScripts(launcher, Path.GetFullPath(folder.Path));
        File.WriteAllText(folder[TaskScript], scripts.Task(count));
        File.WriteAllText(folder[MergeScript], scripts.Merge(Path.GetFullPath(result), Json));

        // A task would not write over a file too damaged to be known for ours.
        missing.ForEach(part => File.Delete(folder[PartFolder.PartName($"{part}")]));
    }

    // Each job is noted as soon as it is sent, so that a refusal of the next loses nothing.
    private SubmissionRecord SendAll(SubmissionRecord record, List<int> missing)
    {
        int mostTasks = Slurm.MostTasks();
        record.Write(folder);
        try
        {
            foreach (var block in missing.GroupBy(part => (part - 1) / mostTasks * mostTasks))
            {
                record = record with { Arrays = [.. record.Arrays, SendArray(block.Key, [.. block])] };
                record.Write(folder);
            }

            record = record with { Merge = SendMerge(record.Arrays) };
            record.Write(folder);
            return record;
        }
        catch (InputException refusal) when (record.Arrays.Count > 0)
        {
            string ids = string.Join(", ", record.Arrays.Select(array => array.Job.Id));
            throw new InputException(
                $"{refusal.Message}\nJob {ids} was taken, and goes on. Submit again later to send the rest.",
                refusal
            );
        }
    }

    private TaskArray SendArray(int offset, int[] numbers)
    {
        string indices = string.Join(',', PartNumbers.Ranges(numbers.Select(part => part - offset)));
        string[] script = offset == 0 ? [TaskScript] : [TaskScript, $"{offset}"];
        var sent = Sbatch("epident", "task-%A_%a.log", [$"--array={indices}{options.Throttle}", .. script]);
        return new(sent, offset, numbers);
    }

    // After any end, and not only success: the merge then names what is missing, where it would otherwise wait for ever.
    private SlurmJob SendMerge(IReadOnlyList<TaskArray> arrays)
    {
        string ids = string.Join(':', arrays.Select(array => array.Job.Id));
        string[] rest = arrays.Count == 0 ? [MergeScript] : [$"--dependency=afterany:{ids}", MergeScript];
        return Sbatch("epident-merge", "merge-%j.log", rest);
    }

    // Of two options sbatch takes the later.
    private SlurmJob Sbatch(string name, string log, string[] rest)
    {
        string[] usual = [$"--job-name={name}", .. LogOptions(log), "--ntasks=1", $"--cpus-per-task={Cores}"];
        var (sent, warning) = Slurm.Submit([.. usual, .. options.Arguments, .. rest], folder.Path);
        if (warning.Length > 0 && !notes.Contains(warning))
            notes.Add(warning);
        return sent;
    }

    // Slurm reads a log's whole path as a pattern, even where it is given relative to the working folder.
    private string[] LogOptions(string pattern)
    {
        string place = Path.GetFullPath(folder.Path);
        if (!place.Contains('\\'))
            return [$"--output={place.Replace("%", "%%")}/{pattern}"];

        // A backslash turns all patterns off, so the jobs have to share a log.
        return [$"--output={place.Replace(@"\", @"\\")}/all.log", "--open-mode=append"];
    }
}
