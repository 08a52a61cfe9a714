namespace Epident.Data;

/// <summary>Tells the row of column names from the titles, export details, group names and units around it.</summary>
internal static class HeaderSearch
{
    private const int RowsSearched = 300;
    private const int RowsCompared = 5;

    /// <summary>How many rows from the top the searches look at.</summary>
    public const int RowsNeeded = RowsSearched + RowsCompared;

    /// <summary>The position of the header of a table of times and numbers, or null.</summary>
    public static int? OfSeries(List<Row> rows)
    {
        var candidates = new List<int>();
        for (int i = 0; i < Math.Min(rows.Count, RowsSearched); i++)
        {
            var row = rows[i];
            var (numbers, dates) = Values(row);
            if (numbers == 0 && dates != 1 && !row.Cells().All(cell => NumberText.IsMissing(cell)))
                candidates.Add(i);
            if (numbers == 0 || numbers + dates < 2)
                continue;

            var used = UsedColumns(rows, i);
            var fitting = candidates.FindAll(candidate =>
                Covered(rows[candidate], used) >= Math.Max(1, used.Count / 2) && rows[candidate].Count > 1
            );
            if (fitting.Count > 0)
            {
                // 'day,count' reads like a row of units, but units need a full header above them.
                int best = fitting.MaxBy(candidate => Merit(rows[candidate], used));
                return Covered(rows[best], used) < 2
                    ? fitting.MaxBy(candidate => Covered(rows[candidate], used))
                    : best;
            }

            if (SerialColumns(row).Count > 0 || dates > Math.Max(2, numbers))
                return i;
            candidates.Clear();
        }

        // No row holds both a time and a number. A header is still worth finding, for a message that says what is wrong below it.
        return candidates
            .Where(i => rows[i].Count > 1 && (rows.Count == 1 || NamesTime(rows[i])))
            .Select(i => (int?)i)
            .FirstOrDefault();
    }

    /// <summary>The position of the header of a line list, whose rows need hold no more than a date, or null.</summary>
    public static int? OfCases(List<Row> rows)
    {
        var candidates = new List<int>();
        for (int i = 0; i < Math.Min(rows.Count, RowsSearched); i++)
        {
            var (numbers, dates) = Values(rows[i]);
            bool anyYearless = rows[i].Cells().Any(cell => YearlessDate.Parse(cell, inDigitsToo: false) is not null);
            if (numbers + dates == 0 && !anyYearless)
            {
                candidates.Add(i);
                continue;
            }

            // The first wins a tie, since a case with no date looks like a header too.
            var used = UsedColumns(rows, i);
            var fitting = candidates.FindAll(candidate => 2 * Covered(rows[candidate], used) > used.Count);
            if (fitting.Count > 0)
                return fitting.MaxBy(candidate => (Covered(rows[candidate], used), NamesTime(rows[candidate])));
            candidates.Clear();
        }

        return null;
    }

    /// <summary>The position of the first row of a table with no header, whose rows start with a time, or null.</summary>
    public static int? OfBareRows(List<Row> rows)
    {
        int first = rows.FindIndex(row => Values(row) != (0, 0));
        if (first < 0 || rows[first].Count < 2)
            return null;
        bool startsWithTime = NumberText.IsNumber(rows[first][0]) || WrittenDate.Parse(rows[first][0]) is not null;
        return startsWithTime ? first : null;
    }

    /// <summary>The columns of a header whose dates lost their format: Excel serials, a day or a week apart, after some labels.</summary>
    public static List<int> SerialColumns(Row row)
    {
        double? At(int column) => NumberText.Parse(row[column], DecimalMark.Point);

        var columns = row.Filled().Where(column => At(column) is not null).ToList();
        return
            columns.Count >= 3
            && columns[0] > 0
            && At(columns[0]) is >= DateColumn.FirstSerial and <= DateColumn.LastSerial
            && columns.Zip(columns.Skip(1)).All(pair => At(pair.Second) - At(pair.First) is 1 or 7)
            ? columns
            : [];
    }

    private static (int Numbers, int Dates) Values(Row row) =>
        (
            row.Filled().Count(column => NumberText.IsNumber(row[column]) || Flaw.IsFormula(row[column])),
            row.Filled().Count(column => WrittenDate.Parse(row[column]) is not null)
        );

    private static HashSet<int> UsedColumns(List<Row> rows, int first) =>
        [.. rows.Skip(first).Take(RowsCompared).SelectMany(row => row.Filled())];

    // Compared in order. The last row wins a tie, since titles and group names stand above the header.
    private static (bool NotUnits, bool NamesTime, int Covered, bool NoSpareCells, int Number) Merit(
        Row row,
        HashSet<int> used
    ) =>
        (
            !row.Filled().All(column => Labels.IsUnit(row[column])),
            NamesTime(row) && 2 * Covered(row, used) > used.Count,
            Covered(row, used),
            row.Filled().All(used.Contains),
            row.Number
        );

    private static int Covered(Row row, HashSet<int> used) =>
        row.Filled().Where(used.Contains).Select(column => row[column].ToString()).Distinct().Count();

    private static bool NamesTime(Row row) =>
        row.Filled()
            .Select(column => Labels.Tidy(row[column]))
            .Any(name => Labels.NamesTime(name) || Labels.NamesDateAlone(name));
}
