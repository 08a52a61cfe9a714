using Epident.Models;

namespace Epident.Solvers;

/// <summary>Bounds a function of time over whole stretches, to find where it changes sign without missing a brief pulse.</summary>
internal sealed unsafe class IntervalProgram
{
    private static readonly Interval Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly (Expr Node, int[] Arguments)[] steps;

    public IntervalProgram(Expr root)
    {
        var order = Traversal.PostOrder([root]);
        var places = order.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        steps = [.. order.Select(node => (node, node.Arguments.Select(argument => places[argument]).ToArray()))];
    }

    /// <summary>The first time after <paramref name="from"/> at which the sign is no longer the given one, or else infinity.</summary>
    public double NextChange(double* frame, int lane, bool positive, double from, double to, double timeScale)
    {
        Span<Interval> values = steps.Length <= 256 ? stackalloc Interval[steps.Length] : new Interval[steps.Length];
        double width = to - from,
            resolution = 4e-15;
        for (int tries = 1; from < to; tries++)
        {
            // Loose bounds can take very long to clear a guard that only grazes zero.
            if (tries % 2000 == 0)
                resolution *= 10;
            double end = Math.Min(from + width, to);
            if (!Bound(values, frame, lane, new(from, end)).Keeps(positive))
            {
                if (width > resolution * Math.Max(from, timeScale))
                {
                    width /= 2;
                    continue;
                }

                if ((Bound(values, frame, lane, new(end, end)).Low > 0) != positive)
                    return end;
            }

            (from, width) = (end, 2 * width);
        }

        return double.PositiveInfinity;
    }

    private static Interval Apply(Op op, Interval a, Interval b, Interval c) =>
        op switch
        {
            Op.Divide when b.HoldsZero => Anything,
            Op.Power when a.HoldsZero && b.Low < 0 => Anything,
            Op.Power or Op.Abs when a.HoldsZero => Corners(op, a, b).With(Evaluation.Apply(op, [0, b.High])),
            Op.Sin => Wave(a, Math.PI / 2, Corners(op, a, b)),
            Op.Cos => Wave(a, 0, Corners(op, a, b)),
            Op.Select => a.Keeps(true) ? b
            : a.Keeps(false) ? c
            : b.With(c.Low).With(c.High),
            _ => Corners(op, a, b),
        };

    private static Interval Corners(Op op, Interval a, Interval b)
    {
        double first = Evaluation.Apply(op, [a.Low, b.Low]);
        return new Interval(first, first)
            .With(Evaluation.Apply(op, [a.Low, b.High]))
            .With(Evaluation.Apply(op, [a.High, b.Low]))
            .With(Evaluation.Apply(op, [a.High, b.High]));
    }

    private static Interval Wave(Interval angle, double crest, Interval ends)
    {
        bool Passes(double phase) =>
            Math.Floor((angle.High - phase) / Math.Tau) > Math.Floor((angle.Low - phase) / Math.Tau);
        return new(Passes(crest + Math.PI) ? -1 : ends.Low, Passes(crest) ? 1 : ends.High);
    }

    private Interval Bound(Span<Interval> values, double* frame, int lane, Interval time)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            var (node, arguments) = steps[i];
            double leaf = node.Op == Op.Slot ? frame[(node.Slot.Index * Lanes.Count) + lane] : node.Value;
            values[i] =
                arguments.Length > 0
                    ? Apply(
                        node.Op,
                        values[arguments[0]],
                        values[arguments[Math.Min(1, arguments.Length - 1)]],
                        values[arguments[^1]]
                    )
                : node is { Op: Op.Slot, Slot.Index: 0 } ? time
                : new(leaf, leaf);
        }

        return values[^1];
    }

    private readonly record struct Interval(double Low, double High)
    {
        public bool HoldsZero => Low <= 0 && High >= 0;

        public bool Keeps(bool positive) => positive ? Low > 0 : High <= 0;

        public Interval With(double value) => new(Math.Min(Low, value), Math.Max(High, value));
    }
}
