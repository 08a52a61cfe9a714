using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Applies the options From, To and Origin.</summary>
internal sealed class Window
{
    private readonly Timeline whole;
    private readonly DateTime? origin;

    public Window(Timeline timeline, ReadOptions options, Remarks remarks)
    {
        DateTime Date(string text, string option)
        {
            if (timeline.Dates is null)
                throw remarks.Error(
                    $"the times are plain numbers, so {option} cannot be {Quote(text)}. It needs a column of dates; see {TimeOption}."
                );
            var written = DateColumn.Parse(text.Trim(), isDate: text.Trim().Length == 8, isWeek: false);
            DateOrder[] orders = options.DateOrder is { } order ? [order] : [DateOrder.DayFirst, DateOrder.MonthFirst];

            // A week names a row only of weekly data, whose weekday tells how they are numbered.
            var weekdays = timeline.Dates.Select(each => each.DayOfWeek).Distinct().ToList();
            bool isClear =
                written?.Form == DateForm.Week
                    ? weekdays is [DayOfWeek.Saturday or DayOfWeek.Sunday]
                    : written?.Form != DateForm.Month;
            var weeks = weekdays is [DayOfWeek.Saturday] ? WeekNumbering.Mmwr : WeekNumbering.Iso;
            return
                isClear
                && written is { } date
                && orders.Select(each => date.Day(each, weeks)).OfType<DateTime>().Distinct().ToList() is [var day]
                ? day + date.TimeOfDay
                : throw remarks.Error($"{Quote(text)} is not a clear date for {option}. Write it as 2020-03-14.");
        }

        double? Time(string text) =>
            NumberText.Parse(text.Trim(), DecimalMark.Point) is { } time && (timeline.Dates is null || time < 1e7)
                ? time
                : null;

        origin = options.Origin is null ? null : Date(options.Origin, "--origin (ReadOptions.Origin)");
        whole = origin is null ? timeline : Timeline.Of(timeline.Dates!, origin);
        Func<int, bool> Side(
            string? text,
            string option,
            Func<double, double, bool> byTime,
            Func<DateTime, DateTime, bool> byDate
        )
        {
            if (text is null)
                return _ => true;
            if (Time(text) is { } time)
                return i => byTime(whole.Times[i], time);
            var date = Date(text, option);
            return i => byDate(whole.Dates![i], date);
        }

        var started = Side(
            options.From,
            "--from (ReadOptions.From)",
            (time, from) => time >= from,
            (date, from) => date >= from
        );
        var unfinished = Side(options.To, "--to (ReadOptions.To)", (time, to) => time <= to, Timeline.IsUpTo);
        Kept = whole.Stretch(i => started(i) && unfinished(i))
            ?? throw remarks.Error(
                $"no row lies between --from and --to (ReadOptions.From and To). The data run from {whole.DescribeSpan()}."
            );
        Timeline = whole.Lead > 0 ? Timeline.Of(whole.Dates![Kept], null) : whole.Slice(Kept);
        if (Timeline.Times.Length < whole.Times.Length)
            remarks.Notes.Add(
                $"Kept {Timeline.Times.Length} of {whole.Times.Length} times, from {Timeline.DescribeSpan()}."
            );
    }

    /// <summary>The positions of the kept times among all.</summary>
    public Range Kept { get; }

    /// <summary>The kept times, on their clock.</summary>
    public Timeline Timeline { get; }
}
