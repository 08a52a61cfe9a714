namespace Epident.Data;

/// <summary>Puts the cases of a line list on a regular clock, where a day with no row has no cases.</summary>
internal static class LineList
{
    // Over 270 years.
    private const int MostDays = 100_000;

    // A case that is a year from all others, and further than they are from each other, has more likely a mistyped date.
    private const int LoneCaseDays = 300;

    /// <summary>The rows of every day from the first case to the last, or of every whole number if the times are numeric.</summary>
    public static (Timeline Timeline, List<Row>[] Groups) EveryDay(
        Timeline cases,
        List<Row>[] groups,
        ReadOptions options,
        Remarks remarks
    )
    {
        if (cases.Dates is not { } dates)
        {
            // A count is of the interval that ends at its time.
            double[] ends = [.. cases.Times.Select(time => Math.Ceiling(time))];
            var byNumber = Spread(ends, groups, ends[0], ends[^1], cases, remarks);
            return (cases with { Times = [.. byNumber.Select((_, i) => ends[0] + i)] }, byNumber);
        }

        var per = options.Per ?? Period.Day;
        var weeks = options.Weeks ?? WeekNumbering.Iso;
        var first = Periods.Start(dates[0], per, weeks);
        var last = Periods.End(dates[^1], per, weeks);
        double[] days = [.. dates.Select(date => (date.Date - first).TotalDays)];
        if (options.From is null && options.To is null)
            DoubtLoneCases(days, groups, cases, remarks);
        if (
            options.Per is null
            && days.Length > 3
            && (Rhythm.Gaps(days).All(gap => gap % 7 == 0) || Rhythm.IsMonthly(Rhythm.Gaps(days)))
        )
            remarks.Doubt(
                "The cases are dated whole weeks or months apart, but were counted for each day. To settle it, give --per week, month or day (ReadOptions.Per)."
            );
        if (last > dates[^1].Date && options.To is null)
            remarks.Warnings.Add(
                $"The last case is on {Wording.Iso(dates[^1].Date)}, but its count runs to {Wording.Iso(last)}. If the list ends before that, leave the count out with --to {Wording.Iso(dates[^1].Date)} (ReadOptions.To)."
            );
        var byDay = Spread(days, groups, 0, (last - first).TotalDays, cases, remarks);
        return (Timeline.Of([.. byDay.Select((_, day) => first.AddDays(day))], null), byDay);
    }

    private static List<Row>[] Spread(
        double[] days,
        List<Row>[] groups,
        double first,
        double last,
        Timeline cases,
        Remarks remarks
    )
    {
        if (last - first > MostDays || Math.Abs(first) > 1e15)
            throw remarks.Error(
                $"the cases run from {cases.DescribeSpan()} (rows {groups[0][0].Number} and {groups[^1][0].Number}), which is too long to count day by day. Correct a mistyped time."
            );
        var spread = Enumerable.Range(0, (int)(last - first) + 1).Select(_ => new List<Row>()).ToArray();
        foreach (var (day, group) in days.Zip(groups))
            spread[(int)(day - first)].AddRange(group);
        return spread;
    }

    private static void DoubtLoneCases(double[] days, List<Row>[] groups, Timeline cases, Remarks remarks)
    {
        double[] gaps = Rhythm.Gaps(days);
        if (gaps.Length == 0 || gaps.Max() < Math.Max(LoneCaseDays, (days[^1] - days[0]) / 2))
            return;
        int before = Array.IndexOf(gaps, gaps.Max());
        remarks.Doubt(
            $"There is no case between {cases.Describe(before)} (row {groups[before][0].Number}) and {cases.Describe(before + 1)} (row {groups[before + 1][0].Number}). "
                + "Correct a mistyped date, or say which days to count with --from and --to (ReadOptions.From and To)."
        );
    }
}
