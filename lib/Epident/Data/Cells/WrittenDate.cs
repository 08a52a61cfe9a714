using System.Globalization;
using System.Text.RegularExpressions;

namespace Epident.Data;

internal enum DateForm
{
    /// <summary>The parts are year, month, day.</summary>
    Plain,

    /// <summary>The parts are as written, as in 03/04/20.</summary>
    Unordered,

    /// <summary>The parts are year and week.</summary>
    Week,

    /// <summary>The parts are year and month.</summary>
    Month,

    /// <summary>The parts are year and day, from 1 to 366.</summary>
    DayOfYear,
}

/// <summary>The parts of a date as one cell gives them. What they mean may depend on the rest of the column.</summary>
internal readonly partial record struct WrittenDate(DateForm Form, int First, int Second, int Third = 0)
{
    /// <summary>Stands in for a year that is not known. It has 29 February, and a week 53 in both numberings.</summary>
    public const int AnyYear = 2020;

    private static readonly Dictionary<string, int> Months = MonthNames();

    public TimeSpan TimeOfDay { get; init; }

    public TimeSpan UtcOffset { get; init; }

    public bool HasShortYear { get; init; }

    public bool MayStartWithYear { get; init; }

    public bool LacksYear { get; init; }

    /// <summary>The date was written as a spreadsheet's serial number.</summary>
    public bool IsSerial { get; init; }

    public static WrittenDate WithoutYear(DateForm form, int second, int third = 0) =>
        new(form, AnyYear, second, third) { LacksYear = true };

    public static int? MonthOf(string name) => Months.TryGetValue(name, out int month) ? month : null;

    /// <summary>The same day, week or month of another year.</summary>
    public WrittenDate In(int year) =>
        Form == DateForm.Unordered
            ? this with
            {
                Third = year,
                LacksYear = false,
            }
            : this with
            {
                First = year,
                LacksYear = false,
            };

    public static WrittenDate Of(DateTime date) =>
        new(DateForm.Plain, date.Year, date.Month, date.Day) { TimeOfDay = date.TimeOfDay };

    /// <summary>The calendar day, or null if there is none. A week or a month stands for its last day, when its count is complete.</summary>
    public DateTime? Day(DateOrder order, WeekNumbering weeks) =>
        (Form, order) switch
        {
            (DateForm.Week, _) => WeekEnd(First, Second, weeks),
            (DateForm.Month, _) => Checked(First, Second, 1)?.AddMonths(1).AddDays(-1),
            (DateForm.DayOfYear, _) => DayOfYear(First, Second),
            (DateForm.Plain, _) => Checked(First, Second, Third),
            (_, DateOrder.DayFirst) => Checked(FullYear(Third), Second, First),
            (_, DateOrder.MonthFirst) => Checked(FullYear(Third), First, Second),
            _ => Checked(FullYear(First), Second, Third),
        };

    public static WrittenDate? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length is < 6 or > 64 || !cell.ContainsAnyExceptInRange('0', '9'))
            return null;
        string text = string.Concat(Labels.Tidy(cell).Select(NumberText.Narrow));
        var clock = Clock().Match(text);
        if (!clock.Success)
            return ParseDay(text);

        int hour = Part(clock, "h"),
            minute = Part(clock, "m"),
            second = Part(clock, "s");
        if (hour > 24 || minute > 59 || second > 60 || ParseDay(text[..clock.Index]) is not { } day)
            return null;
        if (clock.Groups["half"].Success)
            hour = hour % 12 + (clock.Groups["half"].Value is "p" or "P" ? 12 : 0);
        var offset = new TimeSpan(Part(clock, "zh"), Part(clock, "zm"), 0);
        return day with
        {
            TimeOfDay = new(hour, minute, second),
            UtcOffset = clock.Groups["sign"].Value == "-" ? -offset : offset,
        };
    }

    private static WrittenDate? ParseDay(string text)
    {
        if (Numeric().Match(text) is { Success: true } parts)
        {
            (int first, int last) = (parts.Groups["a"].Length, parts.Groups["c"].Length);
            var date = new WrittenDate(
                first == 4 ? DateForm.Plain : DateForm.Unordered,
                Part(parts, "a"),
                Part(parts, "b"),
                Part(parts, "c")
            );
            return first == 4 ? (last <= 2 ? date : null)
                : last == 1 ? null
                : date with { HasShortYear = last == 2, MayStartWithYear = first == 2 && last == 2 };
        }

        if (YearAndWeek().Match(text) is { Success: true } week)
        {
            var date = new WrittenDate(DateForm.Week, Part(week, "y"), Part(week, "w"));
            return !week.Groups["d"].Success ? date
                : WeekEnd(date.First, date.Second, WeekNumbering.Iso) is { } sunday
                    ? Of(sunday.AddDays(Part(week, "d") - 7))
                : null;
        }

        if (YearAndQuarter().Match(text) is { Success: true } quarter)
            return new(DateForm.Month, Part(quarter, "y"), 3 * Part(quarter, "q"));
        if (YearAndMonth().Match(text) is { Success: true } month)
            return new(DateForm.Month, Part(month, "y"), Part(month, "m"));
        if (
            WithMonthName().Match(text) is not { Success: true } named
            || !Months.TryGetValue(named.Groups["name"].Value, out int number)
        )
            return null;
        return named.Groups["d"].Success
            ? new(DateForm.Plain, FullYear(Part(named, "y")), number, Part(named, "d"))
            {
                HasShortYear = named.Groups["y"].Length == 2,
            }
            : new(DateForm.Month, Part(named, "y"), number);
    }

    private static int Part(Match match, string name) =>
        match.Groups[name].Success ? int.Parse(match.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;

    public static int FullYear(int year) =>
        year >= 100 ? year
        : year < 69 ? 2000 + year
        : 1900 + year;

    private static bool IsYear(int year) => year is >= 1000 and <= 2999;

    private static DateTime? Checked(int year, int month, int day) =>
        IsYear(year) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    private static DateTime? DayOfYear(int year, int day)
    {
        var date = Checked(year, 1, 1)?.AddDays(day - 1);
        return date?.Year == year ? date : null;
    }

    private static DateTime? WeekEnd(int year, int week, WeekNumbering weeks)
    {
        DateTime FirstEnd(int inYear)
        {
            var fourth = new DateTime(inYear, 1, 4);
            return fourth.AddDays(((weeks == WeekNumbering.Iso ? 7 : 6) - (int)fourth.DayOfWeek) % 7);
        }

        return
            IsYear(year)
            && week is >= 1 and <= 53
            && FirstEnd(year).AddDays(7 * (week - 1)) is var end
            && end < FirstEnd(year + 1)
            ? end
            : null;
    }

    // Spelled out here, so that a file reads the same whichever cultures a machine has installed.
    private static Dictionary<string, int> MonthNames()
    {
        string[] names =
        [
            "january januar jänner janvier janv enero ene janeiro gennaio gen januari",
            "february februar février févr febrero fevereiro febbraio februari",
            "march märz mrz mars marzo março maart mrt",
            "april avril abril aprile",
            "may mai mayo maio maggio mei",
            "june juni juin junio junho giugno",
            "july juli juillet juil julio julho luglio",
            "august août agosto augustus",
            "september sept septembre septiembre setembro settembre",
            "october oktober octobre octubre outubro ottobre",
            "november novembre noviembre novembro",
            "december dezember décembre diciembre dezembro dicembre",
        ];
        var months = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        for (int month = 1; month <= 12; month++)
        {
            foreach (string name in names[month - 1].Split(' '))
                months[name] = months[name[..3]] = month;
        }

        months.Remove("jui"); // June or July.
        return months;
    }

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    [GeneratedRegex(
        @"(T|,? )(?<h>[0-9]{1,2}):(?<m>[0-9]{2})(:(?<s>[0-9]{2})([.,][0-9]+)?)? ?((?<half>[ap])\.?m\.?)? ?(Z|UTC|GMT)?((?<sign>[+-])(?<zh>[0-9]{2})(:?(?<zm>[0-9]{2}))?)?$",
        AnyCase
    )]
    private static partial Regex Clock();

    [GeneratedRegex(
        @"^(\p{L}{2,10}\.?,? )?(?<a>[0-9]{4}|[0-9]{1,2})[-/.年년] ?(?<b>[0-9]{1,2})[-/.月월] ?(?<c>[0-9]{4}|[0-9]{1,2})[.日일]?$"
    )]
    private static partial Regex Numeric();

    [GeneratedRegex(
        @"^((?<y>[0-9]{4})[-_/ ]?(W|KW|EW|week) ?(?<w>[0-9]{1,2})(-(?<d>[1-7]))?|(W|KW|week) ?(?<w>[0-9]{1,2})[-/, ]+(?<y>[0-9]{4}))$",
        AnyCase
    )]
    private static partial Regex YearAndWeek();

    [GeneratedRegex(@"^((?<y>[0-9]{4})[-/ ]?Q(?<q>[1-4])|Q(?<q>[1-4])[-/ ](?<y>[0-9]{4}))$", AnyCase)]
    private static partial Regex YearAndQuarter();

    [GeneratedRegex(@"^((?<y>[0-9]{4})[-/M年](?<m>[0-9]{1,2})月?|(?<m>[0-9]{1,2})/(?<y>[0-9]{4}))$")]
    private static partial Regex YearAndMonth();

    [GeneratedRegex(
        """
            ^(\p{L}{2,10}\.?,?\ )??
            ( (?<d>[0-9]{1,2})(st|nd|rd|th|er)?[-/.\ ]*(de\ |of\ )?(?<name>\p{L}{3,10})[-/.,\ ]*(de\ )?(?<y>[0-9]{4}|[0-9]{2})
            | (?<name>\p{L}{3,10})[-/.\ ]*(?<d>[0-9]{1,2})(st|nd|rd|th)?[-/,\ ]+(?<y>[0-9]{4}|[0-9]{2})
            | (?<y>[0-9]{4})[-/\ ](?<name>\p{L}{3,10})([-/\ ](?<d>[0-9]{1,2}))?
            | (?<name>\p{L}{3,10})[-/.\ ]+(?<y>[0-9]{4}) )$
            """,
        AnyCase | RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex WithMonthName();
}
