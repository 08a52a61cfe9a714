using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>A table with a column for each date.</summary>
internal sealed class WideLayout(
    CellTable table,
    Dictionary<int, WrittenDate> headerDates,
    ReadOptions options,
    Remarks remarks
)
{
    /// <summary>The dates in the header by column, or none if the table is not wide.</summary>
    public static Dictionary<int, WrittenDate> HeaderDates(CellTable table, ReadOptions options)
    {
        var header = table.Header;
        bool serials = HeaderSearch.SerialColumns(header).Count > 0;
        bool mayLackYear = !table.Names.Any(name => Labels.NamesTime(name) || Labels.NamesDate(name));
        var dates = new Dictionary<int, WrittenDate>();
        foreach (int column in header.Filled())
        {
            // R puts an X before a column name that starts with a digit.
            var cell = header[column] is ['X', >= '0' and <= '9', ..] ? header[column][1..] : header[column];
            var date = DateColumn.Parse(cell, isDate: serials, isWeek: false, table.SerialEpoch);
            if (mayLackYear)
                date ??= YearlessDate.Parse(cell, inDigitsToo: options.Year is not null);
            if (date is not null)
                dates[column] = date.Value;
        }

        return dates.Count >= 2 && options.TimeColumn is null && options.Count is null ? dates : [];
    }

    public Layout Read()
    {
        var (dates, columns) = SortedDates();
        var labels = table.Columns.Except(columns).ToList();
        remarks.Notes.Add($"The table is wide, with {columns.Length} columns of dates.");
        var rows = RowsWithValues();
        SeriesPlan PlanOf(string name, string label, List<Row> own) =>
            new(name, label, [.. Enumerable.Repeat(own, dates.Length)], i => columns[i]);
        SeriesPlan Chosen((string Name, string Header) choice) =>
            PlanOf(choice.Name.Trim(), choice.Header, Labelled(rows, labels, choice.Header)) with
            {
                IsChosen = true,
            };

        List<SeriesPlan> plans;
        if (options.SeriesColumn is not null)
        {
            var split = new SeriesLabels(table, options, remarks);
            plans = split.Named([.. split.Split([rows]).Select(own => PlanOf(own.Key, own.Key, own.Value[0]))]);
        }
        else if (options.Columns.Count > 0)
        {
            plans = [.. options.Columns.Select(Chosen)];
        }
        else
        {
            plans = [PlanOf(TableTop.ValueName, TableTop.ValueName, rows) with { IsNameless = true }];
        }

        return new(Timeline.Of(dates, null), plans, labels) { IsWide = true };
    }

    private (DateTime[] Dates, int[] Columns) SortedDates()
    {
        var header = table.Header;
        var entries = headerDates.Select(pair => new DateColumn.Entry(
            header[pair.Key].ToString(),
            header.Number,
            pair.Value
        ));
        DateTime[] dates = DateColumn.Resolve([.. entries], "", options, remarks);
        int[] columns = [.. headerDates.Keys];
        int left = columns.Min();
        int right = columns.Max();
        foreach (int stray in header.Filled().Except(columns).Where(column => column > left && column < right))
            throw remarks.Error(
                header.Number,
                $"{Quote(header[stray])}, in column {stray + 1}, stands among the dates but is not one. Correct it, or remove the column."
            );

        Array.Sort(dates, columns);
        for (int i = 1; i < dates.Length; i++)
        {
            if (dates[i] == dates[i - 1])
                throw remarks.Error(
                    header.Number,
                    $"columns {columns[i - 1] + 1} and {columns[i] + 1} are both for {Iso(dates[i])}. Remove one."
                );
        }

        return (dates, columns);
    }

    private List<Row> RowsWithValues()
    {
        static bool IsValue(ReadOnlySpan<char> cell) =>
            NumberText.IsNumber(cell) || NumberText.IsMissing(cell) || Flaw.IsFormula(cell);

        var picked = table.Picked;
        var rows = picked.FindAll(row =>
            row.Filled().Any(column => headerDates.ContainsKey(column) && IsValue(row[column]))
        );
        if (rows.Count == 0)
            throw remarks.Error(picked[0].Number, "there are no numbers under the dates.");
        if (rows.Count < picked.Count)
            remarks.Notes.Add(
                $"Skipped {Count(picked.Count - rows.Count, "row")} with no numbers: {Some(picked.Except(rows).Select(row => $"row {row.Number} {row}"))}."
            );
        table.CheckWidths(rows);
        return rows;
    }

    private List<Row> Labelled(List<Row> rows, List<int> labelColumns, string label)
    {
        if (Labels.Key(label) == Labels.Key(TableTop.ValueName))
            return rows;
        var filters = labelColumns.ConvertAll(column => new RowFilter(column, table.Names[column], [label]));
        var own = rows.FindAll(row => filters.Exists(filter => filter.Keeps(row)));
        return own.Count > 0
            ? own
            : throw remarks.Error(
                $"no row is labelled {Quote(label)}. In a wide table, {ColumnOption} takes a row's label, or '{TableTop.ValueName}' for the rows that --where keeps."
            );
    }
}
