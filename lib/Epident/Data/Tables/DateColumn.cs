using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Settles what a column of written dates means, from all of them together.</summary>
internal static class DateColumn
{
    /// <summary>The Excel serials taken for dates, 1909 to 2119. Smaller numbers are far more often day counts.</summary>
    public const double FirstSerial = 3500,
        LastSerial = 80_000;

    /// <summary>A distinct cell of the column, and the first row that has it.</summary>
    public sealed record Entry(string Text, int Row, WrittenDate Date);

    /// <summary>A date in any form, including the bare numbers that only a header can mark as dates.</summary>
    public static WrittenDate? Parse(ReadOnlySpan<char> cell, bool isDate, bool isWeek)
    {
        if (WrittenDate.Parse(cell) is { } date)
            return isWeek && date.Form == DateForm.Month ? date with { Form = DateForm.Week } : date;
        return (NumberText.Parse(cell, DecimalMark.Point) ?? NumberText.Parse(cell, DecimalMark.Comma)) switch
        {
            >= 1500_01_01 and <= 2200_12_31 and var n when (isDate || isWeek) && double.IsInteger(n) => new(
                DateForm.Plain,
                (int)n / 10000,
                (int)n / 100 % 100,
                (int)n % 100
            ),
            >= 1800_01 and <= 2200_53 and var n when isWeek && double.IsInteger(n) => new(
                DateForm.Week,
                (int)n / 100,
                (int)n % 100
            ),
            >= FirstSerial and <= LastSerial and var n when isDate => WrittenDate.Of(
                new DateTime(1899, 12, 30).AddSeconds(Math.Round(n * 86400))
            ),
            _ => null,
        };
    }

    public static DateTime[] Resolve(List<Entry> entries, string header, ReadOptions options, Remarks remarks)
    {
        var order = options.DateOrder
            ?? Order(entries.FindAll(entry => entry.Date.Form == DateForm.Unordered), remarks);
        var weeks = entries.FindAll(entry => entry.Date.Form == DateForm.Week);
        var numbering = options.Weeks ?? Labels.WeeksNamedIn(header) ?? Numbering(weeks, remarks);
        DateTime DayOf(Entry entry) =>
            entry.Date.Day(order, numbering)
            ?? throw remarks.Error(
                entry.Row,
                entry.Date.Form switch
                {
                    DateForm.Week =>
                        $"{Quote(entry.Text)} is not an {Name(numbering)} week. Correct it, or give {WeeksOption}.",
                    DateForm.Unordered =>
                        $"{Quote(entry.Text)} is not a date when read {Name(order)}, like the others. Correct it, or give {DateOrderOption}.",
                    _ =>
                        $"{Quote(entry.Text)} is not a date of the calendar. Correct it, or give {SkipOption(entry.Row)}.",
                }
            );
        void Explain(Predicate<Entry> which, string how)
        {
            if (entries.Find(which) is { } entry)
                remarks.Notes.Add($"{how}: {Quote(entry.Text)} is {Iso(DayOf(entry))}.");
        }

        DateTime[] days = [.. entries.Select(DayOf)];
        Explain(entry => entry.Date.Form == DateForm.Unordered, $"Dates are {Name(order)}");
        Explain(entry => entry.Date.Form == DateForm.Week, $"Each {Name(numbering)} week is dated by its last day");
        Explain(entry => entry.Date.Form == DateForm.Month, "Each month is dated by its last day");
        Explain(entry => entry.Date.HasShortYear, "Years of two digits are 1969 to 2068");
        Explain(
            entry => NumberText.Parse(entry.Text, DecimalMark.Point) <= LastSerial,
            "Dates are Excel serial numbers"
        );
        if (
            entries.Find(entry => entry.Date.Form == DateForm.Unordered) is { } loose
            && entries.Find(entry =>
                entry.Date is { Form: DateForm.Plain, Third: <= 12 } date && date.Second != date.Third
            )
                is { } converted
        )
        {
            remarks.Warnings.Add(
                $"Dates come in two forms: {Quote(converted.Text)} in row {converted.Row} and {Quote(loose.Text)} in row {loose.Row}. "
                    + "A spreadsheet that converts only some dates has often swapped their day and month. Check them."
            );
        }

        return WithTimesOfDay(days, entries, remarks);
    }

    // A daily report's hour drifts, and would make a regular series irregular. Hours count only where they carry information.
    private static DateTime[] WithTimesOfDay(DateTime[] days, List<Entry> entries, Remarks remarks)
    {
        if (entries.TrueForAll(entry => entry.Date.TimeOfDay == TimeSpan.Zero))
            return days;
        DateTime[] moments =
        [
            .. entries.Select(
                (entry, i) => days[i] + entry.Date.TimeOfDay - entry.Date.UtcOffset + entries[0].Date.UtcOffset
            ),
        ];
        var sorted = moments.Distinct().Order().ToList();
        bool evenFractions =
            sorted.Count > 2
            && sorted.Zip(sorted.Skip(1), (a, b) => (b - a).TotalDays).Distinct().ToList() is [var gap]
            && !double.IsInteger(gap);
        bool keep = evenFractions || sorted.Count > days.Distinct().Count();
        remarks.Notes.Add(
            keep
                ? "Times of day count as fractions of a day."
                : "No day has two timestamps, so the times of day were left out."
        );
        return keep ? moments : days;
    }

    private static DateOrder Order(List<Entry> entries, Remarks remarks)
    {
        DateTime? Day(Entry entry, DateOrder order) => entry.Date.Day(order, default);
        Entry? Misfit(DateOrder order) => entries.Find(entry => Day(entry, order) is null);
        TimeSpan Span(DateOrder order) =>
            Misfit(order) is null
                ? entries.Max(entry => Day(entry, order)!.Value) - entries.Min(entry => Day(entry, order)!.Value)
                : TimeSpan.MaxValue;

        if (entries.Count == 0)
            return default;

        // 20-03-14, 20-03-15 could be day-first too, but only as one row a year.
        if (
            entries.TrueForAll(entry => entry.Date.MayStartWithYear)
            && Span(DateOrder.YearFirst) < Span(DateOrder.DayFirst)
            && Span(DateOrder.YearFirst) < Span(DateOrder.MonthFirst)
            && (
                entries.DistinctBy(entry => entry.Date.Third).Count()
                > entries.DistinctBy(entry => entry.Date.First).Count()
            )
        )
        {
            remarks.Doubt(
                $"Took dates such as {Quote(entries[0].Text)} as year-first, which puts them closest together. To confirm or change that, give {DateOrderOption}."
            );
            return DateOrder.YearFirst;
        }

        var dayFirst = entries.Find(entry =>
            Day(entry, DateOrder.DayFirst) is not null && Day(entry, DateOrder.MonthFirst) is null
        );
        var monthFirst = entries.Find(entry =>
            Day(entry, DateOrder.DayFirst) is null && Day(entry, DateOrder.MonthFirst) is not null
        );
        if (dayFirst is not null && monthFirst is not null)
        {
            throw remarks.Error(
                dayFirst.Row,
                $"{Quote(dayFirst.Text)} has the day first, but {Quote(monthFirst.Text)} in row {monthFirst.Row} has the month first. "
                    + "Write all the dates one way, best as 2020-03-14."
            );
        }

        if (
            dayFirst is null
            && monthFirst is null
            && entries.Find(entry => Day(entry, DateOrder.DayFirst) != Day(entry, DateOrder.MonthFirst)) is { } open
        )
        {
            throw remarks.Error(
                open.Row,
                $"{Quote(open.Text)} is ambiguous: it could be {Iso(Day(open, DateOrder.DayFirst)!.Value)} (day first) or "
                    + $"{Iso(Day(open, DateOrder.MonthFirst)!.Value)} (month first), and no date in the file says which. Give {DateOrderOption}."
            );
        }

        return monthFirst is null ? DateOrder.DayFirst : DateOrder.MonthFirst;
    }

    private static WeekNumbering Numbering(List<Entry> weeks, Remarks remarks)
    {
        bool Fits(WeekNumbering numbering) => weeks.TrueForAll(week => week.Date.Day(default, numbering) is not null);
        TimeSpan? Shift(Entry week) =>
            week.Date.Day(default, WeekNumbering.Iso) - week.Date.Day(default, WeekNumbering.Mmwr);

        // 2020-W11 is ISO's own notation.
        if (
            weeks.TrueForAll(week =>
                week.Text.Contains('W', StringComparison.OrdinalIgnoreCase)
                && !week.Text.Contains('E', StringComparison.OrdinalIgnoreCase)
            ) || !Fits(WeekNumbering.Mmwr)
        )
            return WeekNumbering.Iso;
        if (!Fits(WeekNumbering.Iso))
            return WeekNumbering.Mmwr;
        if (weeks.Find(week => Shift(week) != Shift(weeks[0])) is { } parted)
            throw remarks.Error(
                parted.Row,
                $"ISO and MMWR weeks put {Quote(parted.Text)} at different distances from {Quote(weeks[0].Text)}, and the file does not say which it uses. Give {WeeksOption}."
            );
        remarks.Warnings.Add(
            $"The file does not say how its weeks are numbered. Took them as MMWR weeks; ISO weeks would have the same spacing but other dates. To settle it, give {WeeksOption}."
        );
        return WeekNumbering.Mmwr;
    }

    private static string Name(WeekNumbering numbering) => numbering == WeekNumbering.Iso ? "ISO" : "MMWR";

    private static string Name(DateOrder order) =>
        order switch
        {
            DateOrder.DayFirst => "day-first",
            DateOrder.MonthFirst => "month-first",
            _ => "year-first",
        };
}
