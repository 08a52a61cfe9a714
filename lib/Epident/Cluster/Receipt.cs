namespace Epident.Cluster;

/// <summary>What a submission found, and what it sent.</summary>
/// <param name="Result">The file that the merge writes.</param>
/// <param name="Folder">Where the parts and the logs are.</param>
/// <param name="Parts">How many parts there are.</param>
/// <param name="Done">How many were finished already.</param>
/// <param name="Sent">The parts that were sent now.</param>
/// <param name="Notes">What else to know.</param>
internal sealed record Receipt(
    string Result,
    string Folder,
    int Parts,
    int Done,
    IReadOnlyList<int> Sent,
    IReadOnlyList<string> Notes
)
{
    public IReadOnlyList<SlurmJob> Arrays { get; init; } = [];

    /// <summary>Null if the result is there already.</summary>
    public SlurmJob? Merge { get; init; }

    public override string ToString() => string.Join('\n', Notes.Concat(Sentences()));

    private IEnumerable<string> Sentences()
    {
        if (Merge is null)
        {
            yield return $"All {Parts} parts are done and merged, so nothing was submitted. The result is in '{Result}'.";
            yield break;
        }

        if (Sent.Count < Parts)
            yield return $"Parts done: {Done} of {Parts}. Still waiting or running: {Parts - Done - Sent.Count}.";
        if (Sent.Count > 0)
            yield return $"Submitted {PartNumbers.InWords(Sent)} of {Parts} as job {string.Join(", ", Arrays.Select(array => array.Id))}.";
        yield return $"Job {Merge.Id} will merge the parts into '{Result}'. The logs are in '{Folder}'.";
    }
}
