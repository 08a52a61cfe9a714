using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Settles what a column of written dates means, from all of them together.</summary>
internal static class DateColumn
{
    /// <summary>The Excel serials taken for dates, 1909 to 2119. Smaller numbers are far more often day counts.</summary>
    public const double FirstSerial = 3500,
        LastSerial = 80_000;

    public const string HoursLeftOut = "No day has two timestamps, so the times of day were left out.";

    /// <summary>The day that Excel's serial numbers count from, in all but a workbook of the 1904 system.</summary>
    public static readonly DateTime ExcelEpoch = new(1899, 12, 30);

    /// <summary>A distinct cell of the column, and the first row that has it.</summary>
    public sealed record Entry(string Text, int Row, WrittenDate Date);

    /// <summary>A date in any form, including the bare numbers that only a header can mark as dates.</summary>
    public static WrittenDate? Parse(ReadOnlySpan<char> cell, bool isDate, bool isWeek, DateTime? epoch = null)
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
                OfSerial(n, epoch ?? ExcelEpoch)
            ) with
            {
                IsSerial = true,
            },
            _ => null,
        };
    }

    public static DateTime OfSerial(double serial, DateTime epoch) => epoch.AddSeconds(Math.Round(serial * 86400));

    /// <summary>Whether times of day carry information. A daily report's hour drifts, and would make a regular series irregular.</summary>
    public static bool HoursMatter(IEnumerable<DateTime> moments, IEnumerable<DateTime> days)
    {
        var sorted = moments.Distinct().Order().ToList();
        var gaps = sorted.Zip(sorted.Skip(1), (earlier, later) => (later - earlier).TotalDays).Distinct().ToList();
        bool evenFractions = sorted.Count > 2 && gaps is [var gap] && !double.IsInteger(gap);
        return evenFractions || sorted.Count > days.Distinct().Count();
    }

    public static DateTime[] Resolve(List<Entry> entries, string header, ReadOptions options, Remarks remarks)
    {
        var order = options.DateOrder
            ?? Order(entries.FindAll(entry => entry.Date.Form == DateForm.Unordered), remarks);
        entries = MissingYears.Fill(entries, order, options.Year, remarks);
        var weeks = entries.FindAll(entry => entry.Date.Form == DateForm.Week);
        var numbering = options.Weeks ?? Numbering(weeks, header, remarks);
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
        Explain(entry => entry.Date.IsSerial, "Dates are Excel serial numbers");
        if (entries.Find(entry => entry.Date is { IsSerial: true, First: < 1970 }) is { } early)
            remarks.Warnings.Add(
                $"Took {Quote(early.Text)} for Excel's {Iso(DayOf(early))}. R counts its days from 1970, and Stata and SAS from 1960. If the year is wrong, write the dates in full."
            );
        CheckForms(entries, options, remarks);
        return WithTimesOfDay(days, entries, remarks);
    }

    private static void CheckForms(List<Entry> entries, ReadOptions options, Remarks remarks)
    {
        static bool CouldBeSwapped(WrittenDate date) =>
            date is { Form: DateForm.Plain, Third: <= 12 } && date.Second != date.Third;

        var loose = entries.Find(entry => entry.Date.Form == DateForm.Unordered);
        var converted = entries.Find(entry => CouldBeSwapped(entry.Date));
        if (loose is null || converted is null)
            return;
        string warning =
            $"Dates come in two forms: {Quote(converted.Text)} in row {converted.Row} and {Quote(loose.Text)} in row {loose.Row}. "
            + "A spreadsheet that converts only some dates has often swapped their day and month. Check them";
        if (options.DateOrder is null)
            remarks.Doubt($"{warning}, and if they are right, confirm that with {DateOrderOption}.");
        else
            remarks.Warnings.Add($"{warning}.");
    }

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
        bool keep = HoursMatter(moments, days);
        remarks.Notes.Add(keep ? "Times of day count as fractions of a day." : HoursLeftOut);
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

    private static WeekNumbering Numbering(List<Entry> weeks, string header, Remarks remarks)
    {
        bool Fits(WeekNumbering numbering) => weeks.TrueForAll(week => week.Date.Day(default, numbering) is not null);
        TimeSpan? Shift(Entry week) =>
            week.Date.Day(default, WeekNumbering.Iso) - week.Date.Day(default, WeekNumbering.Mmwr);

        if (weeks.Count == 0)
            return default;

        // 2020-W11 is ISO's own notation. It outweighs what is usual for a header, but not a header that names the other.
        bool inIsoNotation = weeks.TrueForAll(week =>
            week.Text.Contains('W', StringComparison.OrdinalIgnoreCase)
            && !week.Text.Contains('E', StringComparison.OrdinalIgnoreCase)
        );
        var named = Labels.WeeksNamedIn(header);
        var suggested = named ?? Labels.WeeksUsualFor(header);
        if (inIsoNotation && suggested == WeekNumbering.Mmwr)
        {
            var taken = named ?? (Fits(WeekNumbering.Iso) ? WeekNumbering.Iso : WeekNumbering.Mmwr);
            remarks.Doubt(
                $"{Quote(weeks[0].Text)} is ISO's notation, but {Quote(header)} suggests MMWR weeks. Took them as {Name(taken)} weeks. To settle it, give {WeeksOption}."
            );
            return taken;
        }

        if (suggested is not null)
            return suggested.Value;
        if (inIsoNotation || !Fits(WeekNumbering.Mmwr))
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
