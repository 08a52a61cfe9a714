using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>
/// Works out why a time has several rows, so as to suggest only what makes sense. They may be single cases, different
/// quantities, the parts of a whole, another year's, or a slip. Only parts can be added up.
/// </summary>
internal sealed class RepeatedTimes
{
    private const int GroupsExamined = 200;

    private readonly CellTable table;
    private readonly NumberReader numbers;
    private readonly Layout layout;
    private readonly Remarks remarks;
    private readonly List<Row>[] groups;
    private readonly List<List<Row>> examined;

    /// <summary>For groups of which at least one has several rows.</summary>
    public RepeatedTimes(CellTable table, NumberReader numbers, Layout layout, List<Row>[] groups, Remarks remarks)
    {
        this.table = table;
        this.numbers = numbers;
        this.layout = layout;
        this.groups = groups;
        this.remarks = remarks;
        var repeated = groups.Where(group => group.Count > 1).ToList();
        examined = [.. repeated.Where((_, i) => i % (1 + repeated.Count / GroupsExamined) == 0)];
        Keys =
        [
            .. layout
                .OtherColumns.Where(column => examined.Exists(group => Cells(group, column).Count > 1))
                .Where(column => !numbers.HoldsNumbers(column) || IsCode(column))
                .OrderBy(column => (!numbers.HoldsText(column), examined[0][0][column].IsEmpty)),
        ];
    }

    /// <summary>The columns of labels or codes that differ among the rows of a time, the most telling first.</summary>
    public List<int> Keys { get; }

    /// <summary>The error for a user who has not asked for sums.</summary>
    public InputException Refusal(Timeline timeline, bool areParts)
    {
        if (Restart() is { } restart)
            return restart;
        int at = Array.FindIndex(groups, group => group.Count > 1);
        var rows = groups[at];
        return remarks.Error(
            rows[1].Number,
            $"{timeline.Describe(at)} is repeated: row {rows[0].Number} has it too, and {rows.Count} rows in all. {Advice(rows, areParts)}"
        );
    }

    /// <summary>Looks for sums that mislead.</summary>
    public void CheckSums(Timeline timeline, ReadOptions options)
    {
        if (Restart() is { } restart)
            throw restart;
        int most = groups.Max(group => group.Count);
        remarks.Notes.Add($"Summed up to {most} rows for each time.");
        if (AreCases() && !Measures().Any(column => Labels.NamesValue(table.Names[column])))
            remarks.Warnings.Add(
                $"Each row looks like one case, so the sums may mean nothing. To count the rows, give {CountOption} in place of --sum."
            );
        else if (Array.FindIndex(groups, group => group.Count > 0 && group.Count < most) is >= 0 and int fewer)
            remarks.Warnings.Add(
                $"The sums cover different numbers of rows: {groups[fewer].Count} at {timeline.Describe(fewer)}, but up to {most} elsewhere."
            );

        // Labels that the user has listed are meant to be added.
        var open = Keys.Except(table.Filters.Select(filter => filter.Column)).ToList();
        foreach (int column in open.Where(HoldsQuantities).Take(options.SeriesColumn is null ? 1 : 0))
            remarks.Doubt(
                $"The sums add up what look like different quantities: {SomeQuoted(Cells(examined[0], column))}. "
                    + $"Give --series-column {Quote(table.Names[column])} (ReadOptions.SeriesColumn), or list those to add with {RowFilter.Option}."
            );
        if (NamedTotal(open) is { } total)
            remarks.Doubt(
                $"Row {total.Number} ({total}) looks like a total of other rows, which the sum then counts twice. Pick rows with {RowFilter.Option}."
            );
    }

    private static List<string> Cells(List<Row> rows, int column) =>
        [.. rows.Select(row => row[column].ToString()).Distinct()];

    private string Advice(List<Row> rows, bool areParts)
    {
        if (AreCases())
            return $"Each row looks like one case. To count them, give {CountOption}.";
        string skip = $"Leave one out with {SkipOption(rows[1].Number)}";
        var differing = Keys.FindAll(column => Cells(rows, column).Count > 1);
        if (differing.Count == 0)
        {
            bool isSlip = groups.Count(group => group.Count > 1) == 1 && groups.Length > 5 && !layout.IsWide;
            string count = layout.IsWide ? "" : $" If each row is one case, give {CountOption}.";
            return isSlip
                ? $"Correct it. {skip}, if it is a copy."
                : $"{skip}, or if they are parts of one count, add them up with {SumOption}.{count}";
        }

        int quantities = differing.FindIndex(HoldsQuantities);
        int column = differing[Math.Max(0, quantities)];
        string name = table.Names[column];
        var ways = new List<string>
        {
            $"Pick one with --where {Quote($"{name}={rows[0][column]}")} (ReadOptions.Where)",
        };
        if (TellsApart([column]))
            ways.Add($"make a series of each with --series-column {Quote(name)} (ReadOptions.SeriesColumn)");
        bool areVersions = differing.Exists(key => Labels.NamesVersion(table.Names[key]));
        if (areParts && HaveCounts() && quantities < 0 && !areVersions && NamedTotal(Keys) is null)
            ways.Add($"add them up with {SumOption}");
        string ifCases = layout.IsWide || TellsApart(Keys) ? "" : $" If each row is one case, give {CountOption}.";
        return $"The rows differ in {Quote(name)} ({SomeQuoted(Cells(rows, column))}). {string.Join(", or ", ways)}.{ifCases}";
    }

    /// <summary>The numeric columns that may hold counts.</summary>
    private IEnumerable<int> Measures() =>
        layout
            .OtherColumns.Except(Keys)
            .Where(column => numbers.HoldsNumbers(column) && !Labels.NamesTrait(table.Names[column]));

    // Rates and shares do not add up.
    private bool HaveCounts()
    {
        bool AreWhole(int column) =>
            examined[0].Select(row => numbers.Read(row, column, out _)).Where(double.IsFinite).All(double.IsInteger);
        return layout.IsWide ? AreWhole(layout.Plans[0].ColumnAt!(0)) : Measures().Any(AreWhole);
    }

    private bool AreCases()
    {
        var rows = examined.SelectMany(group => group).ToList();
        bool IsIdentifier(int column) =>
            Labels.NamesIdentifier(table.Names[column]) && Cells(rows, column).Count == rows.Count;
        bool haveIdentifiers = groups.Length > 1 && examined.Count > 1 && layout.OtherColumns.Exists(IsIdentifier);
        return !layout.IsWide && (haveIdentifiers || !Measures().Any());
    }

    private bool TellsApart(List<int> columns) =>
        examined.TrueForAll(group =>
            group.DistinctBy(row => string.Join('\0', columns.Select(column => row[column].ToString()))).Count()
            == group.Count
        );

    // A code is named like one, or takes the same different values at every time.
    private bool IsCode(int column)
    {
        if (Labels.NamesIdentifier(table.Names[column]))
            return true;
        if (layout.IsWide || examined.Count < 2)
            return false;
        var first = Cells(examined[0], column).ToHashSet();
        return column != layout.OtherColumns[^1] && examined.TrueForAll(group => first.SetEquals(Cells(group, column)));
    }

    private bool HoldsQuantities(int column) =>
        Labels.NamesQuantityColumn(table.Names[column]) || Cells(examined[0], column).Count(Labels.NamesQuantity) > 1;

    private Row? NamedTotal(List<int> columns) =>
        examined
            .SelectMany(group => group)
            .FirstOrDefault(row => columns.Exists(column => Labels.NamesTotal(row[column])));

    /// <summary>Weeks or months that run through a whole year and start again, with nothing else to tell the rows apart.</summary>
    private InputException? Restart()
    {
        if (layout.NumericTime is not { } column || Keys.Count > 0)
            return null;
        string name = table.Names[column];
        double[] ends =
            Labels.NamesWeek(name) ? [52, 53]
            : Labels.NamesMonth(name) ? [12]
            : [];
        var rows = groups.SelectMany(group => group).OrderBy(row => row.Number).ToList();
        double[] times = [.. rows.Select(row => numbers.Read(row, column, out _))];
        int turn = Enumerable
            .Range(1, times.Length - 1)
            .FirstOrDefault(i => ends.Contains(times[i - 1]) && times[i] == 1);
        return turn == 0 ? null : Wrapping.Error(rows[turn].Number, times[turn - 1], 1, name, remarks);
    }
}
