using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The header of a table, and the first rows below it.</summary>
internal sealed record TableTop(Row Header, List<Row> Rows)
{
    /// <summary>The name of a series that its file does not name.</summary>
    public const string ValueName = "value";

    /// <summary>The file has no header, so this one was made up.</summary>
    public bool IsBare { get; private init; }

    /// <summary>The first column only numbers the rows, as R and pandas write it.</summary>
    public bool NumbersRows { get; private init; }

    /// <summary>Reads as many rows as it takes to find the header.</summary>
    public static TableTop Read(IEnumerator<RowBuffer> source, Grid grid, ReadOptions options, Remarks remarks)
    {
        int? given = grid.StartsWithHeader ? null : options.HeaderRow;
        var rows = new List<Row>();
        int above = 0;
        while (rows.Count < HeaderSearch.RowsNeeded && source.MoveNext())
        {
            // Of the rows above a given header, only the first is shown.
            if (source.Current.Number < given && rows.Count > 0)
                above++;
            else
                rows.Add(source.Current.ToRow());
        }

        if (rows.Count == 0)
            throw remarks.Error("there is nothing in it.");
        int? found = grid.StartsWithHeader ? 0 : Position(rows, options, remarks);
        if (found is not { } at)
            return Bare(rows, remarks);
        if (at == rows.Count - 1)
            throw remarks.Error(rows[at].Number, "there are no rows of data below the column names.");
        if (at > 0)
            remarks.Notes.Add(
                $"The column names are in row {rows[at].Number}. Skipped {Count(at + above, "row")} above, starting {rows[0]}."
            );
        return new TableTop(rows[at], rows[(at + 1)..]).WithRowNames(grid);
    }

    private static int? Position(List<Row> rows, ReadOptions options, Remarks remarks)
    {
        if (options.HeaderRow is not { } number)
        {
            return options.Count is null
                ? HeaderSearch.OfSeries(rows) ?? HeaderSearch.OfCases(rows)
                : HeaderSearch.OfCases(rows) ?? HeaderSearch.OfSeries(rows);
        }

        int at = rows.FindIndex(row => row.Number == number);
        return at >= 0
            ? at
            : throw remarks.Error($"row {number} is blank or absent, so it cannot be the {HeaderOption}.");
    }

    private static TableTop Bare(List<Row> rows, Remarks remarks)
    {
        int first = HeaderSearch.OfBareRows(rows)
            ?? throw remarks.Error(
                rows[0].Number,
                $"found no column of times with a column of numbers beside it; the file starts {rows[0]}. Write it with a first row such as 'date,cases', "
                    + $"or give {HeaderOption} or --delimiter (ReadOptions.Delimiter)."
            );
        if (first > 0)
            remarks.Notes.Add($"Skipped {Count(first, "row")} above the data, starting {rows[0]}.");
        int width = rows[first].Count;
        bool hasOneSeries = rows.Skip(first).All(row => row.Filled().Last() < 2);
        string[] names = ["t", hasOneSeries ? ValueName : "", .. Enumerable.Repeat("", width - 2)];
        remarks.Notes.Add(
            $"There are no column names, so the columns are 't', {(hasOneSeries ? $"'{ValueName}'" : "'column 2' and so on")}."
        );
        return new(Row.Of(Remarks.FrameHeader, names), rows[first..]) { IsBare = true };
    }

    private TableTop WithRowNames(Grid grid)
    {
        double?[] firsts = [.. Rows.Select(row => NumberText.Parse(row[0], DecimalMark.Point))];
        bool areWhole = firsts.All(first => first is { } value && double.IsInteger(value));
        bool countUp = firsts[0] is 0 or 1 && firsts.Index().All(entry => entry.Item == firsts[0] + entry.Index);

        // R's write.table puts no name over the row names. Among commas, a cell too many may be a decimal comma.
        bool lacksFirstName =
            grid.Delimiter is { } delimiter
            && (grid.QuotesFirstCells || (countUp && delimiter != ',' && Header.Count > 1))
            && Rows.TrueForAll(row => row.Count == Header.Count + 1)
            && Rows.Exists(row => !row[Header.Count].IsEmpty)
            && Rows.DistinctBy(row => row[0].ToString()).Count() == Rows.Count;
        var header = lacksFirstName ? Row.Of(Header.Number, Header.Cells().Prepend("")) : Header;
        bool isNameless = header[0] is "" or "...1" or "Unnamed: 0" or "rownames";
        return new(header, Rows) { NumbersRows = isNameless && (countUp || (areWhole && grid.QuotesFirstCells)) };
    }
}
