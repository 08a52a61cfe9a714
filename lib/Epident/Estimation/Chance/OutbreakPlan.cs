using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// What to read from each outbreak of a chain, and when. An outbreak's record has a row for time zero and one for each time of
/// the grid. A row holds the states, the time and the inputs.
/// </summary>
internal sealed class OutbreakPlan
{
    // Keeps the outbreaks apart from the noise that the same seed makes.
    private const long Purpose = -15;

    public OutbreakPlan(
        OutbreakChain chain,
        Chance chance,
        long seed,
        IReadOnlyList<double> times,
        IReadOnlyList<Expr> outputs
    )
    {
        Chain = chain;
        Chance = chance;
        Key = RandomKeys.Child((ulong)seed, Purpose);
        OutputCount = outputs.Count;

        var graph = new ExpressionGraph();
        var copies = graph.Import(outputs);
        var increases = Traversal.PostOrder(copies).FindAll(node => node.Op == Op.Increase);
        IncreaseCount = increases.Count;
        Grid = new TimeGrid(times, Times.Checked(times), increases, name => chain.Values[name]);

        var model = chain.Model;
        var columns = chain.Places.Keys.Concat(model.ClockAt(0).Select(entry => entry.Key));
        var places = columns.Index().ToDictionary(column => column.Item, column => column.Index);
        var layout = new RateLayout(places, chain.Values);
        Width = places.Count;
        Clocks = [.. Grid.Grid.Prepend(0).Select(time => model.ClockAt(time).Select(entry => entry.Value).ToArray())];

        // The increases stand where a rate has its terms.
        foreach (var (place, increase) in increases.Index())
            layout.Give(increase, place);
        Counted = ScalarKernels.Filling([.. increases.Select(increase => layout.InSlots(increase[0]))]);
        Outputs = ScalarKernels.Filling([.. copies.Select(layout.InSlots)]);
        Constants = layout.Constants();
    }

    public OutbreakChain Chain { get; }

    public Chance Chance { get; }

    public ulong Key { get; }

    public TimeGrid Grid { get; }

    public int Width { get; }

    public int OutputCount { get; }

    public int IncreaseCount { get; }

    /// <summary>The end of each row, which is the same for every outbreak.</summary>
    public double[][] Clocks { get; }

    /// <summary>What each increase is the growth of.</summary>
    public ScalarKernel Counted { get; }

    public ScalarKernel Outputs { get; }

    public double[] Constants { get; }
}
