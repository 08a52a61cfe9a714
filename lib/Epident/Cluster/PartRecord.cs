using System.Runtime.InteropServices;
using Epident.Solvers;
using Epident.Storage;

namespace Epident.Cluster;

/// <summary>One part's file. The first part holds the job itself, and each holds its fingerprint.</summary>
internal sealed record PartRecord(
    Part Part,
    IReadOnlyDictionary<string, string> Fingerprint,
    string Machine,
    PartWork Work,
    JobRecord? Job = null
) : Document
{
    public const string FileKind = "part";

    /// <summary>What may change how numbers are rounded.</summary>
    public static string ThisMachine => $"{RuntimeInformation.RuntimeIdentifier} with {Lanes.Count} lanes";

    public static PartRecord Compute(JobRecord job, Part part)
    {
        // Bad input is refused before the work, and in the words of the whole run.
        job.Request.Pieces();
        var fingerprint = Fingerprints.Of(job.Request, part.Count);
        return new(part, fingerprint, ThisMachine, job.Request.Run(part), part.Number == 1 ? job : null);
    }

    public static PartRecord Read(string path)
    {
        using var file = SavedFile.Open(path);
        return file.Header.Kind == FileKind
            ? file.Read((PartRecord part) => part)
            : throw new InputException(
                $"'{path}' is no part, but a whole {file.Header.Kind}. Parts are written by --part I/N --save FILE."
            );
    }

    public void Write(string path) => SavedFile.Write(path, FileKind, this);
}
