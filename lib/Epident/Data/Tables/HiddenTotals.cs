using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Finds a label whose rows are the sum of the others, such as a country among its regions, whatever it is called.</summary>
internal sealed class HiddenTotals(CellTable table, NumberReader numbers)
{
    private const int TimesExamined = 200;

    // A nation's count takes in a few cases of no region, and rounding moves it either way. Some times may be revised later.
    private const double Tolerance = 0.03;
    private const double ShareOfTimes = 0.8;

    // Regions and their districts make the others sum to twice the total. Equal parts do that too, so it must be closer.
    private const int MostLevels = 3;
    private const double NestedTolerance = 0.002;

    /// <summary>The column and the label of a total among the rows that a plan would add up.</summary>
    public (int Column, string Label)? Find(SeriesPlan plan, Range span, List<int> keys)
    {
        var (first, count) = span.GetOffsetAndLength(plan.Groups.Length);
        var times = Enumerable.Range(first, count).Where(i => plan.Groups[i].Count > 1).ToList();
        times = [.. times.Where((_, i) => i % (1 + times.Count / TimesExamined) == 0)];
        if (plan.ColumnAt is not { } columnAt || keys.Contains(columnAt(first)))
            return null;
        foreach (int key in keys)
        {
            var verdicts = times
                .Select(i => Parts(plan.Groups[i], key, columnAt(i)))
                .Where(parts => parts.Count > 2 && parts[0].Sum > parts[1].Sum)
                .Select(parts => IsTotalFirst(parts) ? parts[0].Label : null)
                .ToList();
            var (label, hits) = verdicts
                .OfType<string>()
                .CountBy(label => label)
                .OrderBy(pair => pair.Value)
                .LastOrDefault();
            if (hits > 0 && hits >= ShareOfTimes * verdicts.Count)
                return (key, label);
        }

        return null;
    }

    /// <summary>The series with a doubt about its total. A user who has listed the labels to add has settled it.</summary>
    public Series Report(Series series, int column, string label)
    {
        string where = Quote($"{table.Names[column]}={label}");
        string warning =
            $"In {Quote(series.Name)}, {Quote(label)} under {Quote(table.Names[column])} is the sum of the other rows, so adding them all counts everything twice or more. "
            + $"Keep that total alone with --where {where} (ReadOptions.Where), or list the parts to add.";
        return table.Filters.Exists(filter => filter.Column == column) ? series.Warn(warning) : series.Doubt(warning);
    }

    private static bool IsTotalFirst(List<(string Label, double Sum)> parts)
    {
        double ratio = parts.Skip(1).Sum(part => part.Sum) / parts[0].Sum;
        double levels = Math.Round(ratio);
        if (levels == 1)
            return Math.Abs(ratio - 1) <= Tolerance;
        return levels is > 1 and <= MostLevels
            && parts.Count > 2 * levels
            && Math.Abs(ratio - levels) <= NestedTolerance;
    }

    /// <summary>The sum of each label's rows, the largest first.</summary>
    private List<(string Label, double Sum)> Parts(List<Row> rows, int key, int column) =>
        [
            .. rows.Select(row => (Label: row[key].ToString(), Value: numbers.Read(row, column, out _)))
                .Where(cell => double.IsFinite(cell.Value))
                .GroupBy(cell => cell.Label, (label, cells) => (Label: label, Sum: cells.Sum(cell => cell.Value)))
                .OrderByDescending(part => part.Sum),
        ];
}
