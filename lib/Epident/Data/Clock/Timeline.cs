namespace Epident.Data;

/// <summary>Increasing times, and their dates if they have any.</summary>
/// <param name="Times">In days if there are dates.</param>
/// <param name="Dates">The date of each time.</param>
/// <param name="Lead">How much earlier t = 0 moves for a model that observes an increase. Zero once the clock is fixed.</param>
internal sealed record Timeline(double[] Times, DateTime[]? Dates = null, double Lead = 0)
{
    /// <summary>What numeric times suggest about their zero, for as long as the user has given no origin.</summary>
    public ClockStart Start { get; init; }

    /// <summary>What has been subtracted from the numeric times as they were written.</summary>
    public double Offset { get; init; }

    /// <summary>What the user said of skipped rows, if anything.</summary>
    public Gaps? Gaps { get; init; }

    /// <summary>The length of time that each row covers, once <see cref="Gaps"/> has settled it.</summary>
    public double[]? Covers { get; init; }

    public static Timeline Of(DateTime[] dates, DateTime? origin)
    {
        double[] times = [.. dates.Select(date => (date - (origin ?? dates[0])).TotalDays)];
        return new(times, dates, origin is null ? Spacing.First(times) : 0);
    }

    /// <summary>Numeric times as a user wrote them, under a header if there is one.</summary>
    public static Timeline Of(double[] times, string header = "") =>
        new(times) { Start = Origins.Judge(times, header) };

    /// <summary>The same dates, counted from this one, or else from the first.</summary>
    public Timeline From(DateTime? origin) => Of(Dates!, origin) with { Gaps = Gaps, Covers = Covers };

    /// <summary>The same times as they were written, less this origin.</summary>
    public Timeline From(double origin)
    {
        double shift = Exact.Difference(origin, Offset);
        return this with
        {
            Times = [.. Times.Select(time => Exact.Difference(time, shift))],
            Offset = origin,
            Lead = 0,
            Start = ClockStart.Settled,
        };
    }

    /// <summary>The model's clock. Without an origin, an increase needs t = 0 where the first count starts.</summary>
    public Timeline Fix(bool anyIncrease, double firstCover)
    {
        double lead = anyIncrease && Lead > 0 ? Math.Max(Lead, firstCover - Times[0]) : 0;
        return this with { Times = lead > 0 ? [.. Times.Select(time => time + lead)] : Times, Lead = 0 };
    }

    public Timeline Slice(Range range) =>
        this with
        {
            Times = Times[range],
            Dates = Dates?[range],
            Covers = Covers?[range],
        };

    /// <summary>Some of the rows, with nothing settled about their gaps.</summary>
    public Timeline Pick(int[] rows) =>
        new(Array.ConvertAll(rows, row => Times[row]), Dates is null ? null : Array.ConvertAll(rows, row => Dates[row]))
        {
            Offset = Offset,
        };

    /// <summary>A numeric time as it was written, before any origin.</summary>
    public double Written(int index) => Exact.Difference(Times[index], -Offset);

    public string Describe(int index) =>
        Dates is not null ? Wording.Iso(Dates[index])
        : Offset == 0 ? $"t = {Wording.Digits(Times[index])}"
        : $"time {Wording.Digits(Written(index))}";

    public string DescribeSpan() => $"{Describe(0)} to {Describe(Times.Length - 1)}";

    /// <summary>The stretch of positions that pass a test, or null if none does.</summary>
    public Range? Stretch(Func<int, bool> inside) =>
        Enumerable.Range(0, Times.Length).Where(inside).ToList() is [int first, ..] all ? first..(all[^1] + 1) : null;

    /// <summary>A last date without a time of day takes in all of that day.</summary>
    public static bool IsUpTo(DateTime date, DateTime last) =>
        (last.TimeOfDay == TimeSpan.Zero ? date.Date : date) <= last;
}
