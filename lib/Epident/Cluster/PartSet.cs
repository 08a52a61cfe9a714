namespace Epident.Cluster;

/// <summary>All the parts of one run, each once.</summary>
internal sealed class PartSet
{
    private readonly List<PartRecord> parts;

    public PartSet(IReadOnlyList<string> paths)
    {
        List<PartFile> files = [.. paths.Select(path => new PartFile(path, PartRecord.Read(path)))];
        RequireOneRun(files);
        RequireEachOnce(files);
        parts = [.. files.Select(file => file.Record).OrderBy(record => record.Part.Number)];
    }

    public JobRecord Job => parts[0].Job!;

    /// <summary>Why the result may not equal a single run's here to the last digit.</summary>
    public IEnumerable<string> Caveats()
    {
        var machines = parts.Select(part => part.Machine).Append(PartRecord.ThisMachine).Distinct().ToList();
        if (machines.Count > 1)
            yield return $"The parts and the merge ran on different kinds of machine ({string.Join("; ", machines)}), so the last digits may differ from a single run's.";
        if (parts[0].EpidentVersion is { } release && release != Storage.FileHeader.Release.ToString())
            yield return $"The parts were computed by release {release}, so the result may differ from a single run's with this one.";
    }

    public object Merge() => Job.Request.Merge(parts.ConvertAll(part => part.Work));

    // The run that most files belong to is taken to be the one that is meant.
    private static void RequireOneRun(List<PartFile> files)
    {
        var runs = files
            .GroupBy(file => string.Join('\n', file.Record.Fingerprint))
            .OrderByDescending(run => run.Count());
        var usual = runs.First().First();
        var faults = files
            .Select(file =>
                (file.Path, How: Fingerprints.Difference(file.Record.Fingerprint, usual.Record.Fingerprint))
            )
            .Where(file => file.How is not null)
            .Select(file => $"'{file.Path}' belongs to another run than '{usual.Path}': {file.How}.");
        Refuse(faults);
    }

    private static void RequireEachOnce(List<PartFile> files)
    {
        int count = files[0].Record.Part.Count;
        var byNumber = files.ToLookup(file => file.Record.Part.Number, file => $"'{file.Path}'");
        var faults = byNumber
            .Where(same => same.Count() > 1)
            .Select(same => $"Part {same.Key}/{count} is repeated: it is in {Words.List(same)}.")
            .ToList();
        List<int> missing = [.. Enumerable.Range(1, count).Where(number => !byNumber.Contains(number))];
        if (missing is [int only])
            faults.Insert(0, $"Part {only}/{count} is missing.");
        else if (missing.Count > 1)
            faults.Insert(0, $"Of the {count} parts, {missing.Count} are missing: {PartNumbers.InWords(missing)}.");
        Refuse(faults);
    }

    private static void Refuse(IEnumerable<string> faults)
    {
        const int MostShown = 10;
        var all = faults.ToList();
        if (all.Count == 0)
            return;
        string more = all.Count > MostShown ? $"\nThere are {all.Count - MostShown} more such faults." : "";
        throw new InputException(string.Join('\n', all.Take(MostShown)) + more);
    }

    private sealed record PartFile(string Path, PartRecord Record);
}
