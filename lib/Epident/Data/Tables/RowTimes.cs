using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The time of each row of a long table. Rows that are notes or totals are set aside.</summary>
internal sealed class RowTimes(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
{
    /// <summary>The picked rows by time, and the timeline of those times.</summary>
    public (Timeline Timeline, List<Row>[] Groups) Group(List<Row> picked, TimeColumns time)
    {
        string header = string.Join(" and ", time.Columns.Select(column => table.Names[column]));
        remarks.Notes.Add($"The time is in {SomeQuoted(time.Columns.Select(column => table.Names[column]))}.");
        if (!time.Dated)
        {
            int column = time.Columns[0];
            var (times, rows) = Sort(picked, time, row => numbers.Read(row, column, out var flaw) is var t
                && !double.IsNaN(t)
                    ? t
                : flaw is { Kind: not FlawKind.NotANumber } ? throw flaw.Error(remarks.Source)
                : (double?)null);
            if (times[0] > 30_000 && times[^1] < 60_000)
                remarks.Warnings.Add(
                    $"Took {Digits(times[0])} under {Quote(header)} as t itself. If these are Excel's serial dates, rename the column 'date'."
                );
            return (Timeline.Of(times, header), rows);
        }

        var known = ReadDates(picked, time, header);
        var (dates, groups) = Sort(picked, time, row =>
            known.TryGetValue(Text(row, time), out var date) ? date : (DateTime?)null
        );
        var timeline = Timeline.Of(dates, null);
        if (time.Clock is not { } clock)
            return (timeline, groups);

        // A numeric time column is t itself. The dates beside it come along.
        double[] stated = [.. groups.Select(group => numbers.Read(group[0], clock, out _))];
        bool usable = stated.All(double.IsFinite) && stated.Zip(stated.Skip(1)).All(pair => pair.First < pair.Second);
        if (usable)
            remarks.Notes.Add($"t is taken from {Quote(table.Names[clock])}.");
        else
            remarks.Warnings.Add(
                $"Left out {Quote(table.Names[clock])}, which does not rise with the dates. To use it as the time, give {TimeOption}."
            );
        return (usable ? Timeline.Of(stated, table.Names[clock]) with { Dates = dates } : timeline, groups);
    }

    private static string Text(Row row, TimeColumns time) =>
        time.Columns is [int only]
            ? row[only].ToString()
            : string.Join(' ', time.Columns.Select(column => row[column].ToString())).Trim();

    // Every row is a clue to the order of day and month, but only a picked row's date has to exist.
    private Dictionary<string, DateTime> ReadDates(List<Row> picked, TimeColumns time, string header)
    {
        bool isWeek = Labels.MentionsWeek(header);
        var seen = new HashSet<string>();
        var entries = new List<DateColumn.Entry>();
        foreach (
            var (row, needed) in picked
                .Select(row => (row, true))
                .Concat(picked == table.Rows ? [] : table.Rows.Select(row => (row, false)))
        )
        {
            string text = Text(row, time);
            if (!seen.Add(text))
                continue;
            int? Part(int i) =>
                NumberText.Parse(row[time.Columns[i]], DecimalMark.Point) is >= 0 and < 10_000 and var part
                && double.IsInteger(part)
                    ? (int)part
                    : null;
            var date =
                time.Columns.Length == 1 ? DateColumn.Parse(text, isDate: true, isWeek)
                : Part(0) is not { } year || Part(1) is not { } second ? null
                : time.Columns.Length == 2 ? new WrittenDate(DateForm.Week, year, second)
                : Part(2) is { } day ? new WrittenDate(DateForm.Plain, year, second, day)
                : null;
            if (
                date is { } found
                && (
                    needed
                    || (
                        found.Form == DateForm.Unordered
                        && found.TimeOfDay == TimeSpan.Zero
                        && (found.Day(DateOrder.DayFirst, default) ?? found.Day(DateOrder.MonthFirst, default))
                            is not null
                    )
                )
            )
                entries.Add(new(text, row.Number, found));
        }

        return entries
            .Zip(DateColumn.Resolve(entries, header, options, remarks))
            .ToDictionary(pair => pair.First.Text, pair => pair.Second);
    }

    private (T[] Times, List<Row>[] Groups) Sort<T>(List<Row> picked, TimeColumns time, Func<Row, T?> timeOf)
        where T : struct, IComparable<T>
    {
        var groups = new Dictionary<T, List<Row>>();
        var (timed, untimed) = (new List<Row>(), new List<Row>());
        var firstSeen = new List<T>();
        foreach (var row in picked)
        {
            if (timeOf(row) is not { } key)
            {
                untimed.Add(row);
                continue;
            }

            if (groups.TryAdd(key, []))
                firstSeen.Add(key);
            groups[key].Add(row);
            timed.Add(row);
        }

        SetAside(untimed, timed.Count == 0 ? int.MaxValue : timed[^1].Number, time);
        if (timed.Count == 0)
            throw Unreadable(picked[0], time);
        table.CheckWidths(timed);

        T[] times = [.. firstSeen.Order()];
        if (!times.SequenceEqual(firstSeen))
            remarks.Notes.Add(
                Enumerable.Reverse(times).SequenceEqual(firstSeen)
                    ? "The newest row came first, so the rows were reversed."
                    : "The rows were sorted by time."
            );
        return (times, [.. times.Select(key => groups[key])]);
    }

    private void SetAside(List<Row> untimed, int lastTimedRow, TimeColumns time)
    {
        var (notes, withNumbers) = (new List<Row>(), new List<Row>());
        foreach (var row in untimed)
        {
            bool IsLabel(int column) =>
                char.IsLetter(row[column][0]) || row[column][0] is '*' or '#' or '†' or '©' or '(' or '[';

            if (!row.Filled().Any(column => !time.Columns.Contains(column) && NumberText.IsNumber(row[column])))
                notes.Add(row);
            else if (row.Filled().Any(column => Labels.NamesTotal(row[column])) && !Text(row, time).Any(char.IsDigit))
                notes.Add(row);
            else if (
                row.Number > lastTimedRow
                && IsLabel(row.Filled().First())
                && (row.Filled().First() == time.Columns[0] || row.Count < table.Names.Length)
            )
                withNumbers.Add(row);
            else
                throw Unreadable(row, time);
        }

        if (notes.Count > 0)
            remarks.Notes.Add(
                $"Skipped {Count(notes.Count, "row")} of notes or totals, with no time: {Some(notes.Select(row => $"row {row.Number} {row}"))}."
            );
        if (withNumbers.Count > 0)
            remarks.Warnings.Add(
                $"Took {Count(withNumbers.Count, "row")} below the data for footnotes, despite the numbers: {Some(withNumbers.Select(row => $"row {row.Number} {row}"))}."
            );
    }

    private InputException Unreadable(Row row, TimeColumns time)
    {
        string text = Text(row, time),
            header = Quote(table.Names[time.Columns[^1]]);
        string cause =
            text == ""
                ? $"there is no time under {header}"
                : $"{Quote(text)} under {header} is not {(time.Dated ? "a date with a year, such as 2020-03-14" : "a number or a date with a year")}";
        return remarks.Error(row.Number, $"{cause}. Correct it, or give {SkipOption(row.Number)} or {TimeOption}.");
    }
}
