using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Finds numeric times that go round, as the weeks of a year do. Sorting them would put the end of a wave first.</summary>
internal static class Wrapping
{
    // Where the days of a week, months, hours, days of a month, weeks and days of a year start again.
    private static readonly double[] CycleEnds = [7, 12, 23, 24, 28, 29, 30, 31, 52, 53, 365, 366];

    // Once sorted, two blocks that are merely swapped meet with no more than a few rows missing.
    private const double WidestSeam = 4;

    /// <param name="times">The different times, in the order in which they first come.</param>
    /// <param name="firstRow">The row where a time first comes.</param>
    /// <param name="header">The header of the times.</param>
    /// <param name="remarks">Makes the error.</param>
    public static void Refuse(List<double> times, Func<double, int> firstRow, string header, Remarks remarks)
    {
        if (times.Count < 3)
            return;
        if ((Turn(times) ?? Turn([.. Enumerable.Reverse(times)])) is var (from, to))
            throw Error(Math.Max(firstRow(from), firstRow(to)), from, to, header, remarks);
    }

    /// <summary>Refuses sorted times whose last two digits go round, as in 330, 331, 401 or 22.52, 23.01.</summary>
    public static void RefuseCodes(double[] times, Func<double, int> firstRow, string header, Remarks remarks)
    {
        double scale = times.All(double.IsInteger) ? 1 : 100;
        double[] codes = [.. times.Select(time => Math.Round(time * scale, 6))];
        if (
            codes.Length < 4
            || codes[0] < 100
            || !codes.All(code => double.IsInteger(code) && code % 100 is >= 1 and <= 53)
        )
            return;
        double step = Rhythm.Gaps(codes).Min();
        var carries = Enumerable
            .Range(1, codes.Length - 1)
            .Where(i => (long)codes[i] / 100 > (long)codes[i - 1] / 100)
            .ToList();
        bool isCode =
            step is 1 or 7
            && carries.Count > 0
            && carries.TrueForAll(i => EndsCycle(codes[i - 1] % 100, codes[i] % 100, step));
        if (isCode)
            throw remarks.Error(
                firstRow(times[carries[0]]),
                $"the time under {Quote(header)} jumps from {Digits(times[carries[0] - 1])} to {Digits(times[carries[0]])}, as a code for days, weeks or months does. "
                    + "Write it in full, as 2020-03-14, 2020-W11 or 2020-03."
            );
    }

    public static InputException Error(int row, double from, double to, string header, Remarks remarks)
    {
        bool countsInYear =
            (Labels.NamesWeek(header) && from <= 53)
            || (Labels.NamesMonth(header) && from <= 12)
            || (Labels.NamesDay(header) && from is > 31 and <= 366);
        string cure = countsInYear
            ? $"If a new year starts there, give the first one with {MissingYears.Option}."
            : "If a new day, month or year starts there, write full dates, or number the times on through it.";
        return remarks.Error(
            row,
            $"the time under {Quote(header)} goes round from {Digits(from)} to {Digits(to)}. {cure} If the rows are only out of order, sort them."
        );
    }

    private static bool EndsCycle(double from, double to, double step) =>
        to >= 0 && CycleEnds.Any(end => from <= end && end - from + to <= step);

    /// <summary>The one place where rising times fall back to below their start, if that is where a cycle would end.</summary>
    private static (double From, double To)? Turn(List<double> times)
    {
        double[] gaps = Rhythm.Gaps(times);
        if (gaps.Count(gap => gap < 0) != 1 || times[^1] > times[0])
            return null;
        int fall = Array.FindIndex(gaps, gap => gap < 0);
        double from = times[fall];
        double to = times[fall + 1];
        double step = gaps.Where(gap => gap > 0).Order().ElementAt((gaps.Length - 2) / 2);
        bool leavesHole = times[0] - times[^1] > WidestSeam * gaps.Max();
        return EndsCycle(from, to, step) || leavesHole ? (from, to) : null;
    }
}
