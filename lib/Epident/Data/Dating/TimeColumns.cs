namespace Epident.Data;

/// <summary>The columns that tell a row's time, and how.</summary>
/// <param name="Columns">One of numbers, one of dates, or several that hold the parts of a date.</param>
/// <param name="DateOf">Reads a row's date, giving null if it has none. It is itself null if the times are plain numbers.</param>
internal sealed record TimeColumns(int[] Columns, Func<Row, WrittenDate?>? DateOf = null)
{
    /// <summary>A numeric column t beside the dates, as in the output of <c>epident data</c>.</summary>
    public int? Clock { get; init; }

    /// <summary>A row's time as it is written.</summary>
    public string Text(Row row) =>
        Columns is [int only]
            ? row[only].ToString()
            : string.Join(' ', Columns.Select(column => row[column].ToString())).Trim();
}
