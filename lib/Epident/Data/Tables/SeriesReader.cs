using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Makes series from the rows that belong to each time: one row, or on request the sum of several.</summary>
internal sealed class SeriesReader(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
{
    /// <summary>Refuses several rows for one time unless they are to be summed, and then looks for sums that mislead.</summary>
    public void CheckRepeats(Timeline timeline, List<Row>[] groups, IReadOnlyList<int> labelColumns)
    {
        int at = Array.FindIndex(groups, group => group.Count > 1);
        if (at < 0)
            return;
        var rows = groups[at];
        IEnumerable<string> ValuesOf(int column) => rows.Select(row => row[column].ToString()).Distinct();
        var differing = labelColumns.Where(column => ValuesOf(column).Skip(1).Any()).ToList();
        if (!options.Sum)
        {
            string choice =
                $"Leave one out with {SkipOption(rows[1].Number)}, pick rows with --where HEADER=VALUE (ReadOptions.Where)";
            if (differing.Count > 0)
            {
                int column = differing.MinBy(column => (!numbers.HoldsText(column), rows[0][column].IsEmpty));
                choice =
                    $"The rows differ in {Quote(table.Names[column])} ({SomeQuoted(ValuesOf(column))}). "
                    + $"Pick one with --where {Quote($"{table.Names[column]}={rows[0][column]}")} (ReadOptions.Where)";
            }

            throw remarks.Error(
                rows[1].Number,
                $"{timeline.Describe(at)} is repeated: row {rows[0].Number} has it too, and {rows.Count} rows in all. {choice}, or add them up with {SumOption}."
            );
        }

        int most = groups.Max(group => group.Count);
        remarks.Notes.Add($"Summed up to {most} rows for each time.");
        if (Array.FindIndex(groups, group => group.Count < most) is >= 0 and int fewer)
            remarks.Warnings.Add(
                $"The sums cover different numbers of rows: {groups[fewer].Count} at {timeline.Describe(fewer)}, but up to {most} elsewhere."
            );
        if (rows.Find(row => differing.Exists(column => Labels.NamesTotal(row[column]))) is { } total)
            remarks.Doubt(
                $"Row {total.Number} ({total}) looks like a total of other rows, which the sum then counts twice. Pick rows with --where (ReadOptions.Where)."
            );
    }

    public Series Read(string name, List<Row>[] groups, int[] firstRows, Func<int, int> columnAt)
    {
        double[] values = new double[groups.Length];
        Flaw?[]? flaws = null;
        var gaps = new List<Row>();
        bool isText = numbers.HoldsText(columnAt(0));
        for (int i = 0; i < values.Length; i++)
        {
            var (gap, anyValue) = ((Row?)null, false);
            foreach (var row in groups[i])
            {
                double value = numbers.Read(row, columnAt(i), out var flaw);
                values[i] += value;
                if (flaw is not null)
                {
                    (flaws ??= new Flaw?[values.Length])[i] = flaw;
                    break;
                }

                anyValue |= !double.IsNaN(value);
                gap ??= double.IsNaN(value) ? row : null;
            }

            if (double.IsInfinity(values[i]))
                throw remarks.Error(firstRows[i], $"the sum of {Quote(name)} is too large to hold.");
            if (gap is not null && anyValue)
                gaps.Add(gap);
        }

        var series = new Series(name, values)
        {
            Rows = firstRows,
            Flaws = flaws,
            IsText = isText && flaws is not null,
            Noun = options.Sum ? "sum" : "value",
        };
        return gaps.Count == 0
            ? series
            : series.Warn(
                $"{Quote(name)} is missing at {Count(gaps.Count, "time")} where only some of the summed rows have a value, first in row {gaps[0].Number}."
            );
    }
}
