namespace Epident.Data;

/// <summary>A series to be read.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Header">What the file calls it.</param>
/// <param name="Groups">Its rows at each time. There may be none.</param>
/// <param name="ColumnAt">The column that holds its value at each time, or null if its value is the number of rows.</param>
internal sealed record SeriesPlan(string Name, string Header, List<Row>[] Groups, Func<int, int>? ColumnAt)
{
    /// <inheritdoc cref="Series.IsChosen"/>
    public bool IsChosen { get; init; }

    /// <inheritdoc cref="Series.IsNameless"/>
    public bool IsNameless { get; init; }

    /// <inheritdoc cref="Series.HasOwnRows"/>
    public bool HasOwnRows { get; init; }

    /// <inheritdoc cref="Series.IsLevel"/>
    public bool IsLevel { get; init; }
}

/// <summary>What a table's layout comes to: its times, its series, and the other columns, which may tell rows apart.</summary>
internal sealed record Layout(Timeline Timeline, List<SeriesPlan> Plans, List<int> OtherColumns)
{
    /// <summary>The column of numeric times, which may go round.</summary>
    public int? NumericTime { get; init; }

    /// <summary>Each row runs through all the times.</summary>
    public bool IsWide { get; init; }
}
