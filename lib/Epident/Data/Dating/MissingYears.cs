using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Gives dates that have no year the user's, and the years after it where they pass a New Year.</summary>
internal static class MissingYears
{
    public const string Option = "--year YEAR (ReadOptions.Year)";

    // Long enough for week 53.
    private const double Cycle = 372;

    public static List<DateColumn.Entry> Fill(
        List<DateColumn.Entry> entries,
        DateOrder order,
        int? year,
        Remarks remarks
    )
    {
        var open = entries.FindAll(entry => entry.Date.LacksYear);
        if (open.Count == 0)
        {
            if (year is not null)
                remarks.Notes.Add("The dates have their own years, so --year plays no part.");
            return entries;
        }

        if (open.Count < entries.Count)
            throw remarks.Error(
                open[0].Row,
                $"{Quote(open[0].Text)} has no year, unlike other dates. Write them all one way."
            );
        if (year is not { } first)
            throw remarks.Error(
                open[0].Row,
                $"{Quote(open[0].Text)} has no year. Give that of the first date with {Option}."
            );

        double Position(DateColumn.Entry entry) =>
            (entry.Date.Day(order, WeekNumbering.Iso) - new DateTime(WrittenDate.AnyYear, 1, 1))?.TotalDays
            ?? throw remarks.Error(
                entry.Row,
                $"{Quote(entry.Text)} is not a date of the calendar. Correct it, or give {SkipOption(entry.Row)}."
            );
        double[] positions = [.. entries.Select(Position)];
        int[] later = InOrder(positions)
            ?? InOrder([.. positions.Reverse()])?.Reverse().ToArray()
            ?? Shuffled(positions);
        remarks.Notes.Add(
            later.Max() == 0 ? $"The dates are in {first}." : $"The dates run from {first} into {first + later.Max()}."
        );
        return [.. entries.Select((entry, i) => entry with { Date = entry.Date.In(first + later[i]) })];
    }

    /// <summary>The New Years passed before each date, if each is less than half a year after the one before.</summary>
    private static int[]? InOrder(double[] positions)
    {
        int[] passed = new int[positions.Length];
        for (int i = 1; i < positions.Length; i++)
        {
            double step = positions[i] - positions[i - 1];
            if ((step + Cycle) % Cycle > Cycle / 2)
                return null;
            passed[i] = passed[i - 1] + (step < 0 ? 1 : 0);
        }

        return passed;
    }

    /// <summary>Dates in no order are taken to lie within twelve months, which start after their longest gap.</summary>
    private static int[] Shuffled(double[] positions)
    {
        double[] sorted = [.. positions.Distinct().Order()];
        double[] gaps = [sorted[0] + Cycle - sorted[^1], .. Rhythm.Gaps(sorted)];
        double start = sorted[Array.IndexOf(gaps, gaps.Max())];
        return [.. positions.Select(position => position < start ? 1 : 0)];
    }
}
