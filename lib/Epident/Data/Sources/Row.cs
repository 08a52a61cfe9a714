using System.Globalization;

namespace Epident.Data;

/// <summary>The trimmed cells of a row. Those beyond its end are empty.</summary>
internal interface ICells
{
    /// <summary>The row's number as an editor or a spreadsheet shows it.</summary>
    int Number { get; }

    ReadOnlySpan<char> this[int column] { get; }

    /// <summary>A copy that lasts.</summary>
    Row ToRow();
}

/// <summary>A row's cells, kept in one string because a string for each cell would take several times the memory.</summary>
internal sealed class Row(int number, string text, int[] ends, bool[]? typed) : ICells
{
    public int Number => number;

    public int Count => ends.Length;

    /// <summary>The number of characters in all the cells.</summary>
    public int Length => text.Length;

    public ReadOnlySpan<char> this[int column] =>
        column >= ends.Length ? [] : text.AsSpan()[(column == 0 ? 0 : ends[column - 1])..ends[column]];

    public static Row Of(int number, IEnumerable<object?> values)
    {
        var buffer = new RowBuffer();
        return buffer.Fill(number, values).ToRow();
    }

    /// <summary>Whether the source stored a number here, so that its decimal mark is a point beyond doubt.</summary>
    public bool IsTyped(int column) => typed is not null && column < typed.Length && typed[column];

    public IEnumerable<int> Filled() => Enumerable.Range(0, Count).Where(column => !this[column].IsEmpty);

    public IEnumerable<string> Cells() => Enumerable.Range(0, Count).Select(column => this[column].ToString());

    public Row ToRow() => this;

    public override string ToString() =>
        Wording.Quote(string.Join(' ', Filled().Take(12).Select(column => this[column].ToString())));
}

/// <summary>The row that a source is reading. It is used again for the next, so a row that is not kept costs no memory.</summary>
internal sealed class RowBuffer : ICells
{
    private const string Padding = " \t\r\n\0\u00A0\u202F\u3000\u200B\uFEFF";
    private readonly List<int> ends = [];
    private readonly List<int> typed = [];
    private char[] text = new char[256];
    private int length;

    public int Number { get; private set; }

    public bool IsBlank => length == 0;

    public ReadOnlySpan<char> this[int column] =>
        column >= ends.Count ? [] : text.AsSpan()[(column == 0 ? 0 : ends[column - 1])..ends[column]];

    public void Start(int number)
    {
        Number = number;
        length = 0;
        ends.Clear();
        typed.Clear();
    }

    public RowBuffer Fill(int number, IEnumerable<object?> values)
    {
        Start(number);
        foreach (object? value in values)
            AddValue(value);
        return this;
    }

    public void AddText(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim(Padding);
        if (length + cell.Length > text.Length)
            Array.Resize(ref text, 2 * (length + cell.Length));
        cell.CopyTo(text.AsSpan(length));
        length += cell.Length;
        ends.Add(length);
    }

    public Row ToRow()
    {
        bool[]? flags = typed.Count == 0 ? null : new bool[ends.Count];
        foreach (int column in typed)
            flags![column] = true;
        return new(Number, new string(text, 0, length), [.. ends], flags);
    }

    private void AddValue(object? value)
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
}
