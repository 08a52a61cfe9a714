namespace Epident.Storage;

/// <summary>
/// What a file may hold. The records that derive from this, and all that they hold, are the format that
/// docs/saved-results.md describes. A field may be added if it has a default, and none is ever renamed or removed.
/// </summary>
internal abstract record Document
{
    // The first line of a file, which SavedFile writes and checks. They are here only so that they count as known fields.
    public string? Format { get; init; }

    public int? FormatVersion { get; init; }

    public string? EpidentVersion { get; init; }

    public string? Kind { get; init; }

    public string? Sha256 { get; init; }
}
