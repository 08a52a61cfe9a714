using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>
/// A report may be skipped in three ways: its row is absent, its cell is blank, or it is a zero on a weekday when the
/// office is shut. What happened meanwhile is either lost, or in the next count. Only the user knows which.
/// </summary>
internal static class SkippedReports
{
    private const string Choice =
        "give --gaps accumulate if such a count covers all the time since the report before it, or --gaps missing if it "
        + "covers one interval (ReadOptions.Gaps, or WithGaps).";

    // Zeros are put down to a shut office if they come on one weekday of this many weeks, where this many cases were due in all.
    private const int FewestWeeks = 2;
    private const double FewestCasesDue = 20;

    // Blanks in a quarter of the rows are a habit, as at weekends, and no accident.
    private const double HabitualShare = 0.25;

    public static Timeline Settle(Timeline timeline, Gaps gaps)
    {
        double[] times = timeline.Times;
        double[] covers =
            gaps == Gaps.Accumulate ? Rhythm.SinceLast(times)
            : Rhythm.SparseStep(times) is { } step ? [.. times.Select(_ => step)]
            : Rhythm.Intervals(times);

        // A lone row has no neighbour to tell its interval by.
        return timeline with
        {
            Gaps = gaps,
            Covers = times.Length > 1 ? covers : null,
        };
    }

    /// <summary>What each count covers for a label that has rows at only some times, and so a rhythm of its own. Otherwise null.</summary>
    public static double[]? OwnCovers(Timeline timeline, bool[] hasRow)
    {
        int[] rows = [.. Enumerable.Range(0, hasRow.Length).Where(row => hasRow[row])];
        if (rows.Length < 2 || rows.Length == hasRow.Length)
            return null;
        var own = timeline.Pick(rows);
        double[] ownCovers = timeline.Gaps is { } gaps ? Settle(own, gaps).Covers! : Rhythm.Intervals(own.Times);
        double[] covers = [.. timeline.Covers ?? Rhythm.Intervals(timeline.Times)];
        foreach (var (row, cover) in rows.Zip(ownCovers))
            covers[row] = cover;
        return covers;
    }

    /// <summary>The series under what the user said of its timeline's gaps.</summary>
    public static Series Settle(Series series, Timeline timeline)
    {
        if (timeline.Covers is null || series.IsText || series.IsLevel)
            return series;
        var shut = ShutDays(series, timeline);
        if (shut.Count > 0)
        {
            double[] values = [.. series.Values];
            foreach (int row in Enumerable.Range(0, values.Length).Where(row => shut.Contains(Weekday(timeline, row))))
                values[row] = double.NaN;
            series = series with { Values = values };
            series = series.Warn($"{Quote(series.Name)} is zero every {Days(shut)}, so those were taken as skipped.");
        }

        if (timeline.Gaps == Gaps.Missing)
            return series;
        series = WithoutUnevenSums(series);
        double[] covers = [.. series.Covers ?? timeline.Covers];
        double skipped = 0;
        bool started = false;
        for (int row = 0; row < covers.Length; row++)
        {
            bool isBlank = double.IsNaN(series.Values[row]);
            if (series.Lost?[row] == true)
            {
                skipped = 0;
            }
            else if (isBlank && started)
            {
                skipped += timeline.Covers[row];
            }
            else if (!isBlank)
            {
                covers[row] = Math.Max(covers[row], timeline.Covers[row] + skipped);
                skipped = 0;
                started = true;
            }
        }

        return series with
        {
            Covers = covers,
        };
    }

    /// <summary>Why the user should say what the counts of this series cover, or null if there is no reason.</summary>
    public static string? Doubt(Series series, Timeline timeline)
    {
        if (timeline.Gaps is not null || timeline.Times.Length < 3)
            return null;
        if (series is { HasOwnRows: true, Covers: not null, Noun: not "increment" })
        {
            int[] rows = [.. Enumerable.Range(0, series.Values.Length).Where(series.HasRow)];
            return Doubt(
                new Series(series.Name, Array.ConvertAll(rows, row => series.Values[row])),
                timeline.Pick(rows)
            );
        }

        string name = Quote(series.Name);
        var shut = ShutDays(series, timeline);
        if (shut.Count > 0)
            return $"{name} is zero every {Days(shut)}, as if nothing were reported then. To take those zeros as skipped reports, look at the count after them, and {Choice}";

        // Increments were worked out from totals, so what they cover is known.
        if (series.Covers is not null)
            return null;
        double[] intervals = Rhythm.Intervals(timeline.Times);
        double[] gaps = Rhythm.SinceLast(timeline.Times);
        int[] reported = [.. Enumerable.Range(0, gaps.Length).Where(row => !double.IsNaN(series.Values[row]))];
        if (reported.Length < 2)
            return null;
        string Listed(List<int> rows) =>
            $"{Count(rows.Count, "count")} of {name} ({Some(rows.Select(timeline.Describe))})";

        var afterAbsent = reported.Where(row => !Rhythm.Same(intervals[row], gaps[row])).ToList();
        if (afterAbsent.Count > 0)
            return $"Rows are skipped before {Listed(afterAbsent)}. Each was taken to cover one interval. To settle it, {Choice}";

        var afterBlank = reported.Skip(1).Where(row => double.IsNaN(series.Values[row - 1])).ToList();
        double blankShare = 1 - (double)reported.Length / (reported[^1] - reported[0] + 1);
        double backlog = Backlog(series, timeline, reported);
        if (afterBlank.Count > 0 && (backlog > 0 || (afterBlank.Count > 1 && blankShare >= HabitualShare)))
            return $"Cells are blank before {Listed(afterBlank)}. Each was taken to cover one interval, but may hold a backlog. To settle it, {Choice}";
        if (afterBlank.Count == 0 && backlog < 0 && Rhythm.SparseStep(timeline.Times) is not null)
            return $"The rows are unevenly spaced, and each count of {name} was taken to cover all the time since the row before. Yet those after long gaps are no larger. To settle it, {Choice}";
        return null;
    }

    // After a sum that lacked some parts, the next holds the backlog of those parts alone, and so covers no one stretch of time.
    private static Series WithoutUnevenSums(Series series)
    {
        if (series.Lost is null)
            return series;
        double[] values = [.. series.Values];
        bool[] lost = [.. series.Lost];
        bool owed = false;
        for (int row = 0; row < values.Length; row++)
        {
            if (owed && !double.IsNaN(values[row]))
            {
                values[row] = double.NaN;
                lost[row] = true;
                owed = false;
            }

            owed |= series.Lost[row];
        }

        series = series with { Values = values, Lost = lost };
        return series.Warn(
            $"{Quote(series.Name)} is missing after each incomplete sum too, since only some parts have a backlog there."
        );
    }

    // Above zero if neighbouring counts are more alike when divided by the time since the report before than as they stand.
    private static double Backlog(Series series, Timeline timeline, int[] reported)
    {
        double[] waits = Rhythm.SinceLast([.. reported.Select(row => timeline.Times[row])]);
        double[] logs = [.. reported.Select(row => Math.Log(Math.Max(series.Values[row], 0) + 0.5))];
        double evidence = 0;
        for (int i = 1; i < reported.Length; i++)
        {
            double change = logs[i] - logs[i - 1];
            double changeOfRate = change - Math.Log(waits[i] / waits[i - 1]);
            evidence += change * change - changeOfRate * changeOfRate;
        }

        return evidence;
    }

    private static List<DayOfWeek> ShutDays(Series series, Timeline timeline)
    {
        double[] times = timeline.Times;
        if (timeline.Dates is null || times.Length < 7 * FewestWeeks || Spacing.RegularStep(times) != 1)
            return [];
        var reported = Enumerable.Range(0, times.Length).Where(row => !double.IsNaN(series.Values[row])).ToList();
        double dailyMean = reported.Sum(row => series.Values[row]) / Math.Max(1, reported.Count);
        var weekdays = reported.GroupBy(row => Weekday(timeline, row), row => series.Values[row]).ToList();
        var empty = weekdays.FindAll(day => day.All(value => value == 0));

        // One burst of cases leaves weekdays empty too, but does not come back to the others week after week.
        bool othersRecur = weekdays.Except(empty).All(day => day.Count(value => value != 0) >= FewestWeeks);
        bool IsShut(IGrouping<DayOfWeek, double> day) =>
            day.Count() >= FewestWeeks && day.Count() * dailyMean >= FewestCasesDue;
        return othersRecur ? [.. empty.Where(IsShut).Select(day => day.Key)] : [];
    }

    private static DayOfWeek Weekday(Timeline timeline, int row) => timeline.Dates![row].DayOfWeek;

    private static string Days(List<DayOfWeek> days) => string.Join(" and ", days);
}
