namespace Epident.Data;

/// <summary>Where observations came from, what was said while reading them, and how their counts may be mended.</summary>
internal sealed record Provenance(
    string Source,
    IReadOnlyList<string> Notes,
    IReadOnlyList<string> Warnings,
    CountRules Counts
)
{
    public static Provenance InMemory { get; } = new("The data", [], [], default);

    /// <summary>Those of <see cref="Warnings"/> that the user has yet to settle.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    /// <summary>With these remarks too, each said once.</summary>
    public Provenance With(Remarks remarks) =>
        this with
        {
            Notes = [.. Notes.Union(remarks.Notes)],
            Warnings = [.. Warnings.Union(remarks.Warnings)],
            Doubts = [.. Doubts.Union(remarks.Doubts)],
        };
}
