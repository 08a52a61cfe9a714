namespace Epident.Data;

/// <summary>Tells the row of column names from the titles, export details, group names and units around it.</summary>
internal static class HeaderSearch
{
    private const int RowsSearched = 300;

    /// <summary>The header's position among the rows, or null.</summary>
    public static int? Find(List<Row> rows)
    {
        var candidates = new List<int>();
        for (int i = 0; i < Math.Min(rows.Count, RowsSearched); i++)
        {
            var row = rows[i];
            int numbers = row.Filled().Count(column => NumberText.IsNumber(row[column]));
            int dates = row.Filled().Count(column => WrittenDate.Parse(row[column]) is not null);
            if (numbers == 0 && dates != 1)
                candidates.Add(i);
            if (numbers == 0 || numbers + dates < 2)
                continue;

            var used = rows.Skip(i).Take(5).SelectMany(below => below.Filled()).ToHashSet();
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
