namespace Epident.Data;

/// <summary>Increasing times, and their dates if they have any.</summary>
/// <param name="Times">In days if there are dates.</param>
/// <param name="Dates">The date of each time.</param>
/// <param name="Lead">How much earlier t = 0 moves for a model that observes an increase. Zero once the clock is fixed.</param>
internal sealed record Timeline(double[] Times, DateTime[]? Dates = null, double Lead = 0)
{
    public static Timeline Of(DateTime[] dates, DateTime? origin)
    {
        double[] times = [.. dates.Select(date => (date - (origin ?? dates[0])).TotalDays)];
        return new(times, dates, origin is null ? Spacing.First(times) : 0);
    }

    public Timeline Fix(bool anyIncrease) =>
        new(anyIncrease && Lead > 0 ? [.. Times.Select(time => time + Lead)] : Times, Dates);

    public Timeline Slice(Range range) => new(Times[range], Dates?[range], Lead);

    public string Describe(int index) =>
        Dates is null ? $"t = {Wording.Digits(Times[index])}" : Wording.Iso(Dates[index]);

    public string DescribeSpan() => $"{Describe(0)} to {Describe(Times.Length - 1)}";

    /// <summary>The stretch of positions that pass a test, or null if none does.</summary>
    public Range? Stretch(Func<int, bool> inside) =>
        Enumerable.Range(0, Times.Length).Where(inside).ToList() is [int first, ..] all ? first..(all[^1] + 1) : null;

    /// <summary>A last date without a time of day takes in all of that day.</summary>
    public static bool IsUpTo(DateTime date, DateTime last) =>
        (last.TimeOfDay == TimeSpan.Zero ? date.Date : date) <= last;
}
