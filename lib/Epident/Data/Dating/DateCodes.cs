using static Epident.Data.Wording;
using DateReader = System.Func<string, Epident.Data.WrittenDate?>;

namespace Epident.Data;

/// <summary>Recognises a column of numbers that spell dates. Taken as they stand, they would jump at the end of each month or year.</summary>
/// <param name="cells">The different numbers in the column, as written.</param>
/// <param name="header">Its header.</param>
/// <param name="options">What the user has said.</param>
/// <param name="remarks">Takes a note of the reading.</param>
internal sealed class DateCodes(List<string> cells, string header, ReadOptions options, Remarks remarks)
{
    private const int FirstYear = 1800;
    private const int LastYear = 2100;

    // Seconds since 1970, from 1980 to 2100. Programs count them in thousandths, millionths and billionths too.
    private const double FirstSecond = 3.15e8;
    private const double LastSecond = 4.1e9;
    private static readonly (double PerSecond, string Name)[] Units =
    [
        (1, "seconds"),
        (1e3, "milliseconds"),
        (1e6, "microseconds"),
        (1e9, "nanoseconds"),
    ];

    /// <summary>A quick test that most counts fail.</summary>
    public static bool MayBeCode(string cell) => Value(cell) is >= 10_000 or (>= FirstYear and <= LastYear + 1);

    /// <summary>How to read the cells, or null if they are no code.</summary>
    /// <param name="isTime">The column is known to be the time, so less evidence will do, and what stays open is asked.</param>
    public DateReader? Reader(bool isTime) =>
        isTime || cells.Count > 1
            ? SinceEpoch(isTime) ?? EightDigits(isTime) ?? YearAndPeriod(isTime) ?? SixDigits(isTime)
            : null;

    private static double Value(string cell) => NumberText.Parse(cell, DecimalMark.Point) ?? double.NaN;

    private static int Whole(string cell) =>
        Value(cell) is >= 0 and < 1e8 and var value && double.IsInteger(value) ? (int)value : 0;

    private static WrittenDate? YearFirst(string cell)
    {
        int code = Whole(cell);
        return code / 10_000 is >= 1500 and <= LastYear
            ? new(DateForm.Plain, code / 10_000, code / 100 % 100, code % 100)
            : null;
    }

    private static WrittenDate? YearLast(string cell)
    {
        int code = Whole(cell);
        return code % 10_000 is >= FirstYear and <= LastYear
            ? new(DateForm.Unordered, code / 1_000_000, code / 10_000 % 100, code % 10_000)
            : null;
    }

    private static WrittenDate? ShortYear(string cell)
    {
        int code = Whole(cell);
        return code is >= 10_000 and < 1_000_000
            ? new(DateForm.Unordered, code / 10_000, code / 100 % 100, code % 100) { HasShortYear = true }
            : null;
    }

    /// <summary>202250, or 2022.50.</summary>
    private static (int Year, int Period) Split(string cell)
    {
        double value = Value(cell);
        double code = value < 10_000 ? Math.Round(100 * value, 6) : value;
        return code is >= 0 and < 1e6 && double.IsInteger(code) ? ((int)code / 100, (int)code % 100) : default;
    }

    private int Valid(DateReader read, DateOrder order) =>
        cells.Count(cell => read(cell)?.Day(order, default) is not null);

    private DateReader Noted(DateReader read, string how)
    {
        remarks.Notes.Add($"Numbers such as {cells[0]} under {Quote(header)} are {how}.");
        return read;
    }

    private DateReader? SinceEpoch(bool isTime)
    {
        foreach (var (perSecond, name) in Units)
        {
            double Seconds(string cell) => Value(cell) / perSecond;
            bool Fits(string cell) => Seconds(cell) is >= FirstSecond and <= LastSecond;

            // A population is as large, but no multiple of a quarter of an hour.
            if (cells.TrueForAll(cell => Fits(cell) && (isTime || Seconds(cell) % 900 == 0)))
                return Noted(
                    cell =>
                        Fits(cell) ? WrittenDate.Of(DateTime.UnixEpoch.AddSeconds(Math.Round(Seconds(cell)))) : null,
                    $"{name} since 1970, in UTC"
                );
        }

        return null;
    }

    private DateReader? EightDigits(bool isTime)
    {
        bool Enough(int valid) => isTime ? 2 * valid > cells.Count : valid == cells.Count;
        if (Enough(Valid(YearFirst, default)))
            return cell => YearFirst(cell) ?? WrittenDate.Parse(cell);
        bool yearIsLast = Enough(Valid(YearLast, DateOrder.DayFirst)) || Enough(Valid(YearLast, DateOrder.MonthFirst));
        return yearIsLast ? YearLast : null;
    }

    private DateReader? YearAndPeriod(bool isTime)
    {
        var codes = cells.Select(Split).Distinct().Order().ToList();
        if (!codes.TrueForAll(code => code is { Year: >= FirstYear and <= LastYear, Period: >= 1 and <= 53 }))
            return null;
        int latest = codes.Max(code => code.Period);
        var turns = codes.Zip(codes.Skip(1)).Where(pair => pair.First.Year < pair.Second.Year).ToList();
        bool namesMonths = Labels.MentionsMonth(header);
        bool namesWeeks = !namesMonths && (Labels.MentionsWeek(header) || options.Weeks is not null);

        // 1961.25 is a decimal year, unless the hundredths start again long before 99.
        bool hasPoint = Value(cells[0]) < 10_000;
        bool turnsEarly =
            turns.Count > 0 && turns.TrueForAll(turn => turn is { First.Period: 12 or 52 or 53, Second.Period: 1 });
        if (hasPoint && !turnsEarly && !namesWeeks && !namesMonths)
            return null;

        DateReader As(DateForm form, string how) =>
            Noted(cell => Split(cell) is (> 0 and var year, var period) ? new(form, year, period) : null, how);
        bool mayBeDays = !hasPoint && Valid(ShortYear, DateOrder.YearFirst) == cells.Count;
        if (namesMonths || (!namesWeeks && latest == 12 && turnsEarly))
            return As(DateForm.Month, "years and months");
        if (namesWeeks || (latest > 12 && !mayBeDays))
            return As(DateForm.Week, "years and weeks");
        if (options.DateOrder is not null && mayBeDays)
            return null;
        if (!isTime && Spacing.RegularStep([.. cells.Select(Value).Distinct().Order()]) is null)
            return null;
        throw remarks.Error(
            $"numbers such as {cells[0]} under {Quote(header)} are a code for dates, but the file does not say which. For years and weeks, give {WeeksOption}."
                + (latest <= 12 ? " For years and months, rename the column 'month'." : "")
                + (mayBeDays ? " For year, month and day, give --date-order year-first (ReadOptions.DateOrder)." : "")
        );
    }

    private DateReader? SixDigits(bool isTime)
    {
        // Excel's serials have five digits, like a date that has lost its leading zero.
        if (!isTime || cells.TrueForAll(cell => Whole(cell) <= DateColumn.LastSerial))
            return null;
        if (options.DateOrder is { } order)
            return Valid(ShortYear, order) == cells.Count ? ShortYear : null;
        if (!Enum.GetValues<DateOrder>().Any(each => Valid(ShortYear, each) == cells.Count) || cells.Count < 3)
            return null;
        throw remarks.Error(
            $"numbers such as {cells[0]} under {Quote(header)} look like dates with a year of two digits. Give {DateOrderOption}."
        );
    }
}
