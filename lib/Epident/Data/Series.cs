namespace Epident.Data;

/// <summary>One series, with what is needed to point at the cell behind each value.</summary>
internal sealed record Series(string Name, double[] Values)
{
    /// <summary>The file's row for each value (the first, if rows were summed), or null if there is no file.</summary>
    public int[]? Rows { get; init; }

    /// <summary>The unreadable cell behind each value, or null if there are none at all.</summary>
    public Flaw?[]? Flaws { get; init; }

    /// <summary>The length of time that each value covers as a count, where that is known for this series alone.</summary>
    public double[]? Covers { get; init; }

    /// <summary>Marks the values that are missing although something was reported, so that the next cannot hold them. Null if none is.</summary>
    public bool[]? Lost { get; init; }

    /// <summary>A column of labels or comments, kept only to explain why it cannot feed an observable.</summary>
    public bool IsText { get; init; }

    /// <summary>The user gave this name, so it is meant to feed an observable.</summary>
    public bool IsChosen { get; init; }

    /// <summary>The file has no header for these values.</summary>
    public bool IsNameless { get; init; }

    /// <summary>It belongs to one label of a long table, which may have no row at some of the table's times.</summary>
    public bool HasOwnRows { get; init; }

    /// <summary>It is an input such as mobility, and no count: it is never added up or differenced.</summary>
    public bool IsLevel { get; init; }

    /// <summary>It has been matched to an observable before, so its blanks may be mended counts and not the user's.</summary>
    public bool IsMatched { get; init; }

    /// <summary>How the values were made from the cells, for messages: "sum" or "increment".</summary>
    public string Noun { get; init; } = "value";

    /// <summary>Warnings that matter only if this series is used.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Those of <see cref="Warnings"/> that the user has yet to settle.</summary>
    public IReadOnlyList<string> Doubts { get; init; } = [];

    public Flaw? FirstFlaw =>
        Flaws?.OfType<Flaw>().FirstOrDefault() is { } first
            ? first with
            {
                Alike = Flaws.OfType<Flaw>().Where(flaw => flaw.Kind == first.Kind),
            }
            : null;

    public bool IsUsable => !IsText && FirstFlaw is null;

    public bool HasRow(int index) => !HasOwnRows || Rows![index] != 0;

    public Series Slice(Range range) =>
        this with
        {
            Values = Values[range],
            Rows = Rows?[range],
            Flaws = Flaws?[range],
            Covers = Covers?[range],
            Lost = Lost?[range],
        };

    public Series Warn(string warning) => this with { Warnings = [.. Warnings, warning] };

    public Series Doubt(string warning) => Warn(warning) with { Doubts = [.. Doubts, warning] };
}
