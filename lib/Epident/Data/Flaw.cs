using static Epident.Data.Wording;

namespace Epident.Data;

internal enum FlawKind
{
    NotANumber,
    Ambiguous,
    OtherMark,
    Formula,
}

/// <summary>A cell that gave no number. It becomes an error only when its series is used.</summary>
internal sealed record Flaw(FlawKind Kind, int Row, int Column, string Header, string Cell)
{
    /// <summary>The flaws of the same kind in its series, itself included.</summary>
    public IEnumerable<Flaw>? Alike { get; init; }

    public string Cause =>
        $"{Quote(Cell)} under {Quote(Header)} "
        + Kind switch
        {
            FlawKind.Ambiguous =>
                $"could have a decimal mark or a thousands separator, and nothing in the file says which. Give {DecimalOption}.",
            FlawKind.OtherMark =>
                $"does not fit the decimal mark of the other numbers. Correct it, or give {DecimalOption}.",
            FlawKind.Formula =>
                $"is a formula, and the file stores no value for {Some((Alike ?? [this]).Select(flaw => flaw.Address))}. Open it in a spreadsheet and save it again, which calculates them.",
            _ =>
                $"is not a number. Correct it, or declare it missing with --missing {Quote(Cell)} (ReadOptions.Missing).",
        };

    /// <summary>The cell's name in a spreadsheet, such as B4.</summary>
    private string Address
    {
        get
        {
            string letters = "";
            for (int rest = Column; rest >= 0; rest = rest / 26 - 1)
                letters = (char)('A' + rest % 26) + letters;
            return $"{letters}{Row}";
        }
    }

    /// <summary>Exports write ="01" to keep a code's zero, which makes it a label.</summary>
    public static bool IsFormula(ReadOnlySpan<char> cell) => cell is ['=', ..] and not ['=', '"', ..];

    public InputException Error(string source) => new($"{source}, row {Row}: {Cause}");
}
