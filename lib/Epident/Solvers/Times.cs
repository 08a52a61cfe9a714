using Epident.Models;

namespace Epident;

/// <summary>Lists of times to observe a model at. Any increasing list that starts at zero or later will do.</summary>
public static class Times
{
    private const int Most = 1_000_000;

    /// <summary>Evenly spaced times, including <paramref name="to"/> if a whole number of steps reaches it.</summary>
    public static IReadOnlyList<double> Range(double from, double to, double step = 1)
    {
        if (!double.IsFinite(from) || !double.IsFinite(to) || to < from)
            throw new InputException(
                $"Times cannot run from {ExpressionText.Number(from)} to {ExpressionText.Number(to)}. Give two finite numbers, the earlier first."
            );
        if (!(step > 0) || double.IsInfinity(step))
            throw new InputException(
                $"The step between times must be a number above zero, not {ExpressionText.Number(step)}."
            );
        double count = Math.Floor(((to - from) / step) + 1e-9) + 1;
        CheckCount(count);

        // Through decimal, three steps of 0.1 make 0.3.
        bool inDecimal = step > 1e-12 && Math.Max(Math.Abs(from), Math.Max(to, step)) < 1e15;
        return
        [
            .. Enumerable
                .Range(0, (int)count)
                .Select(i => inDecimal ? (double)((decimal)from + (i * (decimal)step)) : from + (i * step)),
        ];
    }

    internal static double[] Checked(IReadOnlyList<double> times)
    {
        ArgumentNullException.ThrowIfNull(times);
        if (times.Count == 0)
            throw new InputException("There are no times. Give at least one.");
        CheckCount(times.Count);
        for (int i = 0; i < times.Count; i++)
        {
            if (!double.IsFinite(times[i]) || times[i] < 0)
                throw new InputException(
                    $"The time {ExpressionText.Number(times[i])} cannot be used: a model starts at t = 0, and runs forward. Give times from 0 on."
                );
            if (i > 0 && times[i] <= times[i - 1])
                throw new InputException(
                    $"Times must increase, but {ExpressionText.Number(times[i])} follows {ExpressionText.Number(times[i - 1])}."
                );
        }

        return [.. times];
    }

    private static void CheckCount(double count)
    {
        if (count > Most)
            throw new InputException(
                $"That makes {ExpressionText.Number(count)} times, and the limit is {Most}. Use a longer step."
            );
    }
}
