namespace Epident.Data;

/// <summary>The rows of a file, a sheet or a frame, read one at a time, and what the source knows about them.</summary>
internal sealed record Grid(IEnumerable<RowBuffer> Rows)
{
    /// <summary>The <see cref="Delimiter"/> of a table whose cells are set apart by any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>Only a text file has one.</summary>
    public char? Delimiter { get; init; }

    /// <summary>The first row is the header beyond doubt, as in a frame or JSON records.</summary>
    public bool StartsWithHeader { get; init; }

    /// <summary>The rows start with a quotation mark, as R writes its row names.</summary>
    public bool QuotesFirstCells { get; init; }

    /// <summary>The day that a date's serial number counts from.</summary>
    public DateTime SerialEpoch { get; init; } = DateColumn.ExcelEpoch;
}
