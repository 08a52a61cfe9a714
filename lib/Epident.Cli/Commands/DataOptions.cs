using System.CommandLine;
using System.Text.Json;

namespace Epident.Cli.Commands;

/// <summary>The flags of every command that reads a data file: one for each property of <see cref="ReadOptions"/>.</summary>
internal static class DataOptions
{
    private static readonly Option<string[]> Columns = Flag<string[]>(
        "--column",
        "name=Header",
        "The column that feeds an observable. Repeatable."
    );
    private static readonly Option<string[]> Where = Flag<string[]>(
        "--where",
        "Header=Value",
        "Keep only these rows. Repeatable."
    );
    private static readonly Option<string> From = Flag<string>(
        "--from",
        "date or time",
        "The first date or time to keep."
    );
    private static readonly Option<string> To = Flag<string>("--to", "date or time", "The last date or time to keep.");
    private static readonly Option<string> Origin = Flag<string>(
        "--origin",
        "date or time",
        "The date of t = 0, or for numeric times the number to subtract."
    );
    private static readonly Option<string> Gaps = Choice<Gaps>(
        "--gaps",
        "Whether a count after skipped rows or blanks covers one interval, or all the time since the last report."
    );
    private static readonly Option<string> Count = Flag<string>(
        "--count",
        "name",
        "Count the rows of a line list into a series of this name."
    );
    private static readonly Option<string> Per = Choice<Period>(
        "--per",
        "The period to count rows by, or to total counts over."
    );
    private static readonly Option<string> SeriesColumn = Flag<string>(
        "--series-column",
        "Header",
        "In a long table, the column whose labels each name a series."
    );
    private static readonly Option<int?> Year = Flag<int?>(
        "--year",
        "year",
        "The year of the first date, for dates without one."
    );
    private static readonly Option<bool> Sum = new("--sum") { Description = "Add up the rows that share a time." };
    private static readonly Option<bool> Cumulative = new("--cumulative")
    {
        Description = "Turn every series from a running total into increments.",
    };
    private static readonly Option<string[]> CumulativeColumns = Flag<string[]>(
        "--cumulative-column",
        "name",
        "Do so for this series only. Repeatable."
    );
    private static readonly Option<string> Negative = Choice<NegativeCounts>(
        "--negative",
        "What to do with a negative count."
    );
    private static readonly Option<string> Fractional = Choice<FractionalCounts>(
        "--fractional",
        "What to do with a fractional count."
    );
    private static readonly Option<string[]> Missing = Flag<string[]>(
        "--missing",
        "text",
        "Another text that stands for a missing number. Repeatable."
    );
    private static readonly Option<string> TimeColumn = Flag<string>(
        "--time-column",
        "Header",
        "The column of dates or times."
    );
    private static readonly Option<string> YearColumn = Flag<string>(
        "--year-column",
        "Header",
        "The column of years, if the time column holds week or month numbers."
    );
    private static readonly Option<string> Order = Choice<DateOrder>("--date-order", "How to read 03/04/2020.");
    private static readonly Option<string> Weeks = Choice<WeekNumbering>("--weeks", "How weeks are numbered.");
    private static readonly Option<string> Mark = Choice<DecimalMark>("--decimal-mark", "How to read 1.336 and 1,336.");
    private static readonly Option<string> Sheet = Flag<string>(
        "--sheet",
        "name",
        "The sheet of a workbook, or the file in a zip archive."
    );
    private static readonly Option<string> Encoding = Flag<string>(
        "--encoding",
        "name",
        "The encoding of a text file, such as windows-1251."
    );
    private static readonly Option<string> Delimiter = Flag<string>(
        "--delimiter",
        "character",
        "The character between cells, 'tab' or 'space'."
    );
    private static readonly Option<int?> HeaderRow = Flag<int?>(
        "--header-row",
        "number",
        "The row with the column names."
    );
    private static readonly Option<int[]> SkipRows = Flag<int[]>(
        "--skip-row",
        "number",
        "A row to leave out. Repeatable."
    );

    private static Option[] All =>
        [
            Columns,
            Where,
            From,
            To,
            Origin,
            Gaps,
            Count,
            Per,
            SeriesColumn,
            Year,
            Sum,
            Cumulative,
            CumulativeColumns,
            Negative,
            Fractional,
            Missing,
            TimeColumn,
            YearColumn,
            Order,
            Weeks,
            Mark,
            Sheet,
            Encoding,
            Delimiter,
            HeaderRow,
            SkipRows,
        ];

    public static void AddTo(Command command)
    {
        foreach (var option in All)
            command.Add(option);
    }

    /// <summary>The name of one of these flags that the user gave, or null.</summary>
    public static string? FirstGiven(ParseResult parsed) =>
        Array.Find(All, option => parsed.GetResult(option) is { Implicit: false })?.Name;

    public static void AddForInputs(Command command)
    {
        foreach (var option in (Option[])[Columns, Where, Origin, TimeColumn, Order])
            command.Add(option);
    }

    public static ReadOptions Read(ParseResult parsed) =>
        new()
        {
            Columns = Pairs(parsed, Columns),
            Where = Pairs(parsed, Where),
            From = parsed.GetValue(From),
            To = parsed.GetValue(To),
            Origin = parsed.GetValue(Origin),
            Gaps = Chosen<Gaps>(parsed, Gaps),
            Count = parsed.GetValue(Count),
            Per = Chosen<Period>(parsed, Per),
            SeriesColumn = parsed.GetValue(SeriesColumn),
            Year = parsed.GetValue(Year),
            Sum = parsed.GetValue(Sum),
            Cumulative = parsed.GetValue(Cumulative),
            CumulativeColumns = parsed.GetValue(CumulativeColumns) ?? [],
            Negative = Chosen<NegativeCounts>(parsed, Negative) ?? default,
            Fractional = Chosen<FractionalCounts>(parsed, Fractional) ?? default,
            Missing = parsed.GetValue(Missing) ?? [],
            TimeColumn = parsed.GetValue(TimeColumn),
            YearColumn = parsed.GetValue(YearColumn),
            DateOrder = Chosen<DateOrder>(parsed, Order),
            Weeks = Chosen<WeekNumbering>(parsed, Weeks),
            DecimalMark = Chosen<DecimalMark>(parsed, Mark),
            Sheet = parsed.GetValue(Sheet),
            Encoding = parsed.GetValue(Encoding),
            Delimiter = parsed.GetValue(Delimiter) switch
            {
                null => null,
                "tab" or @"\t" => '\t',
                "space" => ' ',
                [char only] => only,
                var text => throw new InputException(
                    $"--delimiter takes one character, 'tab' or 'space', not '{text}'."
                ),
            },
            HeaderRow = parsed.GetValue(HeaderRow),
            SkipRows = parsed.GetValue(SkipRows) ?? [],
        };

    private static Option<T> Flag<T>(string name, string form, string description) =>
        new(name) { HelpName = form, Description = description };

    private static Option<string> Choice<T>(string name, string description)
        where T : struct, Enum => Flag<string>(name, string.Join('|', Enum.GetValues<T>().Select(Word)), description);

    private static string Word<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    private static T? Chosen<T>(ParseResult parsed, Option<string> option)
        where T : struct, Enum =>
        parsed.GetValue(option) is not { } text ? null
        : Array.FindAll(Enum.GetValues<T>(), value => Word(value).Equals(text, StringComparison.OrdinalIgnoreCase))
            is [var match]
            ? match
        : throw new InputException(
            $"{option.Name} cannot be '{text}'. {Spelling.Hint(text, Enum.GetValues<T>().Select(Word))}"
        );

    private static (string, string)[] Pairs(ParseResult parsed, Option<string[]> option) =>
        Array.ConvertAll(parsed.GetValue(option) ?? [], text =>
            text.Split('=', 2) is [var left, var right]
                ? (left, right)
                : throw new InputException($"{option.Name} takes {option.HelpName}, but '{text}' has no '='.")
        );
}
