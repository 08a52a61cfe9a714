namespace Epident.Identifiability;

/// <summary>The arguments of <see cref="Studies.Coverage"/>. Saved files hold them under these names.</summary>
internal sealed record CoverageOptions(
    int DataSets,
    IntervalMethod Method,
    double Level,
    IReadOnlyList<string> Quantities
);

/// <summary>The cases that a table of coverage counts, and the options if one call made them all.</summary>
internal sealed record CountedCases(
    IReadOnlyList<string> Factors,
    IReadOnlyList<Outcome> Outcomes,
    CoverageOptions? Options
);
