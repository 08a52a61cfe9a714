using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Named columns over the rows that the filters keep. The others pass through without being stored.</summary>
internal sealed class CellTable
{
    // About 3 GB of the shortest rows.
    private const int MostRows = 20_000_000;

    private readonly Remarks remarks;
    private readonly TableTop top;
    private readonly Grid grid;
    private int skipped;

    public CellTable(Grid grid, ReadOptions options, Remarks remarks)
    {
        this.grid = grid;
        this.remarks = remarks;
        using var source = Wanted(grid.Rows, [.. options.SkipRows]).GetEnumerator();
        top = TableTop.Read(source, grid, options, remarks);
        NameColumns(top.Rows);
        Filters =
        [
            .. options
                .Where.GroupBy(filter => Column(filter.Header, RowFilter.Option), filter => filter.Value)
                .Select(values => new RowFilter(values.Key, Names[values.Key], values)),
        ];

        var others = new RowSample();
        int total = 0;
        foreach (var row in top.Rows.Concat(Rest(source)))
        {
            total++;
            if (IsKept(row))
                Keep(row);
            else
                others.Offer(row);
        }

        if (skipped > 0)
            remarks.Notes.Add($"Left out {Count(skipped, "row")} on request.");
        foreach (var filter in Filters)
            filter.Report(followsOthers: filter != Filters[0], remarks);
        if (Filters.Count > 0)
            remarks.Notes.Add(
                $"Kept {Picked.Count} of {Count(total, "row")}, where {Some(options.Where.Select(filter => $"{filter.Header} is {Quote(filter.Value)}"))}."
            );
        Rows = others.Rows.Count == 0 ? Picked : [.. Picked.Concat(others.Rows).OrderBy(row => row.Number)];
        NameColumns(Rows);
    }

    public Row Header => top.Header;

    /// <summary>The rows that the filters keep.</summary>
    public List<Row> Picked { get; } = [];

    /// <summary>The clues to how the file is written: the picked rows and a sample of the others, in the file's order.</summary>
    public List<Row> Rows { get; }

    public List<RowFilter> Filters { get; }

    public char? Delimiter => grid.Delimiter;

    public DateTime SerialEpoch => grid.SerialEpoch;

    /// <inheritdoc cref="TableTop.IsBare"/>
    public bool IsBare => top.IsBare;

    /// <inheritdoc cref="TableTop.NumbersRows"/>
    public bool NumbersRows => top.NumbersRows;

    public string[] Names { get; private set; } = [];

    /// <summary>The positions of the columns, but for one that numbers the rows.</summary>
    public IEnumerable<int> Columns => Enumerable.Range(0, Names.Length).Skip(NumbersRows ? 1 : 0);

    /// <summary>The headers that stand over more than one column.</summary>
    public string[] Repeated { get; private set; } = [];

    public int Column(string header, string option) =>
        Labels.Find(header, Names) switch
        {
            [int only] => only,
            [] => throw remarks.Error(
                Header.Number,
                $"there is no column {Quote(header)} for {option}. {Hint(header, Names)}"
            ),
            var several => throw remarks.Error(
                Header.Number,
                $"{Quote(header)} could be {SomeQuoted(several.Select(i => Names[i]))}. Spell it exactly in {option}."
            ),
        };

    /// <summary>Refuses rows whose cells have slipped out of their columns, and reports those that end early.</summary>
    public void CheckWidths(List<Row> rows)
    {
        if (Delimiter is not { } delimiter)
            return;
        int named = IsBare ? Header.Count : Header.Filled().Last() + 1;
        int Extent(Row row) => row.Count <= named ? row.Count : Math.Max(named, row.Filled().Last() + 1);
        string expected = IsBare
            ? $"{named} in the first row"
            : $"{Count(named, "column name")} in row {Header.Number}";

        // A header that ends in a delimiter has a nameless last column, which only the rows that are longer still can have slipped into.
        if (rows.Find(row => row.Count > Names.Length && Extent(row) > named) is { } overfull)
        {
            throw remarks.Error(
                overfull.Number,
                $"there are {Extent(overfull)} cells, but {expected}. "
                    + $"Put any cell that holds {Quote([delimiter])} in quotation marks, with no space before them, or give {SkipOption(overfull.Number)} or {HeaderOption}."
            );
        }

        if (rows.FindAll(row => row.Count < named) is not [var first, ..] cut)
            return;
        if (delimiter == Grid.Spaces && (named > 2 || cut.Count == rows.Count))
            throw remarks.Error(
                first.Number,
                $"there are {Count(first.Count, "cell")}, but {expected}, and spaces do not show which is missing. "
                    + "Write NA for a missing number, and put a name with spaces in quotation marks."
            );
        remarks.Warnings.Add(
            $"Row {first.Number} has only {first.Count} of {named} cells ({Count(cut.Count, "such row")}). The last ones were taken as missing."
        );
    }

    private static IEnumerable<ICells> Rest(IEnumerator<RowBuffer> source)
    {
        while (source.MoveNext())
            yield return source.Current;
    }

    private IEnumerable<RowBuffer> Wanted(IEnumerable<RowBuffer> rows, HashSet<int> unwanted)
    {
        foreach (var row in rows.Where(row => !row.IsBlank))
        {
            if (unwanted.Contains(row.Number))
                skipped++;
            else
                yield return row;
        }
    }

    private bool IsKept(ICells row)
    {
        foreach (var filter in Filters)
        {
            if (!filter.Keeps(row))
                return false;
        }

        return true;
    }

    private void Keep(ICells row)
    {
        if (Picked.Count == MostRows)
            throw remarks.Error(
                $"there are more rows than the limit of {MostRows / 1_000_000} million. Pick some with {RowFilter.Option}."
            );
        Picked.Add(row.ToRow());
    }

    private void NameColumns(List<Row> rows)
    {
        int width = Delimiter is null ? Math.Max(Header.Count, rows.Max(row => row.Count)) : Header.Count;
        string[] written = [.. Enumerable.Range(0, width).Select(column => Labels.Tidy(Header[column]))];
        var uses = written.CountBy(name => name).ToDictionary();
        string Name(string name, int column)
        {
            if (name == "")
                return $"column {column + 1}";
            return uses[name] > 1 ? $"{name} (column {column + 1})" : name;
        }

        Names = [.. written.Select(Name)];
        Repeated = [.. uses.Where(pair => pair.Key != "" && pair.Value > 1).Select(pair => pair.Key)];
    }
}
