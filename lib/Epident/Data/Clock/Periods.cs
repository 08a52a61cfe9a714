using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Totals counts by the day, week or month. Each total is dated by its period's last day.</summary>
internal sealed class Periods
{
    private const string Option = "--per (ReadOptions.Per)";

    private readonly Timeline rows;
    private readonly DateTime[] dates;
    private readonly double step;
    private readonly string noun;
    private readonly List<(DateTime Start, DateTime End, List<int> Rows)> periods = [];

    private Periods(Timeline timeline, DateTime[] dates, double step, Period per, WeekNumbering weeks)
    {
        rows = timeline;
        this.dates = dates;
        this.step = step;
        noun = per.ToString().ToLowerInvariant();
        var byEnd = Enumerable.Range(0, dates.Length).ToLookup(row => End(dates[row], per, weeks));
        for (var end = End(dates[0], per, weeks); ; end = End(end.AddDays(1), per, weeks))
        {
            periods.Add((Start(end, per, weeks), end, [.. byEnd[end]]));
            if (end >= dates[^1].Date)
                break;
        }
    }

    public static DateTime End(DateTime date, Period per, WeekNumbering weeks)
    {
        var lastDay = weeks == WeekNumbering.Iso ? DayOfWeek.Sunday : DayOfWeek.Saturday;
        return per switch
        {
            Period.Week => date.Date.AddDays((lastDay - date.DayOfWeek + 7) % 7),
            Period.Month => new(date.Year, date.Month, DateTime.DaysInMonth(date.Year, date.Month)),
            _ => date.Date,
        };
    }

    public static DateTime Start(DateTime date, Period per, WeekNumbering weeks) =>
        per switch
        {
            Period.Week => End(date, per, weeks).AddDays(-6),
            Period.Month => new(date.Year, date.Month, 1),
            _ => date.Date,
        };

    /// <summary>The totals of each series, or the series themselves if they are by that period already.</summary>
    /// <param name="timeline">The times of the rows.</param>
    /// <param name="all">The series.</param>
    /// <param name="options">The period, and how weeks are numbered.</param>
    /// <param name="remarks">Takes notes, and makes errors.</param>
    public static (Timeline Timeline, List<Series> All) Total(
        Timeline timeline,
        List<Series> all,
        ReadOptions options,
        Remarks remarks
    )
    {
        if (options.Per is not { } per)
            return (timeline, all);
        if (timeline.Dates is not { } dates)
        {
            return per == Period.Day && options.Count is not null
                ? (timeline, all)
                : throw remarks.Error($"{Option} needs dates, but the times are plain numbers. Leave it out.");
        }

        double[] gaps = [.. dates.Zip(dates.Skip(1), (earlier, later) => (later - earlier).TotalDays)];
        double step = gaps.DefaultIfEmpty(1).Min();
        bool isSoAlready = per switch
        {
            Period.Day => step == 1,
            Period.Week => step == 7 && gaps.All(gap => gap % 7 == 0),
            _ => step >= 28 && step <= 31,
        };
        if (isSoAlready)
            return (timeline, all);
        if (step > 1 && (per == Period.Day || step >= 7 || timeline.Gaps != Gaps.Accumulate))
            throw remarks.Error(
                $"the rows are at least {Digits(step)} days apart, so their counts cannot be shared out by the {per.ToString().ToLowerInvariant()}. Leave out {Option}."
            );

        var weeks = options.Weeks ?? WeekNumbering.Iso;
        var totals = new Periods(timeline, dates, Math.Min(step, 1), per, weeks);
        string days = weeks == WeekNumbering.Iso ? "Monday to Sunday" : "Sunday to Saturday";
        remarks.Notes.Add(
            $"Totalled each {totals.noun}, dated by its last day."
                + (per == Period.Week ? $" Weeks run from {days}; see {WeeksOption}." : "")
        );
        var clock = totals.Clock();
        return (
            clock,
            all.ConvertAll(series =>
                series.IsLevel ? totals.Average(series) : SkippedReports.Settle(totals.Total(series), clock)
            )
        );
    }

    private Timeline Clock()
    {
        DateTime? origin = rows.Lead > 0 ? null : dates[0].AddDays(-rows.Times[0]);
        var clock = Timeline.Of([.. periods.Select(period => period.End)], origin);

        // A first month is as long as it is, not as long as the second.
        double[] lengths = [.. periods.Select(period => (period.End - period.Start).TotalDays + 1)];
        return clock with
        {
            Lead = origin is null ? lengths[0] : 0,
            Gaps = rows.Gaps ?? Gaps.Missing,
            Covers = lengths,
        };
    }

    private Series Average(Series series)
    {
        double Mean(List<int> own) =>
            own.Where(series.HasRow).Select(row => series.Values[row]).DefaultIfEmpty(double.NaN).Average();
        if (series.FirstFlaw is not null)
            return Total(series);
        return new Series(series.Name, [.. periods.Select(period => Mean(period.Rows))])
        {
            IsChosen = series.IsChosen,
            IsLevel = true,
        };
    }

    private Series Total(Series series)
    {
        var reported = Enumerable.Range(0, dates.Length).Where(row => !double.IsNaN(series.Values[row])).ToList();
        bool accumulates = rows.Gaps == Gaps.Accumulate && reported.Count > 0;
        bool IsWhole(DateTime start, DateTime end, List<int> own)
        {
            int known = own.Count(row => !double.IsNaN(series.Values[row]));
            if (!accumulates)
                return known * step > (end - start).TotalDays + 1 - step / 2;

            // Nothing is lost between the first report and the last.
            double firstCover = (series.Covers ?? rows.Covers)?[reported[0]] ?? step;
            bool anyLost = own.Exists(row => series.Lost?[row] == true);
            return known > 0
                && !anyLost
                && (dates[reported[0]].Date - start).TotalDays < firstCover
                && dates[reported[^1]] >= end;
        }

        double[] values = new double[periods.Count];
        var partial = new List<DateTime>();
        foreach (var (i, (start, end, own)) in periods.Index())
        {
            var known = own.Select(row => series.Values[row]).Where(double.IsFinite).ToList();
            values[i] = IsWhole(start, end, own) ? known.Sum() : double.NaN;
            if (double.IsNaN(values[i]) && known.Count > 0)
                partial.Add(end);
        }

        var total = series with
        {
            Values = values,
            Covers = null,
            Lost = null,
            HasOwnRows = false,
            Noun = "total",
            Rows = series.Rows is { } numbers
                ? [.. periods.Select(period => numbers[period.Rows.FirstOrDefault()])]
                : null,
            Flaws = series.Flaws is { } flaws
                ?
                [
                    .. periods.Select(period =>
                        period.Rows.Select(row => flaws[row]).FirstOrDefault(flaw => flaw is not null)
                    ),
                ]
                : null,
        };
        if (partial.Count == 0)
            return total;
        bool lacksInnerRows = (reported.Count - 0.5) * step < (dates[reported[^1]] - dates[reported[0]]).TotalDays;
        return total.Warn(
            $"{Quote(series.Name)} has no total for {Count(partial.Count, noun)} that its rows cover only in part, ending {Some(partial.Select(Iso))}."
                + (
                    lacksInnerRows && rows.Gaps is null
                        ? " If a count after skipped rows includes them, give --gaps accumulate (ReadOptions.Gaps)."
                        : ""
                )
        );
    }
}
