using Epident.Storage;

namespace Epident.Cluster;

/// <summary>Which run a folder of parts belongs to, and the jobs that have been sent for it.</summary>
internal sealed record SubmissionRecord(
    IReadOnlyDictionary<string, string> Fingerprint,
    IReadOnlyList<SubmissionRecord.TaskArray> Arrays,
    SlurmJob? Merge = null
) : Document
{
    private const string FileName = "submitted.json";

    public static SubmissionRecord? Read(PartFolder folder)
    {
        if (!File.Exists(folder[FileName]))
            return null;
        using var file = SavedFile.Open(folder[FileName]);
        return file.Read((SubmissionRecord record) => record);
    }

    public void Write(PartFolder folder) => SavedFile.Write(folder[FileName], "submission", this);

    /// <summary>A job array. The task with index i computes part <paramref name="Offset"/> + i.</summary>
    internal sealed record TaskArray(SlurmJob Job, int Offset, int[] Parts)
    {
        public IEnumerable<int> PartsIn(IReadOnlySet<string> queue) =>
            Parts.Where(part => queue.Contains($"{Job.Id}_{part - Offset}"));
    }
}
