using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>
/// Finds the time in a table with a row for each. The rules stand in the order of their evidence. Each gives the columns,
/// or null to pass on to the next, or asks the user where two readings are as good.
/// </summary>
internal sealed class TimeSearch(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
{
    private readonly DateNotations notations = new(table, numbers, options, remarks);
    private readonly CalendarParts parts = new(table, numbers, options, remarks);

    private string[] Names => table.Names;

    public TimeColumns Find() =>
        Chosen()
        ?? Bare()
        ?? WrittenDates()
        ?? TimeItself()
        ?? parts.Find()
        ?? CountedUnits()
        ?? DatesWithoutYear()
        ?? CodedDates()
        ?? NamedButUnreadable()
        ?? EvenSteps()
        ?? throw Question(
            $"none of {SomeQuoted(Names)} is plainly a column of dates or times. Name it with {TimeOption}."
        );

    private TimeColumns? Chosen()
    {
        if (options.TimeColumn is null && options.YearColumn is null)
            return null;
        if (options.TimeColumn is null)
            return parts.Find() ?? throw remarks.Error($"name the column of week or month numbers with {TimeOption}.");
        int column = table.Column(options.TimeColumn, TimeOption);
        return notations.Written(column, isChosen: true) ?? parts.EndingIn(column) ?? AsTime(column);
    }

    /// <summary>Without a header the time comes first, which is believed only of a column in order.</summary>
    private TimeColumns? Bare()
    {
        if (!table.IsBare)
            return null;
        if (notations.Written(0, isChosen: true) is { } dates)
            return dates;
        double[] times = Values(0);
        bool mayRepeat = options.Sum || options.Count is not null || options.SeriesColumn is not null;
        if (!mayRepeat && !Rises(times) && !Rises([.. times.Reverse()]))
            throw Question(
                "there are no column names, and the first column does not run in order as a time would. Add a first row with the names."
            );
        if (!StepsEvenly(0) && Rises(Values(1)) && StepsEvenly(1))
            remarks.Doubt(
                $"Took the first column as the time, although the second steps more evenly. To settle it, give --time-column t or --time-column {Quote(Names[1])} (ReadOptions.TimeColumn)."
            );
        return AsTime(0);
    }

    /// <summary>A column of dates, with any column t beside it.</summary>
    private TimeColumns? WrittenDates()
    {
        var found = table
            .Columns.Select(column => notations.Written(column, isChosen: false))
            .OfType<TimeColumns>()
            .ToList();
        var clocks = Numeric(Labels.NamesTimeItself).Except(found.Select(dates => dates.Columns[0])).ToList();
        found = Prefer(found, column => !numbers.HoldsNumbers(column) || Labels.NamesDateAlone(Names[column]));
        found = Prefer(found, Varies);
        found = Prefer(found, column => Labels.NamesDateAlone(Names[column]));
        found = Prefer(found, notations.NamesDays);
        if (found.Count > 1 && clocks.Count != 1)
            throw Several(found.Select(dates => dates.Columns[0]));
        if (found is not [var only])
            return null;
        return clocks is [int clock] ? only with { Clock = clock } : notations.WithHours(only);
    }

    /// <summary>A column headed t or time.</summary>
    private TimeColumns? TimeItself() => Numeric(Labels.NamesTimeItself) is [int only] ? AsTime(only) : null;

    /// <summary>A column headed day, week or the like. With a year given, dates that lack one say more.</summary>
    private TimeColumns? CountedUnits()
    {
        if (options.Year is not null && DatesWithoutYear() is { } dates)
            return dates;
        var units = Numeric(name => NamesAnyTime(name) || Labels.NamesWeek(name));

        // One year or month throughout is a label of the data, and no clock.
        if (units.Count > 1 && units.FindAll(Varies) is [int varying])
            return AsTime(varying);
        return units switch
        {
            [] => null,
            [int only] => AsTime(only),
            _ => throw Several(units),
        };
    }

    private TimeColumns? DatesWithoutYear() =>
        Only([.. table.Columns.Select(column => notations.Yearless(column, isChosen: false))]);

    /// <summary>Numbers such as 20210329 under a header that says nothing of time.</summary>
    private TimeColumns? CodedDates() =>
        Only([.. table.Columns.Select(column => notations.Coded(column, isTime: false))]);

    /// <summary>A column that is named for the time gets the message about its first bad cell.</summary>
    private TimeColumns? NamedButUnreadable()
    {
        int column = Array.FindIndex(Names, NamesAnyTime);
        if (column < 0)
            return null;
        return Labels.NamesDate(Names[column]) ? notations.Forced(column) : new([column]);
    }

    /// <summary>The first column, if it steps evenly. Row numbers do too, so they serve only if no column could be the time.</summary>
    private TimeColumns? EvenSteps()
    {
        int first = table.Columns.FirstOrDefault();
        int column = first;
        bool isIdentifier = first < Names.Length && Labels.NamesIdentifier(Names[first]);
        if (isIdentifier && table.Columns.Skip(1).SkipLast(1).Any(other => Rises(Values(other))))
            return null;
        if (!StepsEvenly(first))
        {
            bool anyRises = table.Columns.Count() > 1 && table.Columns.Any(other => Rises(Values(other)));
            if (!table.NumbersRows || anyRises || !StepsEvenly(0))
                return null;
            column = 0;
        }

        string reason =
            column == first
                ? $"{Quote(Names[column])} as the time because it comes first and steps evenly"
                : "the row numbers as the time, for want of another";
        remarks.Doubt(
            $"Took {reason}. To confirm that, give --time-column {Quote(Names[column])} (ReadOptions.TimeColumn), or name another."
        );
        return new([column]);
    }

    /// <summary>A column known to be the time: dates in any notation, or else plain numbers.</summary>
    private TimeColumns AsTime(int column) =>
        notations.Coded(column, isTime: true)
        ?? notations.Yearless(column, isChosen: true)
        ?? new TimeColumns([column]);

    private static bool NamesAnyTime(string name) => Labels.NamesTime(name) || Labels.NamesDateAlone(name);

    private static bool Rises(double[] values) => values.Length > 0 && Rhythm.Gaps(values).All(gap => gap > 0);

    private static List<TimeColumns> Prefer(List<TimeColumns> found, Predicate<int> isBetter) =>
        found.Count > 1 && found.FindAll(time => isBetter(time.Columns[0])) is { Count: > 0 } fewer ? fewer : found;

    private TimeColumns? Only(List<TimeColumns?> readings)
    {
        var found = Prefer([.. readings.OfType<TimeColumns>()], Varies);
        return found.Count > 1 ? throw Several(found.Select(time => time.Columns[0])) : found.FirstOrDefault();
    }

    private List<int> Numeric(Func<string, bool> isNamed) =>
        [.. table.Columns.Where(column => numbers.HoldsNumbers(column) && isNamed(Names[column]))];

    private double[] Values(int column) =>
        [.. table.Picked.Select(row => numbers.Read(row, column, out _)).Where(double.IsFinite)];

    private bool Varies(int column) =>
        table.Rows.Select(row => row[column].ToString()).Where(cell => cell.Any(char.IsDigit)).Distinct().Skip(1).Any();

    private bool StepsEvenly(int column)
    {
        double[] values = [.. Values(column).Distinct().Order()];
        return values.Length > 2 && Spacing.RegularStep(values) is not null;
    }

    private InputException Several(IEnumerable<int> columns) =>
        Question($"the time could be in any of {SomeQuoted(columns.Select(i => Names[i]))}. Choose with {TimeOption}.");

    private InputException Question(string message) => remarks.Error(table.Header.Number, message);
}
