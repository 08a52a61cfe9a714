using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Makes a series from the rows that belong to each time: one row's number, the sum of several, or how many they are.</summary>
internal sealed class SeriesReader(NumberReader numbers, ReadOptions options, Remarks remarks)
{
    public Series Read(SeriesPlan plan, Range span)
    {
        var groups = plan.Groups[span];
        var series = plan.ColumnAt is { } columnAt
            ? Summed(plan.Name, groups, i => columnAt(i + span.Start.Value))
            : new Series(plan.Name, [.. groups.Select(group => (double)group.Count)]);
        return series with
        {
            IsChosen = plan.IsChosen,
            IsNameless = plan.IsNameless,
            HasOwnRows = plan.HasOwnRows && plan.ColumnAt is not null,
            IsLevel = plan.IsLevel,
        };
    }

    private Series Summed(string name, List<Row>[] groups, Func<int, int> columnAt)
    {
        double[] values = new double[groups.Length];
        int[] firstRows = [.. groups.Select(group => group.Count == 0 ? 0 : group[0].Number)];
        Flaw?[]? flaws = null;
        bool[]? partial = null;
        Row? firstGap = null;
        for (int i = 0; i < values.Length; i++)
        {
            var (sum, gap, flaw) = Sum(groups[i], columnAt(i));
            if (double.IsInfinity(sum))
                throw remarks.Error(firstRows[i], $"the sum of {Quote(name)} is too large to hold.");
            values[i] = sum;
            firstGap ??= gap;
            if (flaw is not null)
                (flaws ??= new Flaw?[values.Length])[i] = flaw;
            if (gap is not null)
                (partial ??= new bool[values.Length])[i] = true;
        }

        var series = new Series(name, values)
        {
            Rows = firstRows,
            Flaws = flaws,
            Lost = partial,
            IsText = numbers.HoldsText(columnAt(0)) && flaws is not null,
            Noun = options.Sum ? "sum" : "value",
        };
        return partial is null
            ? series
            : series.Warn(
                $"{Quote(name)} is missing at {Count(partial.Count(true), "time")} where only some of the summed rows have a value, first in row {firstGap!.Number}."
            );
    }

    /// <summary>The sum, which is NaN unless every row has a number. With it come a row that is blank while others are not, and any flaw.</summary>
    private (double Sum, Row? Gap, Flaw? Flaw) Sum(List<Row> rows, int column)
    {
        double sum = rows.Count == 0 ? double.NaN : 0;
        Row? blank = null;
        bool anyValue = false;
        foreach (var row in rows)
        {
            double value = numbers.Read(row, column, out var flaw);
            if (flaw is not null)
                return (double.NaN, null, flaw);
            sum += value;
            anyValue |= !double.IsNaN(value);
            blank ??= double.IsNaN(value) ? row : null;
        }

        return (sum, anyValue ? blank : null, null);
    }
}
