using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The time of each picked row. Rows that are notes or totals are set aside.</summary>
internal sealed class RowTimes(
    CellTable table,
    TimeColumns time,
    NumberReader numbers,
    ReadOptions options,
    Remarks remarks
)
{
    private readonly string header = string.Join(" and ", time.Columns.Select(column => table.Names[column]));

    /// <summary>The rows by time, and the timeline of those times.</summary>
    public (Timeline Timeline, List<Row>[] Groups) Group()
    {
        remarks.Notes.Add($"The time is in {SomeQuoted(time.Columns.Select(column => table.Names[column]))}.");
        return time.DateOf is null ? ByNumber() : ByDate(time.DateOf);
    }

    private (Timeline, List<Row>[]) ByNumber()
    {
        double? TimeOf(Row row)
        {
            double value = numbers.Read(row, time.Columns[0], out var flaw);
            if (flaw is { Kind: FlawKind.Ambiguous or FlawKind.OtherMark })
                throw flaw.Error(remarks.Source);
            return double.IsNaN(value) ? null : value;
        }

        var groups = Collect(table.Picked.Select(TimeOf));
        Wrapping.Refuse([.. groups.Keys], key => groups[key][0].Number, header, remarks);
        if (options.Year is not null)
            throw remarks.Error(
                $"{MissingYears.Option} is for dates, weeks or months without a year, but the times under {Quote(header)} are plain numbers. Leave it out."
            );
        var (times, rows) = Sort(groups);
        Wrapping.RefuseCodes(times, key => groups[key][0].Number, header, remarks);
        bool mayBeDayAndMonth = Labels.NamesDateAlone(header) && times[^1] < 32 && !times.All(double.IsInteger);
        if (mayBeDayAndMonth && options.TimeColumn is null)
            remarks.Doubt(
                $"Took the numbers under {Quote(header)} as t itself. If they are days and months, write them as 2020-03-14. If not, confirm it with {TimeOption}."
            );
        if (times[0] > 30_000 && times[^1] < 60_000 && options.Origin is null)
            remarks.Warnings.Add(
                $"Took {Digits(times[0])} under {Quote(header)} as t itself. If these are Excel's serial dates, rename the column 'date'."
            );
        return (Timeline.Of(times, header), rows);
    }

    private (Timeline, List<Row>[]) ByDate(Func<Row, WrittenDate?> dateOf)
    {
        var (dates, groups) = Sort(Collect(ReadDates(dateOf)));
        var timeline = Timeline.Of(dates, null);
        if (time.Clock is not { } clock || options.Count is not null || options.Per is not null)
            return (timeline, groups);

        // A numeric time column is t itself. The dates beside it come along.
        double[] stated = [.. groups.Select(group => numbers.Read(group[0], clock, out _))];
        bool Agrees(Row row, double first) => row[clock].IsEmpty || numbers.Read(row, clock, out _) == first;
        bool isOnePerDate = groups.Zip(stated).All(pair => pair.First.TrueForAll(row => Agrees(row, pair.Second)));
        if (!stated.All(double.IsFinite) || !isOnePerDate || !Rhythm.Gaps(stated).All(gap => gap > 0))
        {
            remarks.Warnings.Add(
                $"Left out {Quote(table.Names[clock])}, which does not rise with the dates. To use it as the time, give {TimeOption}."
            );
            return (timeline, groups);
        }

        if (options.Origin is null)
            remarks.Notes.Add($"t is taken from {Quote(table.Names[clock])}.");
        return (Timeline.Of(stated, table.Names[clock]) with { Dates = dates }, groups);
    }

    /// <summary>The date of each picked row, or null.</summary>
    private IEnumerable<DateTime?> ReadDates(Func<Row, WrittenDate?> dateOf)
    {
        const int None = -1;
        var entries = new List<DateColumn.Entry>();
        var places = new Dictionary<string, int>();
        var placeOfRow = new List<int>();

        // In a single series, 1 March coming again is a year later. Among regions or cases it is the same day.
        var isOneSeries = new Lazy<bool>(() => options.Count is null && !HasLabels());
        foreach (var row in table.Picked)
        {
            string text = time.Text(row);
            bool isKnown = places.TryGetValue(text, out int place);
            bool comesAgain = isKnown && place != None && place < entries.Count - 1 && entries[place].Date.LacksYear;
            if (!isKnown || (comesAgain && isOneSeries.Value))
            {
                var date = numbers.IsMissing(text) ? null : dateOf(row);
                place = places[text] = date is null ? None : entries.Count;
                if (date is not null)
                    entries.Add(new(text, row.Number, date.Value));
            }

            placeOfRow.Add(place);
        }

        // Every row is a clue to the order of day and month, but only a picked row's date has to exist.
        foreach (var row in table.Rows == table.Picked ? [] : table.Rows)
        {
            if (places.TryAdd(time.Text(row), None) && dateOf(row) is { } date && ShowsOrder(date))
                entries.Add(new(time.Text(row), row.Number, date));
        }

        DateTime[] dates = DateColumn.Resolve(entries, header, options, remarks);
        return placeOfRow.Select(place => place == None ? (DateTime?)null : dates[place]);
    }

    private static bool ShowsOrder(WrittenDate date) =>
        date is { Form: DateForm.Unordered, LacksYear: false, TimeOfDay.Ticks: 0 }
        && (date.Day(DateOrder.DayFirst, default) ?? date.Day(DateOrder.MonthFirst, default)) is not null;

    private bool HasLabels()
    {
        bool Varies(int column) =>
            table.Picked.Where(row => !row[column].IsEmpty).DistinctBy(row => row[column].ToString()).Skip(1).Any();
        bool anyText = table.Columns.Except(time.Columns).Any(column => numbers.HoldsText(column) && Varies(column));
        return anyText || options.Sum || options.SeriesColumn is not null;
    }

    /// <summary>The picked rows under their times, in the order in which those first come.</summary>
    private OrderedDictionary<T, List<Row>> Collect<T>(IEnumerable<T?> times)
        where T : struct
    {
        var groups = new OrderedDictionary<T, List<Row>>();
        var timed = new List<Row>();
        var untimed = new List<Row>();
        foreach (var (row, key) in table.Picked.Zip(times))
        {
            (key is null ? untimed : timed).Add(row);
            if (key is not { } known)
                continue;
            if (!groups.TryGetValue(known, out var group))
                groups[known] = group = [];
            group.Add(row);
        }

        new UntimedRows(table, time, numbers, remarks).SetAside(untimed, timed, isLineList: options.Count is not null);
        table.CheckWidths(timed);
        return groups;
    }

    private (T[] Times, List<Row>[] Groups) Sort<T>(OrderedDictionary<T, List<Row>> groups)
        where T : struct
    {
        T[] times = [.. groups.Keys.Order()];
        if (!times.SequenceEqual(groups.Keys) && options.Count is null)
            remarks.Notes.Add(
                Enumerable.Reverse(times).SequenceEqual(groups.Keys)
                    ? "The newest row came first, so the rows were reversed."
                    : "The rows were sorted by time."
            );
        return (times, [.. times.Select(key => groups[key])]);
    }
}
