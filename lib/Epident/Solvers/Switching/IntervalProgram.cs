using Epident.Models;

namespace Epident.Solvers;

/// <summary>Bounds a function of time over whole stretches, to find where it changes sign without missing a brief pulse.</summary>
internal sealed unsafe class IntervalProgram
{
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
        Span<Bounds> values = steps.Length <= 256 ? stackalloc Bounds[steps.Length] : new Bounds[steps.Length];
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

    private Bounds Bound(Span<Bounds> values, double* frame, int lane, Bounds time)
    {
        for (int i = 0; i < steps.Length; i++)
        {
            var (node, arguments) = steps[i];
            double leaf = node.Op == Op.Slot ? frame[(node.Slot.Index * Lanes.Count) + lane] : node.Value;
            values[i] =
                arguments.Length > 0
                    ? Bounds.Apply(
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
}
