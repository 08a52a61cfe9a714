using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Named columns over the rows below a header.</summary>
internal sealed class CellTable
{
    private readonly Remarks remarks;

    public CellTable(Grid grid, ReadOptions options, Remarks remarks)
    {
        this.remarks = remarks;
        var skipped = options.SkipRows.ToHashSet();
        var rows = skipped.Count == 0 ? grid.Rows : grid.Rows.FindAll(row => !skipped.Contains(row.Number));
        if (rows.Count < grid.Rows.Count)
            remarks.Notes.Add($"Left out {Count(grid.Rows.Count - rows.Count, "row")} on request.");
        if (rows.Count == 0)
            throw remarks.Error("there is nothing in it.");

        int at = options.HeaderRow is { } number
            ? rows.FindIndex(row => row.Number == number)
            : HeaderSearch.Find(rows)
                ?? throw remarks.Error(
                    rows[0].Number,
                    $"found no column names above a column of times and a column of numbers; the file starts {rows[0]}. Add a first row such as 'date,cases', "
                        + $"or give {HeaderOption} or --delimiter (ReadOptions.Delimiter)."
                );
        if (at < 0)
            throw remarks.Error($"row {options.HeaderRow} is blank or absent, so it cannot be the {HeaderOption}.");
        (Header, Rows, Delimiter) = (rows[at], rows[(at + 1)..], grid.Delimiter);
        if (Rows.Count == 0)
            throw remarks.Error(Header.Number, "there are no rows of data below the column names.");
        if (at > 0)
            remarks.Notes.Add(
                $"The column names are in row {Header.Number}. Skipped {Count(at, "row")} above, starting {rows[0]}."
            );

        int width = Delimiter is null ? Math.Max(Header.Count, Rows.Max(row => row.Count)) : Header.Count;
        string[] written = [.. Enumerable.Range(0, width).Select(column => Labels.Tidy(Header[column]))];
        var uses = written.CountBy(name => name).ToDictionary();
        Names =
        [
            .. written.Select(
                (name, i) =>
                    name == "" ? $"column {i + 1}"
                    : uses[name] > 1 ? $"{name} (column {i + 1})"
                    : name
            ),
        ];
        Repeated = [.. uses.Where(pair => pair.Key != "" && pair.Value > 1).Select(pair => pair.Key)];
    }

    public Row Header { get; }

    public List<Row> Rows { get; }

    public char? Delimiter { get; }

    public string[] Names { get; }

    /// <summary>The headers that stand over more than one column.</summary>
    public string[] Repeated { get; }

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

    /// <summary>The rows that the filters keep.</summary>
    public List<Row> Pick(IReadOnlyList<(string Header, string Value)> filters)
    {
        const string Option = "--where (ReadOptions.Where)";
        var rows = Rows;
        foreach (var filter in filters.GroupBy(filter => Column(filter.Header, Option), filter => filter.Value))
        {
            var kept = new HashSet<Row>();
            foreach (string value in filter)
            {
                var matching = Matching(rows, filter.Key, value);
                if (matching.Count == 0)
                {
                    throw remarks.Error(
                        $"no row has {Quote(value)} under {Quote(Names[filter.Key])} for {Option}{(rows == Rows ? "" : ", among those that the other filters keep")}. "
                            + Hint(value, rows.Select(row => row[filter.Key].ToString()).Distinct())
                    );
                }

                kept.UnionWith(matching);
            }

            // 'Canada.' among rows of 'Canada' is a slip of the hand, and would be missing from a sum.
            var wanted = filter.Select(Labels.Skeleton).ToHashSet();
            if (
                rows.Where(row => !kept.Contains(row))
                    .DistinctBy(row => row[filter.Key].ToString())
                    .FirstOrDefault(row =>
                        !NumberText.IsNumber(row[filter.Key])
                        && wanted.Contains(Labels.Skeleton(row[filter.Key].ToString()))
                    ) is
                { } near
            )
            {
                remarks.Warnings.Add(
                    $"Left out row {near.Number}, whose {Quote(near[filter.Key])} differs from what was asked for only in accents or punctuation. To keep it, give it to {Option} too."
                );
            }

            rows = rows.FindAll(kept.Contains);
        }

        if (filters.Count > 0)
            remarks.Notes.Add(
                $"Kept {rows.Count} of {Count(Rows.Count, "row")}, where {Some(filters.Select(filter => $"{filter.Header} is {Quote(filter.Value)}"))}."
            );
        return rows;
    }

    public static List<Row> Matching(List<Row> rows, int column, string value)
    {
        // A spreadsheet turns the region code 01 into the number 1.
        string key = Labels.Key(value);
        double? number = NumberText.Parse(key, DecimalMark.Point);
        return rows.FindAll(row =>
            Labels.Key(row[column]) == key
            || (number is not null && NumberText.Parse(row[column], DecimalMark.Point) == number)
        );
    }

    /// <summary>Refuses rows whose cells have slipped out of their columns, and reports those that end early.</summary>
    public void CheckWidths(List<Row> rows)
    {
        if (Delimiter is null)
            return;
        int named = Header.Filled().Last() + 1;
        int Extent(Row row) => row.Count <= named ? row.Count : Math.Max(named, row.Filled().Last() + 1);

        // A header that ends in a delimiter has a nameless last column, which only the rows that are longer still can have slipped into.
        if (rows.Find(row => row.Count > Names.Length && Extent(row) > named) is { } overfull)
        {
            throw remarks.Error(
                overfull.Number,
                $"there are {Extent(overfull)} cells, but {Count(named, "column name")} in row {Header.Number}. "
                    + $"Put any cell that holds {Quote([Delimiter.Value])} in quotation marks, with no space before them, or give {SkipOption(overfull.Number)} or {HeaderOption}."
            );
        }

        if (rows.FindAll(row => row.Count < named) is [var first, ..] cut)
            remarks.Warnings.Add(
                $"Row {first.Number} has only {first.Count} of {named} cells ({Count(cut.Count, "such row")}). The last ones were taken as missing."
            );
    }
}
