namespace Epident;

/// <summary>What to take from a data file, and how to settle what it leaves open. Each property is also a command-line flag.</summary>
public sealed record ReadOptions
{
    /// <summary><c>--column name=Header</c>: the column that feeds an observable. Other columns keep their own names.</summary>
    public IReadOnlyList<(string Name, string Header)> Columns { get; init; } = [];

    /// <summary><c>--where Header=Value</c>: the rows to keep. Several values for one header keep the rows with any of them.</summary>
    public IReadOnlyList<(string Header, string Value)> Where { get; init; } = [];

    /// <summary><c>--from</c>: the first date (2020-03-01) or time to keep.</summary>
    public string? From { get; init; }

    /// <summary><c>--to</c>: the last date or time to keep.</summary>
    public string? To { get; init; }

    /// <summary><c>--origin</c>: the date of t = 0, or for numeric times the time: t = time − origin.</summary>
    public string? Origin { get; init; }

    /// <summary><c>--gaps</c>: what a count covers after skipped rows or blank cells. Unset, it is one interval, with a warning.</summary>
    public Gaps? Gaps { get; init; }

    /// <summary><c>--count</c>: the file is a line list, whose rows are counted into a series of this name. A day with no row is a zero.</summary>
    public string? Count { get; init; }

    /// <summary><c>--per</c>: the period to count a line list by, or to total counts over.</summary>
    public Period? Per { get; init; }

    /// <summary><c>--series-column</c>: the file is a long table, with a series for each label under this header.</summary>
    public string? SeriesColumn { get; init; }

    /// <summary><c>--year</c>: the year of the first date, where dates, weeks or months have none.</summary>
    public int? Year { get; init; }

    /// <summary><c>--time-column</c>: the header of the dates or times.</summary>
    public string? TimeColumn { get; init; }

    /// <summary><c>--year-column</c>: the header of the years, where the time column holds week or month numbers.</summary>
    public string? YearColumn { get; init; }

    /// <summary><c>--date-order</c>: how to read 03/04/2020.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary><c>--weeks</c>: how weeks are numbered.</summary>
    public WeekNumbering? Weeks { get; init; }

    /// <summary><c>--decimal-mark</c>: how to read 1.336 and 1,336.</summary>
    public DecimalMark? DecimalMark { get; init; }

    /// <summary><c>--missing</c>: further texts that stand for a missing number, such as "&lt;5" or "-999".</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary><c>--sum</c>: add up the rows that share a time, such as a country's provinces.</summary>
    public bool Sum { get; init; }

    /// <summary><c>--cumulative</c>: every series is a running total, to be turned into increments.</summary>
    public bool Cumulative { get; init; }

    /// <summary><c>--cumulative-column</c>: the series that are running totals, where only some are.</summary>
    public IReadOnlyList<string> CumulativeColumns { get; init; } = [];

    /// <summary><c>--negative</c>: what a fit does with a negative value under a count likelihood.</summary>
    public NegativeCounts Negative { get; init; }

    /// <summary><c>--fractional</c>: what a fit does with a fraction under a count likelihood.</summary>
    public FractionalCounts Fractional { get; init; }

    /// <summary><c>--sheet</c>: the name of a workbook's sheet, or of a file in a zip archive.</summary>
    public string? Sheet { get; init; }

    /// <summary><c>--encoding</c>: the encoding of a text file without a byte-order mark, such as "windows-1251".</summary>
    public string? Encoding { get; init; }

    /// <summary><c>--delimiter</c>: the character between cells.</summary>
    public char? Delimiter { get; init; }

    /// <summary><c>--header-row</c>: the row with the column names, counted from 1.</summary>
    public int? HeaderRow { get; init; }

    /// <summary><c>--skip-row</c>: rows to leave out, numbered as in the file.</summary>
    public IReadOnlyList<int> SkipRows { get; init; } = [];

    /// <summary>The series of the model that the data are read for, if there is one.</summary>
    internal IReadOnlyList<Data.ExpectedSeries> Expected { get; init; } = [];
}

/// <summary>What became of the events in a stretch of time with no report.</summary>
public enum Gaps
{
    /// <summary>They are unknown: the next count covers one interval.</summary>
    Missing,

    /// <summary>They are in the next count, which covers all the time since the report before it.</summary>
    Accumulate,
}

/// <summary>A stretch of the calendar. Its count is dated by its last day.</summary>
public enum Period
{
    /// <summary>A day.</summary>
    Day,

    /// <summary>Monday to Sunday, unless <see cref="ReadOptions.Weeks"/> says otherwise.</summary>
    Week,

    /// <summary>A calendar month.</summary>
    Month,
}

/// <summary>The order of the parts of a date written in digits.</summary>
public enum DateOrder
{
    /// <summary>03/04/20 is 3 April 2020.</summary>
    DayFirst,

    /// <summary>03/04/20 is 4 March 2020.</summary>
    MonthFirst,

    /// <summary>03/04/20 is 20 April 2003.</summary>
    YearFirst,
}

/// <summary>A way to number the weeks of a year. In both, week 1 is the one with 4 January.</summary>
public enum WeekNumbering
{
    /// <summary>ISO 8601: Monday to Sunday.</summary>
    Iso,

    /// <summary>The CDC's epidemiological weeks: Sunday to Saturday.</summary>
    Mmwr,
}

/// <summary>The character before a number's fraction. The other one may separate thousands.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>What to do with a negative value where a count is needed.</summary>
public enum NegativeCounts
{
    /// <summary>Stop, and name the row.</summary>
    Refuse,

    /// <summary>Treat it as missing.</summary>
    Missing,

    /// <summary>Replace it with zero.</summary>
    Zero,
}

/// <summary>What to do with a fraction where a count is needed.</summary>
public enum FractionalCounts
{
    /// <summary>Stop, and name the row.</summary>
    Refuse,

    /// <summary>Treat it as missing.</summary>
    Missing,

    /// <summary>Round it to the nearest whole number, halves to the even one.</summary>
    Round,
}
