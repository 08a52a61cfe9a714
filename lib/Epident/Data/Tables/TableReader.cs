using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The one path from rows of cells to observations, for long tables (a row a time) and wide ones (a column a date).</summary>
internal sealed class TableReader
{
    private const string WideName = "value";
    private const long MostValues = 100_000_000;

    private readonly ReadOptions options;
    private readonly Remarks remarks;
    private readonly CellTable table;
    private readonly NumberReader numbers;
    private readonly SeriesReader reader;
    private readonly Dictionary<int, WrittenDate> headerDates;

    private TableReader(Grid grid, ReadOptions options, Remarks remarks)
    {
        (this.options, this.remarks) = (options, remarks);
        table = new(grid, options, remarks);
        headerDates = HeaderDates();
        int firstDate = headerDates.Keys.FirstOrDefault();
        numbers = new(
            table,
            headerDates.Count == 0 ? column => column : column => headerDates.ContainsKey(column) ? firstDate : column,
            options,
            remarks
        );
        reader = new(table, numbers, options, remarks);
    }

    /// <summary>A series to be read: its rows at each time, and the column that holds its value at each.</summary>
    private sealed record Plan(string Name, string Header, List<Row>[] Groups, Func<int, int> ColumnAt, bool IsChosen);

    public static Observations Read(Grid grid, ReadOptions options, Remarks remarks)
    {
        if (
            options
                .Columns.CountBy(column => column.Name.Trim())
                .FirstOrDefault(pair => pair.Key == "" || pair.Value > 1)
                .Key is
            { } name
        )
            throw remarks.Error(
                $"{ColumnOption} needs a different name for each column, but {(name == "" ? "one is empty" : $"{Quote(name)} is given twice")}."
            );
        var reader = new TableReader(grid, options, remarks);
        var picked = reader.table.Pick(options.Where);
        return reader.headerDates.Count > 0 ? reader.ReadWide(picked) : reader.ReadLong(picked);
    }

    private Dictionary<int, WrittenDate> HeaderDates()
    {
        var header = table.Header;
        bool serials = HeaderSearch.SerialColumns(header).Count > 0;
        var dates = new Dictionary<int, WrittenDate>();
        foreach (int column in header.Filled())
        {
            // R puts an X before a column name that starts with a digit.
            var cell = header[column] is ['X', >= '0' and <= '9', ..] ? header[column][1..] : header[column];
            if (DateColumn.Parse(cell, isDate: serials, isWeek: false) is { } date)
                dates[column] = date;
        }

        return dates.Count >= 2 && options.TimeColumn is null ? dates : [];
    }

    private Observations ReadLong(List<Row> picked)
    {
        var time = TimeColumns.Find(table, numbers, options, remarks);
        var (timeline, groups) = new RowTimes(table, numbers, options, remarks).Group(picked, time);
        var others = Enumerable
            .Range(0, table.Names.Length)
            .Except(time.Columns)
            .Where(column => column != time.Clock)
            .ToList();

        var chosen = options
            .Columns.Select(column => (Name: column.Name.Trim(), Index: table.Column(column.Header, ColumnOption)))
            .ToList();
        var taken = chosen.Select(column => column.Name).ToHashSet();
        var rest = others
            .Except(chosen.Select(column => column.Index))
            .Except(options.Where.Select(filter => table.Column(filter.Header, "--where")))
            .Where(column => !table.Header[column].IsEmpty || numbers.HoldsNumbers(column))
            .ToList();
        var replaced = rest.Where(column => !taken.Add(table.Names[column])).ToHashSet();
        if (replaced.Count > 0)
            remarks.Notes.Add(
                $"Left out {SomeQuoted(replaced.Select(column => table.Names[column]))}, since another column has that name."
            );
        if (table.Repeated.Length > 0)
            remarks.Warnings.Add(
                $"Several columns are headed {SomeQuoted(table.Repeated)}, so their numbers were added to their names. Choose with {ColumnOption}."
            );

        Plan PlanOf(string name, int column, bool isChosen) =>
            new(name, table.Names[column], groups, _ => column, isChosen);
        return Finish(
            timeline,
            [
                .. chosen.Select(column => PlanOf(column.Name, column.Index, true)),
                .. rest.Except(replaced).Select(column => PlanOf(table.Names[column], column, false)),
            ],
            others.FindAll(column => !numbers.HoldsNumbers(column))
        );
    }

    private Observations ReadWide(List<Row> picked)
    {
        var header = table.Header;
        var entries = headerDates
            .Select(pair => new DateColumn.Entry(header[pair.Key].ToString(), header.Number, pair.Value))
            .ToList();
        DateTime[] dates = DateColumn.Resolve(entries, "", options, remarks);
        int[] columns = [.. headerDates.Keys];
        var labels = Enumerable.Range(0, table.Names.Length).Except(columns).ToList();
        (int left, int right) = (columns.Min(), columns.Max());
        if (
            labels.Where(column => column > left && column < right && !header[column].IsEmpty).ToList()
            is [int stray, ..]
        )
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

        remarks.Notes.Add($"The table is wide, with {columns.Length} columns of dates.");
        bool HasValues(Row row) =>
            row.Filled()
                .Any(column =>
                    headerDates.ContainsKey(column)
                    && (NumberText.IsNumber(row[column]) || NumberText.IsMissing(row[column]))
                );
        var rows = picked.FindAll(HasValues);
        if (rows.Count == 0)
            throw remarks.Error(picked[0].Number, "there are no numbers under the dates.");
        if (rows.Count < picked.Count)
            remarks.Notes.Add(
                $"Skipped {Count(picked.Count - rows.Count, "row")} with no numbers: {Some(picked.Except(rows).Select(row => $"row {row.Number} {row}"))}."
            );
        table.CheckWidths(rows);

        Plan PlanOf(string name, string label, bool isChosen)
        {
            var own =
                Labels.Key(label) == Labels.Key(WideName)
                    ? rows
                    : [.. labels.SelectMany(column => CellTable.Matching(rows, column, label)).Distinct()];
            return own.Count > 0
                ? new(name, label, [.. Enumerable.Repeat(own, dates.Length)], i => columns[i], isChosen)
                : throw remarks.Error(
                    $"no row is labelled {Quote(label)}. In a wide table, {ColumnOption} takes a row's label, or '{WideName}' for the rows that --where keeps."
                );
        }

        List<Plan> plans =
            options.Columns.Count == 0
                ? [PlanOf(WideName, WideName, false)]
                : [.. options.Columns.Select(column => PlanOf(column.Name.Trim(), column.Header, true))];
        return Finish(Timeline.Of(dates, null), plans, labels);
    }

    private Observations Finish(Timeline whole, List<Plan> plans, List<int> labelColumns)
    {
        if (options.Gaps is { } gaps)
            whole = SkippedReports.Settle(whole, gaps);
        var window = new Window(whole, options, remarks);
        var cumulative = CumulativePlans(plans);

        // The first increment of a window needs the total just before it.
        int before = (cumulative.Count > 0 || options.Gaps == Gaps.Accumulate) && window.Kept.Start.Value > 0 ? 1 : 0;
        var span = (window.Kept.Start.Value - before)..window.Kept.End;
        var timeline = whole.Slice(span);
        var shared = plans
            .Select(plan => plan.Groups)
            .Distinct()
            .ToDictionary(
                groups => groups,
                groups => (Groups: groups[span], Rows: groups[span].Select(group => group[0].Number).ToArray())
            );
        foreach (var (groups, _) in shared.Values)
            reader.CheckRepeats(timeline, groups, labelColumns);
        var cells = shared.ToDictionary(pair => pair.Key, pair => pair.Value.Groups.Sum(group => (long)group.Count));
        if (plans.Sum(plan => cells[plan.Groups]) > Math.Max(MostValues, table.Rows.Sum(row => (long)row.Count)))
            throw remarks.Error(
                $"there are far more column names in row {table.Header.Number} than cells below them. Check {HeaderOption}."
            );

        double[] intervals = (whole.Covers ?? Rhythm.Intervals(whole.Times))[span];
        var all = new List<Series>();
        foreach (var plan in plans)
        {
            var (groups, rows) = shared[plan.Groups];
            var series = reader.Read(plan.Name, groups, rows, i => plan.ColumnAt(i + span.Start.Value)) with
            {
                IsChosen = plan.IsChosen,
                IsNameless = headerDates.Count > 0 && !plan.IsChosen,
            };
            if (cumulative.Contains(plan) && !series.IsText)
                series = Increments.Of(series, timeline, intervals, before);
            series = SkippedReports.Settle(series, timeline);
            series = before == 0 ? series : series.Slice(before..);
            all.Add(plan.IsChosen && series.FirstFlaw is { } flaw ? throw flaw.Error(remarks.Source) : series);
        }

        if (!all.Exists(series => series.IsUsable && series.Values.Any(double.IsFinite)))
        {
            throw all.OrderBy(series => series.IsText)
                .Select(series => series.FirstFlaw)
                .FirstOrDefault(flaw => flaw is not null)
                ?.Error(remarks.Source)
                ?? remarks.Error($"there are no numbers beside the times from {window.Timeline.DescribeSpan()}.");
        }

        if (all.FindAll(series => series.IsText) is { Count: > 0 } texts)
            remarks.Notes.Add($"Left out the text in {SomeQuoted(texts.Select(series => series.Name))}.");
        if (cumulative.Count > 0)
            remarks.Notes.Add(
                $"Turned running totals into increments: {SomeQuoted(plans.Where((plan, i) => cumulative.Contains(plan) && !all[i].IsText).Select(plan => plan.Name))}."
            );
        return new(
            window.Timeline,
            all,
            new Provenance(remarks.Source, [], [], new(options.Negative, options.Fractional)).With(remarks)
        );
    }

    private HashSet<Plan> CumulativePlans(List<Plan> plans)
    {
        IEnumerable<Plan> Named(string name) =>
            (
                Labels.Find(name, plans.ConvertAll(plan => plan.Name)) is { Count: > 0 } byName
                    ? byName
                    : Labels.Find(name, plans.ConvertAll(plan => plan.Header))
            )
                is { Count: > 0 } found
                ? found.Select(i => plans[i])
                : throw remarks.Error(
                    $"there is no series {Quote(name)} for --cumulative-column (ReadOptions.CumulativeColumns). {Hint(name, plans.Select(plan => plan.Name))}"
                );

        return [.. options.CumulativeColumns.SelectMany(Named), .. options.Cumulative ? plans : []];
    }
}
