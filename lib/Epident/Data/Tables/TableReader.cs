using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The one path from a table of cells to observations: its layout, the window, each series, and totals by period.</summary>
internal sealed class TableReader
{
    private const long MostValues = 100_000_000;

    // How far before a window to look for the last report. Two months of daily rows is longer than any holiday.
    private const int LongestSilence = 62;

    private readonly CellTable table;
    private readonly ReadOptions options;
    private readonly Remarks remarks;
    private readonly NumberReader numbers;
    private readonly Layout layout;

    // The columns that tell apart the rows of one time.
    private readonly HashSet<int> keys = [];

    private TableReader(CellTable table, ReadOptions options, Remarks remarks)
    {
        this.table = table;
        this.options = options;
        this.remarks = remarks;
        var headerDates = WideLayout.HeaderDates(table, options);
        int firstDate = headerDates.Keys.FirstOrDefault();
        numbers = new(table, column => headerDates.ContainsKey(column) ? firstDate : column, options, remarks);
        layout =
            headerDates.Count > 0
                ? new WideLayout(table, headerDates, options, remarks).Read()
                : new TallLayout(table, numbers, options, remarks).Read();
    }

    public static Observations Read(CellTable table, ReadOptions options, Remarks remarks)
    {
        foreach (
            var (name, _) in options
                .Columns.CountBy(column => column.Name.Trim())
                .Where(pair => pair.Key == "" || pair.Value > 1)
        )
            throw remarks.Error(
                $"{ColumnOption} needs a different name for each column, but {(name == "" ? "one is empty" : $"{Quote(name)} is given twice")}."
            );
        if (options.Year is < 1000 or > 2900)
            throw remarks.Error($"{MissingYears.Option} takes a year in full, such as 2020, not {options.Year}.");
        return new TableReader(table, options, remarks).Read();
    }

    private Observations Read()
    {
        // A line list's gaps are settled once it is counted.
        var gaps = options.Count is null ? options.Gaps : null;
        var whole = gaps is null ? layout.Timeline : SkippedReports.Settle(layout.Timeline, gaps.Value);
        var window = new Window(whole, options, remarks);
        var (timeline, all) = Periods.Total(window.Timeline, ReadSeries(whole, window.Kept), options, remarks);
        RequireNumbers(all, timeline);
        if (all.FindAll(series => series.IsText) is { Count: > 0 } texts)
            remarks.Notes.Add($"Left out the text in {SomeQuoted(texts.Select(series => series.Name))}.");
        var provenance = new Provenance(remarks.Source, [], [], new(options.Negative, options.Fractional));
        if (options.Count is not null && options.Gaps is { } given && timeline.Gaps is null)
            return new Observations(timeline, all, provenance.With(remarks)).WithGaps(given);
        return new(timeline, all, provenance.With(remarks));
    }

    private List<Series> ReadSeries(Timeline whole, Range kept)
    {
        var cumulative = CumulativePlans();

        // The first value of a window may need the report before it: for its increment, or for the time that it covers.
        int start = kept.Start.Value;
        int needed = Math.Min(start, cumulative.Count > 0 ? 1 : 0);
        bool looksBack = whole.Gaps == Gaps.Accumulate || layout.Plans.Exists(plan => plan.HasOwnRows);
        int before = looksBack ? Math.Min(start, LongestSilence) : needed;
        var span = (start - before)..kept.End;
        var timeline = whole.Slice(span);
        double[] intervals = (whole.Covers ?? Rhythm.Intervals(whole.Times))[span];
        RequireCells(span);
        var totals = CheckRepeats(whole, (start - needed)..kept.End);

        var reader = new SeriesReader(numbers, options, remarks);
        var all = new List<Series>();
        var differenced = new List<string>();
        foreach (var plan in layout.Plans)
        {
            var series = reader.Read(plan, span);

            // Codes such as 01, 02 and US are labels, however many of them are numbers.
            if (
                series.Flaws is not null
                && !plan.IsChosen
                && plan.ColumnAt is { } columnAt
                && keys.Contains(columnAt(0))
            )
                series = series with { IsText = true };
            if (totals.TryGetValue(plan, out var total))
                series = new HiddenTotals(table, numbers).Report(series, total.Column, total.Label);
            if (
                series.HasOwnRows
                && SkippedReports.OwnCovers(whole, [.. plan.Groups.Select(rows => rows.Count > 0)]) is { } covers
            )
                series = series with { Covers = covers[span] };
            if (cumulative.Contains(plan) && !series.IsText)
            {
                series = Increments.Of(series, timeline, series.Covers ?? intervals, before);
                differenced.Add(series.Name);
            }

            series = SkippedReports.Settle(series, timeline).Slice(before..);
            all.Add(plan.IsChosen && series.FirstFlaw is { } flaw ? throw flaw.Error(remarks.Source) : series);
        }

        if (differenced.Count > 0)
            remarks.Notes.Add($"Turned running totals into increments: {SomeQuoted(differenced)}.");
        return all;
    }

    /// <summary>Refuses several rows for one time unless they are to be summed. Gives the totals found among the summed rows.</summary>
    private Dictionary<SeriesPlan, (int Column, string Label)> CheckRepeats(Timeline whole, Range span)
    {
        var search = new HiddenTotals(table, numbers);
        var totals = new Dictionary<SeriesPlan, (int Column, string Label)>();
        foreach (var plans in layout.Plans.Where(plan => plan.ColumnAt is not null).GroupBy(plan => plan.Groups))
        {
            var groups = plans.Key[span];
            if (Array.TrueForAll(groups, group => group.Count < 2))
                continue;
            var repeats = new RepeatedTimes(table, numbers, layout, groups, remarks);
            keys.UnionWith(repeats.Keys);
            foreach (var plan in plans)
            {
                if (search.Find(plan, span, repeats.Keys) is { } total)
                    totals[plan] = total;
            }

            if (!options.Sum)
                throw repeats.Refusal(whole.Slice(span), areParts: totals.Count == 0);
            repeats.CheckSums(whole.Slice(span), options);
        }

        return totals;
    }

    private void RequireCells(Range span)
    {
        var cells = layout
            .Plans.Select(plan => plan.Groups)
            .Distinct()
            .ToDictionary(groups => groups, groups => groups[span].Sum(group => (long)Math.Max(1, group.Count)));
        if (layout.Plans.Sum(plan => cells[plan.Groups]) > Math.Max(MostValues, table.Rows.Sum(row => (long)row.Count)))
            throw remarks.Error(
                $"there are far more column names in row {table.Header.Number} than cells below them. Check {HeaderOption}."
            );
    }

    private void RequireNumbers(List<Series> all, Timeline timeline)
    {
        if (all.Exists(series => series.IsUsable && series.Values.Any(double.IsFinite)))
            return;
        bool mayBeCases = !layout.IsWide && all.TrueForAll(series => series.IsText);
        var flaw = all.OrderBy(series => series.IsText)
            .Select(series => series.FirstFlaw)
            .FirstOrDefault(flaw => flaw is not null);
        string reasons = string.Concat(
            all.SelectMany(series => series.Warnings).Take(1).Select(warning => $" {warning}")
        );
        var error = flaw?.Error(remarks.Source)
            ?? remarks.Error($"there are no numbers beside the times from {timeline.DescribeSpan()}.{reasons}");
        throw mayBeCases ? new InputException($"{error.Message} If each row is one case, give {CountOption}.") : error;
    }

    private HashSet<SeriesPlan> CumulativePlans()
    {
        var plans = layout.Plans;
        IEnumerable<SeriesPlan> Named(string name)
        {
            var found = Labels.Find(name, plans.ConvertAll(plan => plan.Name));
            if (found.Count == 0)
                found = Labels.Find(name, plans.ConvertAll(plan => plan.Name.Split('[')[0]));
            if (found.Count == 0)
                found = Labels.Find(name, plans.ConvertAll(plan => plan.Header));
            return found.Count > 0
                ? found.Select(i => plans[i])
                : throw remarks.Error(
                    $"there is no series {Quote(name)} for --cumulative-column (ReadOptions.CumulativeColumns). {Hint(name, plans.Select(plan => plan.Name))}"
                );
        }

        return
        [
            .. options.CumulativeColumns.SelectMany(Named),
            .. options.Cumulative ? plans.Where(plan => !plan.IsLevel) : [],
        ];
    }
}
