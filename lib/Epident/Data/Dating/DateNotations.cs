namespace Epident.Data;

/// <summary>The ways in which one column may hold dates. Each gives the column with its reader, or null if it is not written so.</summary>
internal sealed class DateNotations(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
{
    private const int SampleSize = 60;

    // The serials of 1982 and later, within eleven years of each other. A count is seldom so large and so steady.
    private const double LikelySerial = 30_000;
    private const double LikelySerialSpan = 4000;

    // Spread over the file, since a long file may start with many rows of one date.
    private readonly List<Row> sample =
    [
        .. table.Rows.Where((_, i) => i % Math.Max(1, table.Rows.Count / SampleSize) == 0),
    ];

    /// <summary>Dates that show what they are, or bare numbers such as 43904 under a header that calls them dates.</summary>
    public TimeColumns? Written(int column, bool isChosen)
    {
        string name = table.Names[column];
        var cells = Cells(column);
        bool isWeek = Labels.MentionsWeek(name);
        bool isDate = Labels.NamesDate(name)
            ? isChosen || Labels.NamesDateAlone(name) || LookLikeSerials(cells)
            : isChosen && !Labels.NamesTime(name) && LookLikeSerials(cells) && !NumberText.IsNumber(options.Origin);
        if (isDate && Coded(column, isTime: true) is { } coded)
            return coded;
        if (!Most(cells, cell => DateColumn.Parse(cell, isDate, isWeek) is not null))
            return null;

        // 2021/22 is a season, which labels rows and does not date them.
        static bool IsSeason(string cell) =>
            WrittenDate.Parse(cell) is { Form: DateForm.Month } date && date.Second == (date.First + 1) % 100;
        if (!isChosen && !isWeek && cells.TrueForAll(IsSeason))
            return null;

        // 2022-50 is a week, and so then is the 2023-01 below it.
        bool saysWeeks = options.Weeks is not null && options.Per is null && !Labels.MentionsMonth(name);
        bool anyLate = cells.Exists(cell => WrittenDate.Parse(cell) is { Form: DateForm.Month, Second: > 12 });
        return Reader(column, isWeek || saysWeeks || (anyLate && !Labels.MentionsMonth(name)));
    }

    /// <summary>As dates, whatever the cells hold.</summary>
    public TimeColumns Forced(int column) => Yearless(column, isChosen: true) ?? Reader(column, isWeek: false);

    /// <summary>Numbers that spell dates, such as 202250. Unless the column is known to be the time, all must be valid.</summary>
    public TimeColumns? Coded(int column, bool isTime)
    {
        if (!numbers.HoldsNumbers(column) || !Most(Cells(column), DateCodes.MayBeCode))
            return null;
        var cells = table.Rows.Select(row => row[column].ToString()).Where(cell => NumberText.IsNumber(cell));
        var codes = new DateCodes([.. cells.Distinct()], table.Names[column], options, remarks);
        return codes.Reader(isTime) is { } read ? new([column], row => read(row[column].ToString())) : null;
    }

    /// <summary>Dates such as 29 March, or months such as Mar-20, which look the same.</summary>
    public TimeColumns? Yearless(int column, bool isChosen)
    {
        bool inDigitsToo = isChosen || Labels.NamesDate(table.Names[column]) || Labels.NamesTime(table.Names[column]);
        if (!Most(Cells(column), cell => YearlessDate.Parse(cell, inDigitsToo) is not null))
            return null;
        var all = table.Rows.Select(row => row[column].ToString()).Distinct();
        return AreMonths([.. all.Where(cell => YearlessDate.Parse(cell, inDigitsToo) is not null)])
            ? new([column], row => YearlessDate.AsMonth(row[column].ToString()))
            : new([column], row => WrittenDate.Parse(row[column]) ?? YearlessDate.Parse(row[column], inDigitsToo));
    }

    /// <summary>The same dates with their times of day, if a column such as 'time' holds those.</summary>
    public TimeColumns WithHours(TimeColumns dates)
    {
        int day = dates.Columns[0];
        WrittenDate? Moment(Row row, int hour) => WrittenDate.Parse($"{row[day]} {row[hour]}");
        bool HoldsHours(int column) =>
            column != day
            && Labels.NamesTime(table.Names[column])
            && 2 * sample.Count(row => row[column].Contains(':') && Moment(row, column) is not null) > sample.Count;
        return table.Columns.Where(HoldsHours).ToList() is [int hours]
            ? new([day, hours], row => Moment(row, hours) ?? (row[hours].IsEmpty ? dates.DateOf!(row) : null))
            : dates;
    }

    /// <summary>Whether a column's dates are single days, and so say more than weeks or months beside them.</summary>
    public bool NamesDays(int column) =>
        sample.Exists(row => WrittenDate.Parse(row[column]) is { Form: DateForm.Plain or DateForm.Unordered });

    private static bool Most(List<string> cells, Func<string, bool> test) => 2 * cells.Count(test) > cells.Count;

    // Nov-20, Dec-20, Jan-21 are months running. Read as days, they would not be.
    private bool AreMonths(List<string> cells)
    {
        var months = cells.Select(YearlessDate.AsMonth).OfType<WrittenDate>().ToList();
        if (options.Year is not null || months.Count < Math.Max(3, cells.Count))
            return false;
        double[] counted = [.. months.Select(month => 12.0 * month.First + month.Second).Distinct().Order()];
        return Spacing.RegularStep(counted) == 1;
    }

    private TimeColumns Reader(int column, bool isWeek) =>
        new([column], row => DateColumn.Parse(row[column], isDate: true, isWeek, table.SerialEpoch));

    private List<string> Cells(int column) =>
        [
            .. sample
                .Select(row => row[column].ToString())
                .Where(cell => cell.Any(char.IsDigit) && !Flaw.IsFormula(cell)),
        ];

    // A count headed 'deathsByDeathDate' may well lie among the serials, so such a header needs more evidence.
    private bool LookLikeSerials(List<string> cells)
    {
        var values = cells.ConvertAll(cell => NumberText.Parse(cell, DecimalMark.Point));
        return !table.Names.Any(name => Labels.NamesTime(name) || Labels.NamesDateAlone(name))
            && values.Min() > LikelySerial
            && values.Max() <= DateColumn.LastSerial
            && values.Max() - values.Min() < LikelySerialSpan;
    }
}
