namespace Epident.Data;

internal enum FlawKind
{
    NotANumber,
    Ambiguous,
    OtherMark,
}

/// <summary>A cell that gave no number. It becomes an error only when its series is used.</summary>
internal sealed record Flaw(FlawKind Kind, int Row, string Header, string Cell)
{
    public string Cause =>
        $"{Wording.Quote(Cell)} under {Wording.Quote(Header)} "
        + Kind switch
        {
            FlawKind.Ambiguous =>
                $"could have a decimal mark or a thousands separator, and nothing in the file says which. Give {Wording.DecimalOption}.",
            FlawKind.OtherMark =>
                $"does not fit the decimal mark of the other numbers. Correct it, or give {Wording.DecimalOption}.",
            _ =>
                $"is not a number. Correct it, or declare it missing with --missing {Wording.Quote(Cell)} (ReadOptions.Missing).",
        };

    public InputException Error(string source) => new($"{source}, row {Row}: {Cause}");
}
