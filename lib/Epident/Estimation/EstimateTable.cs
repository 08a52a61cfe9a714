using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>The ends of many searches, in columns. Any thread may fill a row.</summary>
internal sealed class EstimateTable(Objective objective, int count)
{
    public int Count => count;

    /// <summary>A column for each fitted unknown, with NaN where a fit failed.</summary>
    public double[][] Values { get; } = [.. objective.Fitted.Select(_ => new double[count])];

    public double[] Losses { get; } = new double[count];

    public double[] FirstLosses { get; } = new double[count];

    public StopReason[] Stops { get; } = new StopReason[count];

    public int[] Evaluations { get; } = new int[count];

    public void Store(long row, Search search)
    {
        bool failed = !double.IsFinite(search.BestLoss);
        for (int i = 0; i < Values.Length; i++)
            Values[i][row] = failed ? double.NaN : search.Best[i];
        FirstLosses[row] = failed ? double.NaN : search.FirstLoss;
        (Losses[row], Stops[row], Evaluations[row]) = (
            failed ? double.NaN : search.BestLoss,
            search.Stop!.Value,
            search.AllEvaluations
        );
    }

    public void StoreUntried(int row)
    {
        Array.ForEach(Values, column => column[row] = double.NaN);
        Losses[row] = double.NaN;
        Stops[row] = StopReason.Stopped;
    }

    /// <summary>
    /// The row with the lowest loss. Among equals a search that converged is preferred, and the first most of all: twins fit
    /// equally well, and the one reached from the model's own values is the one that its author means.
    /// </summary>
    public int Best()
    {
        const double SolverError = 1e-7;
        double lowest = Losses.Where(double.IsFinite).Min();
        var equals = Enumerable
            .Range(0, count)
            .Where(row => Stops[row] == StopReason.Converged && Losses[row] - lowest <= SolverError * Math.Abs(lowest))
            .ToList();
        if (equals.Count == 0)
            return Array.IndexOf(Losses, lowest);
        return equals[0] == 0 ? 0 : equals.MinBy(row => Losses[row]);
    }

    /// <summary>A column for every unknown and derived quantity. What the loss does not depend on has no estimate, and is NaN.</summary>
    public unsafe OrderedDictionary<string, double[]> Named(ModelDefinition model)
    {
        double[] Blank() => [.. Enumerable.Repeat(double.NaN, count)];

        var columns = new OrderedDictionary<string, double[]>(
            model.Unknowns.Select(
                (unknown, input) =>
                    KeyValuePair.Create(
                        unknown.Name,
                        Array.IndexOf(objective.Fitted, input) is >= 0 and var i ? Values[i] : Blank()
                    )
            )
        );
        if (model.Derived.Count == 0)
            return columns;

        // The constants are read as the unknowns are, so that other values need no other kernel.
        var graph = new ExpressionGraph();
        var inputs = objective.System.PlaceOfInput;
        Expr? Place(Expr node) => node.Op == Op.Symbol ? graph.Slot(0, inputs[node.Name]) : null;
        var kernel = Kernel.Filling(1, graph.Substitute([.. model.Derived.Select(derived => derived.Value)], Place));
        double[][] unknowns = [.. columns.Values],
            results = [.. model.Derived.Select(_ => Blank())];
        using var arena = new Arena();
        double* from = arena.Vectors(inputs.Count),
            to = arena.Vectors(results.Length);
        for (int input = unknowns.Length; input < inputs.Count; input++)
            Lanes.Fill(from, input, objective.Inputs[input]);
        for (int first = 0; first < count; first += Lanes.Count)
        {
            int lanes = Math.Min(Lanes.Count, count - first);
            for (int i = 0; i < unknowns.Length; i++)
                unknowns[i].AsSpan(first, lanes).CopyTo(new Span<double>(from + (i * Lanes.Count), lanes));
            kernel.Run(from, to, null);
            for (int i = 0; i < results.Length; i++)
                new Span<double>(to + (i * Lanes.Count), lanes).CopyTo(results[i].AsSpan(first));
        }

        foreach (var (derived, column) in model.Derived.Zip(results))
            columns[derived.Name] = column;
        return columns;
    }
}
