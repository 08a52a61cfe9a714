using System.Globalization;
using System.Text;

namespace Epident.Data;

/// <summary>A row's trimmed cells, kept in one string because a string for each cell would take several times the memory.</summary>
internal sealed class Row(int number, string text, int[] ends, bool[]? typed)
{
    /// <summary>The row's number as an editor or a spreadsheet shows it.</summary>
    public int Number => number;

    public int Count => ends.Length;

    public ReadOnlySpan<char> this[int column] =>
        column >= ends.Length ? [] : text.AsSpan()[(column == 0 ? 0 : ends[column - 1])..ends[column]];

    /// <summary>Whether the source stored a number here, so that its decimal mark is a point beyond doubt.</summary>
    public bool IsTyped(int column) => typed is not null && column < typed.Length && typed[column];

    public IEnumerable<int> Filled() => Enumerable.Range(0, Count).Where(column => !this[column].IsEmpty);

    public override string ToString() =>
        Wording.Quote(string.Join(' ', Filled().Take(12).Select(column => this[column].ToString())));
}

/// <summary>The rows of a file, a sheet or a frame that are not blank. Only a text file has a delimiter.</summary>
internal sealed record Grid(List<Row> Rows, char? Delimiter = null);

internal sealed class RowBuilder
{
    private const string Padding = " \t\r\n\0\u00A0\u202F\u3000\u200B\uFEFF";
    private readonly StringBuilder text = new();
    private readonly List<int> ends = [];
    private readonly List<int> typed = [];

    public List<Row> Rows { get; } = [];

    public void AddText(ReadOnlySpan<char> cell) => ends.Add(text.Append(cell.Trim(Padding)).Length);

    public void AddValue(object? value)
    {
        if (value is double or float or decimal)
            typed.Add(ends.Count);
        AddText(
            value switch
            {
                DateTime date => Wording.Iso(date),
                DateOnly date => Wording.Iso(date.ToDateTime(default)),
                DateTimeOffset date => date.ToString("O", CultureInfo.InvariantCulture),
                _ => Convert.ToString(value, CultureInfo.InvariantCulture),
            }
        );
    }

    public void EndRow(int number)
    {
        bool[]? flags = typed.Count == 0 ? null : new bool[ends.Count];
        foreach (int column in typed)
            flags![column] = true;
        if (text.Length > 0)
            Rows.Add(new(number, text.ToString(), [.. ends], flags));
        text.Clear();
        ends.Clear();
        typed.Clear();
    }
}
