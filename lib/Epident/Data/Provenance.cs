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
}
