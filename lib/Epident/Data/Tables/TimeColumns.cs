using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Which columns tell a row's time: one of numbers, one of dates, year and week, or year, month and day.</summary>
internal sealed record TimeColumns(int[] Columns, bool Dated)
{
    private const int SampleSize = 60;

    /// <summary>A numeric column t beside the dates, as in the output of <c>epident data</c>.</summary>
    public int? Clock { get; init; }

    public static TimeColumns Find(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
    {
        string[] names = table.Names;
        List<int> Named(Func<string, bool> test) =>
            [.. Enumerable.Range(0, names.Length).Where(i => numbers.HoldsNumbers(i) && test(names[i]))];
        InputException Several(List<int> columns) =>
            remarks.Error(
                table.Header.Number,
                $"the time could be in any of {SomeQuoted(columns.Select(i => names[i]))}. Choose with {TimeOption}."
            );

        // Spread over the file, since a long file may start with many rows of one date.
        int stride = Math.Max(1, table.Rows.Count / SampleSize);
        var sample = table.Rows.Where((_, i) => i % stride == 0).ToList();
        bool HoldsDates(int column, bool chosen)
        {
            (bool isDate, bool isWeek) = (Labels.NamesDate(names[column]), Labels.MentionsWeek(names[column]));
            var cells = sample.Select(row => row[column].ToString()).Where(cell => cell.Any(char.IsDigit)).ToList();

            // A count headed 'deathsByDeathDate' may well lie among the serials, so such a header needs more evidence.
            bool LikelySerials() =>
                !names.Any(name => Labels.NamesTime(name) || Labels.NamesDateAlone(name))
                && cells.Select(cell => NumberText.Parse(cell, DecimalMark.Point)).ToList() is var values
                && values.Min() > 30_000
                && values.Max() - values.Min() < 4000;
            bool eightDigits = cells.TrueForAll(cell => cell.Length == 8 && cell.All(char.IsAsciiDigit));
            bool bare = isDate
                ? chosen || Labels.NamesDateAlone(names[column]) || LikelySerials()
                : eightDigits && (chosen || Labels.NamesTime(names[column]));
            return 2 * cells.Count(cell => DateColumn.Parse(cell, bare, isWeek) is not null) > cells.Count;
        }

        var (years, weeks) = (Named(Labels.NamesYear), Named(Labels.NamesWeek));
        if (options.YearColumn is not null)
            years = [table.Column(options.YearColumn, "--year-column (ReadOptions.YearColumn)")];
        if (options.TimeColumn is not null)
        {
            int chosen = table.Column(options.TimeColumn, TimeOption);
            return HoldsDates(chosen, chosen: true) ? new([chosen], true)
                : years is [int year] && (options.YearColumn is not null || weeks.Contains(chosen))
                    ? new([year, chosen], true)
                : new([chosen], false);
        }

        if (options.YearColumn is not null)
            return weeks is [int week]
                ? new([years[0], week], true)
                : throw remarks.Error($"name the column of week numbers with {TimeOption}.");

        var dates = Enumerable.Range(0, names.Length).Where(column => HoldsDates(column, chosen: false)).ToList();
        dates = Narrow(dates, column => !numbers.HoldsNumbers(column) || Labels.NamesDateAlone(names[column]));
        dates = Narrow(dates, column =>
            table
                .Rows.Where(row => row[column].ContainsAnyInRange('0', '9'))
                .Select(row => row[column].ToString())
                .Distinct()
                .Skip(1)
                .Any()
        );
        dates = Narrow(dates, column => Labels.NamesDateAlone(names[column]));
        dates = Narrow(dates, column =>
            sample.Exists(row => WrittenDate.Parse(row[column]) is { Form: DateForm.Plain or DateForm.Unordered })
        );
        var clocks = Named(Labels.NamesTimeItself).Except(dates).ToList();
        if (dates is [int date])
            return new([date], true) { Clock = clocks is [int clock] ? clock : null };
        if (clocks is [int only])
            return new([only], false);
        if (dates.Count > 1)
            throw Several(dates);

        if (years.Count == 1 && Named(Labels.NamesMonth) is [int month] && Named(Labels.NamesDay) is [int day])
            return new([years[0], month, day], true);
        if (years.Count > 0 && weeks.Count > 0)
            return years.Count + weeks.Count == 2
                ? new([years[0], weeks[0]], true)
                : throw remarks.Error(
                    table.Header.Number,
                    $"there are several columns of years or weeks. Choose with --year-column HEADER (ReadOptions.YearColumn) and {TimeOption}."
                );

        var units = Named(name => Labels.NamesTime(name) || Labels.NamesWeek(name) || Labels.NamesDateAlone(name));
        if (units.Count > 0)
            return units.Count == 1 ? new([units[0]], false) : throw Several(units);

        // A column that is named for the time but unreadable gets the message about its first bad cell.
        if (
            Array.FindIndex(names, name => Labels.NamesTime(name) || Labels.NamesDateAlone(name))
            is >= 0
                and int unreadable
        )
            return new([unreadable], Labels.NamesDate(names[unreadable]));
        if (!StepsEvenly(table, numbers))
            throw remarks.Error(
                table.Header.Number,
                $"none of {SomeQuoted(names)} is plainly a column of dates or times. Name it with {TimeOption}."
            );
        remarks.Doubt(
            $"Took the first column, {Quote(names[0])}, as the time because it steps evenly. To confirm or change that, give {TimeOption}."
        );
        return new([0], false);
    }

    private static List<int> Narrow(List<int> columns, Predicate<int> better) =>
        columns.Count > 1 && columns.FindAll(better) is { Count: > 0 } fewer ? fewer : columns;

    private static bool StepsEvenly(CellTable table, NumberReader numbers)
    {
        double[] values =
        [
            .. table.Rows.Select(row => numbers.Read(row, 0, out _)).Where(double.IsFinite).Distinct().Order(),
        ];
        return values.Length > 2 && Spacing.RegularStep(values) is not null;
    }
}
