using Epident.Models;

namespace Epident.Estimation;

/// <summary>
/// Writes out Butcher's Runge–Kutta step of fifth order for the numbers of events in a leap. Where a rate has its terms, the
/// kernel takes the leap's length, a weight for each kind of event, and the terms at each quarter of the leap.
/// </summary>
internal static class LeapMeans
{
    public const int Quarters = 4;

    // The rates may bend by this share of their size, as one that grows by a fifth in a leap does.
    private const double Bend = 0.01;

    /// <summary>
    /// For each kind its mean in the first half, then those in the second half, then the length times the rate after
    /// the first half's means.
    /// Last comes the greatest bend in a rate, as a multiple of what is allowed.
    /// </summary>
    public static ScalarKernel Compile(IReadOnlyList<Expr> rates, (int State, int Change)[][] changes, int terms)
    {
        var graph = new ExpressionGraph();
        var length = graph.Slot(ScalarKernels.Terms, 0);
        var effects = changes.Index().SelectMany(kind => kind.Item, (kind, one) => (kind.Index, one.State, one.Change));
        var byState = effects.ToLookup(effect => effect.State);

        Expr[] RatesAfter(int quarter, Func<int, Expr> events)
        {
            Expr Moved(int state) =>
                graph.Slot(ScalarKernels.Counts, state)
                + graph.Sum(byState[state].Select(effect => effect.Change * events(effect.Index)));
            var moved = graph.Substitute(rates, node => node switch
                {
                    { Op: Op.Slot, Slot: (ScalarKernels.Counts, var state) } => Moved(state),
                    { Op: Op.Slot, Slot: (ScalarKernels.Terms, var term) } => graph.Slot(
                        ScalarKernels.Terms,
                        1 + rates.Count + (quarter * terms) + term
                    ),
                    _ => null,
                });
            return [.. moved.Select((rate, kind) => length * graph.Slot(ScalarKernels.Terms, 1 + kind) * rate)];
        }

        var k1 = RatesAfter(0, _ => graph.Zero);
        var k2 = RatesAfter(1, j => 0.25 * k1[j]);
        var k3 = RatesAfter(1, j => 0.125 * (k1[j] + k2[j]));
        var k4 = RatesAfter(2, j => k3[j] - (0.5 * k2[j]));
        var k5 = RatesAfter(3, j => 1 / 16.0 * ((3 * k1[j]) + (9 * k4[j])));
        var k6 = RatesAfter(4, j => 1 / 7.0 * ((2 * k2[j]) - (3 * k1[j]) + (12 * (k3[j] - k4[j])) + (8 * k5[j])));

        // Boole's rule for the whole, and Simpson's for the first half.
        Expr Whole(int j) => 1 / 90.0 * ((7 * (k1[j] + k6[j])) + (32 * (k3[j] + k5[j])) + (12 * k4[j]));
        Expr First(int j) => 1 / 12.0 * (k1[j] + (4 * k3[j]) + k4[j]);
        Expr Excess(int j) => (k1[j] + k6[j] - (2 * k4[j])).Apply(Op.Abs) / ((Bend * Whole(j).Apply(Op.Abs)) + 1);

        var kinds = Enumerable.Range(0, rates.Count).ToList();
        var greatest = kinds.Select(Excess).Aggregate((one, other) => graph.Apply(Op.Max, one, other));
        return ScalarKernels.Filling([
            .. kinds.Select(First),
            .. kinds.Select(j => Whole(j) - First(j)),
            .. RatesAfter(2, First),
            greatest,
        ]);
    }
}
