using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Applies the options From, To and Origin.</summary>
internal sealed class Window
{
    private const string OriginOption = "--origin (ReadOptions.Origin)";

    // Beside dates, a number this large is a date such as 20200314.
    private const double SmallestDateCode = 1e7;

    private readonly ReadOptions options;
    private readonly Remarks remarks;
    private readonly Timeline whole;

    public Window(Timeline timeline, ReadOptions options, Remarks remarks)
    {
        this.options = options;
        this.remarks = remarks;
        whole = timeline;
        if (options.Origin is { } origin)
        {
            // Dates have no numbers to subtract from, unless a column t stands beside them.
            bool hasNumbers = timeline.Lead == 0;
            whole =
                hasNumbers && Number(origin) is { } number
                    ? timeline.From(number)
                    : timeline.From(Date(origin, OriginOption));
        }

        var started = Started(options.From);
        var unfinished = Unfinished(options.To);
        Kept = whole.Stretch(i => started(i) && unfinished(i))
            ?? throw remarks.Error(
                $"no row lies between --from and --to (ReadOptions.From and To). The data run from {whole.DescribeSpan()}."
            );
        Timeline = whole.Lead > 0 ? whole.Slice(Kept).From(null) : whole.Slice(Kept);
        if (options.Origin is not null && Origins.IsRemote(whole))
            remarks.Warnings.Add(
                $"The origin puts the first row at t = {Digits(whole.Times[0])}, which is far from zero for data of this span. Check {OriginOption}."
            );
        if (Timeline.Times.Length < whole.Times.Length)
            remarks.Notes.Add(
                $"Kept {Timeline.Times.Length} of {whole.Times.Length} times, from {Timeline.DescribeSpan()}."
            );
    }

    /// <summary>The positions of the kept times among all.</summary>
    public Range Kept { get; }

    /// <summary>The kept times, on their clock.</summary>
    public Timeline Timeline { get; }

    private Func<int, bool> Started(string? from)
    {
        if (from is null)
            return _ => true;
        if (Number(from) is { } time)
            return i => whole.Written(i) >= time;
        var date = Date(from, "--from (ReadOptions.From)");
        return i => whole.Dates![i] >= date;
    }

    private Func<int, bool> Unfinished(string? to)
    {
        if (to is null)
            return _ => true;
        if (Number(to) is { } time)
            return i => whole.Written(i) <= time;
        var date = Date(to, "--to (ReadOptions.To)");
        return i => Timeline.IsUpTo(whole.Dates![i], date);
    }

    private double? Number(string text)
    {
        double? number = NumberText.Parse(text.Trim(), DecimalMark.Point);
        return whole.Dates is null || number < SmallestDateCode ? number : null;
    }

    private DateTime Date(string text, string option)
    {
        if (whole.Dates is null)
            throw remarks.Error(
                $"the times are plain numbers, from {whole.DescribeSpan()}, so {option} takes a number, not {Quote(text)}."
            );
        var unclear = remarks.Error($"{Quote(text)} is not a clear date for {option}. Write it as 2020-03-14.");
        if (DateColumn.Parse(text.Trim(), isDate: text.Trim().Length == 8, isWeek: false) is not { } written)
            throw unclear;

        // A week names a row only of weekly data, whose weekday tells how they are numbered.
        var weekdays = whole.Dates.Select(date => date.DayOfWeek).Distinct().ToList();
        bool isWeekly = weekdays is [DayOfWeek.Saturday or DayOfWeek.Sunday];
        if (written.Form == DateForm.Month || (written.Form == DateForm.Week && !isWeekly))
            throw unclear;
        var weeks = weekdays is [DayOfWeek.Saturday] ? WeekNumbering.Mmwr : WeekNumbering.Iso;
        DateOrder[] orders = options.DateOrder is { } given ? [given] : [DateOrder.DayFirst, DateOrder.MonthFirst];
        var days = orders.Select(order => written.Day(order, weeks)).OfType<DateTime>().Distinct().ToList();
        return days.Count == 1 ? days[0] + written.TimeOfDay : throw unclear;
    }
}
