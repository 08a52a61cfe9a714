using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Dates whose parts stand in columns of their own: a day with its month, or a week, month or quarter, with or without the year.</summary>
internal sealed class CalendarParts(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
{
    private const string YearOption = "--year-column HEADER (ReadOptions.YearColumn)";
    private const int LongestMonth = 31;
    private const int MostOfAYear = 300;

    // A number in twenty may be a slip, which then gets a message of its own.
    private const int CellsPerSlip = 20;

    private List<int> Years =>
        options.YearColumn is null ? Holding(Labels.NamesYear, Year) : [table.Column(options.YearColumn, YearOption)];

    private List<int> Months => Holding(Labels.NamesMonth, Month);

    private List<int> Weeks => Holding(Labels.NamesWeek, cell => Number(cell, 53));

    private List<int> Quarters => Holding(Labels.NamesQuarter, Quarter);

    // Japanese and Indian tables head the day of the month 'date'.
    private List<int> Days =>
        Holding(name => Labels.NamesDay(name) || Labels.NamesDateAlone(name), cell => Number(cell, LongestMonth));

    /// <summary>The date that the finest part and those above it make, or null.</summary>
    public TimeColumns? Find()
    {
        var weeks = Weeks;
        if (Days is [int day] && DayOfMonth(day, isChosen: false) is { } dates)
            return dates;
        if (weeks.Count > 0 && Years.Count > 0 && Years.Count + weeks.Count > 2)
            throw remarks.Error(
                table.Header.Number,
                $"there are several columns of years or weeks. Choose with {YearOption} and {TimeOption}."
            );
        if (weeks is [int week])
            return InYear(week, DateForm.Week, cell => Number(cell, 99));

        // Days beside the months are the finer clock, even if they are not days of the month.
        var counts = table.Columns.Where(column =>
            Labels.NamesDay(table.Names[column]) && numbers.HoldsNumbers(column)
        );
        if (counts.ToList() is [int count])
            return DayOfYear(count);
        return Months.Concat(Quarters).Select(EndingIn).FirstOrDefault();
    }

    /// <summary>The date of which this column is the finest part, or null.</summary>
    public TimeColumns? EndingIn(int column)
    {
        string name = table.Names[column];
        if (Months.Contains(column))
            return InYear(column, DateForm.Month, Month);
        if (Quarters.Contains(column))
            return InYear(column, DateForm.Month, cell => 3 * Quarter(cell));
        if (Days.Contains(column) && DayOfMonth(column, isChosen: true) is { } dates)
            return dates;
        if (Labels.NamesDay(name))
            return DayOfYear(column);
        bool isWeek = Weeks.Contains(column) || (options.YearColumn is not null && !Years.Contains(column));
        return isWeek ? InYear(column, DateForm.Week, cell => Number(cell, 99)) : null;
    }

    private static int? Number(string cell, int most) =>
        NumberText.Parse(cell, DecimalMark.Point) is { } value && double.IsInteger(value) && value >= 0 && value <= most
            ? (int)value
            : null;

    private static int? Year(string cell) => Number(cell, 9999) is >= 1000 and var year ? year : null;

    private static int? Month(string cell) =>
        WrittenDate.MonthOf(cell.TrimEnd('.')) ?? (Number(cell, 12) is > 0 and var month ? month : null);

    private static int? Quarter(string cell) => Number(cell.TrimStart('Q', 'q'), 4);

    private TimeColumns? DayOfMonth(int day, bool isChosen)
    {
        if (Months is not [int month] || (Years.Count > 1 && !isChosen))
            return null;

        // Within one month, the day is a clock as it stands. It is one too if it runs on into the next month.
        var turns = Turns(month, day);
        bool hasYear = Years.Count == 1 || options.Year is not null;
        bool wantsNumbers = !hasYear || (isChosen && options.Year is null);
        bool runsOn = turns.Count > 0 && turns.TrueForAll(step => step == 1);
        if (runsOn || (turns.Count == 0 && wantsNumbers))
            return null;
        WrittenDate? DateOf(Row row) =>
            Month(row[month].ToString()) is { } inMonth && Number(row[day].ToString(), 99) is { } onDay
                ? WrittenDate.WithoutYear(DateForm.Plain, inMonth, onDay)
                : null;
        return WithYears([month, day], DateOf);
    }

    // Only where the days start again with each year, or the user has named the year: 'day' mostly counts from an outbreak's start.
    private TimeColumns? DayOfYear(int day)
    {
        double[] days = [.. table.Picked.Select(row => numbers.Read(row, day, out _)).Where(double.IsFinite)];
        bool restarts = Years is [int year] && Turns(year, day).Exists(step => Math.Abs(step) > MostOfAYear);
        bool isAsked = options.Year is not null || options.YearColumn is not null;
        bool fits = days.Length > 0 && days.Max() is > LongestMonth and <= 366 && days.Min() >= 1;
        return fits && (restarts || isAsked) ? InYear(day, DateForm.DayOfYear, cell => Number(cell, 366)) : null;
    }

    // With no year at all, numbered weeks and months are a clock as they stand.
    private TimeColumns? InYear(int column, DateForm form, Func<string, int?> read)
    {
        if (Years.Count != 1 && options.Year is null && numbers.HoldsNumbers(column))
            return null;
        return WithYears([column], row =>
            read(row[column].ToString()) is { } part ? WrittenDate.WithoutYear(form, part) : null
        );
    }

    private TimeColumns WithYears(int[] columns, Func<Row, WrittenDate?> dateOf)
    {
        if (Years is not [int years])
            return new(columns, dateOf);
        return new([years, .. columns], row =>
            Number(row[years].ToString(), 9999) is { } year ? dateOf(row)?.In(year) : null
        );
    }

    /// <summary>The step that the finer column takes at each row where the coarser one changes.</summary>
    private List<double> Turns(int coarse, int fine)
    {
        var rows = table.Picked.FindAll(row => double.IsFinite(numbers.Read(row, fine, out _)));
        return
        [
            .. rows.Zip(rows.Skip(1))
                .Where(pair => !pair.First[coarse].SequenceEqual(pair.Second[coarse]))
                .Select(pair => numbers.Read(pair.Second, fine, out _) - numbers.Read(pair.First, fine, out _)),
        ];
    }

    /// <summary>The columns with such a name whose cells can be such a part. Words may be a footnote, but numbers must all fit.</summary>
    private List<int> Holding(Func<string, bool> isNamed, Func<string, int?> read)
    {
        bool Holds(int column)
        {
            var cells = table.Rows.Select(row => row[column].ToString()).Where(cell => cell != "").Distinct().ToList();
            var misfits = cells.FindAll(cell => read(cell) is null);
            bool mostFit = numbers.HoldsNumbers(column) || 2 * misfits.Count < cells.Count;
            return mostFit
                && misfits.Count < cells.Count
                && misfits.Count(cell => NumberText.IsNumber(cell)) <= cells.Count / CellsPerSlip;
        }

        return [.. table.Columns.Where(column => isNamed(table.Names[column]) && Holds(column))];
    }
}
