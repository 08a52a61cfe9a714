using Epident.Storage;

namespace Epident.Cluster;

/// <summary>A request that has yet to be run, and the lines that were said about its model and data while it was made.</summary>
internal sealed record JobRecord(Request Request, IReadOnlyList<string> Remarks) : Document
{
    public const string FileKind = "job";

    public static JobRecord Read(string path)
    {
        using var file = SavedFile.Open(path);
        return file.Header.Kind == FileKind
            ? file.Read((JobRecord job) => job)
            : throw new InputException(
                $"'{path}' is no job, but a saved {file.Header.Kind}. To print it, use: epident merge FILE"
            );
    }

    public void Write(string path) => SavedFile.Write(path, FileKind, this);
}
