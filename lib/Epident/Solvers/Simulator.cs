using Epident.Models;

namespace Epident.Solvers;

/// <summary>Solves a model once, for plain arrays.</summary>
internal static unsafe class Simulator
{
    /// <summary>All states and observables, at inputs that need not respect the bounds.</summary>
    public static Simulation Run(
        ModelDefinition model,
        double[] inputs,
        IReadOnlyList<double> times,
        CancellationToken cancellation = default
    )
    {
        var columns = Columns(model);
        var values = Evaluate(
            new OdeSystem(model, [.. columns.Values], []),
            [.. columns.Values],
            inputs,
            times,
            cancellation
        );
        double[] keptTimes = [.. times];
        double[] keptInputs = [.. inputs];
        return new Simulation(
            keptTimes,
            [.. model.States.Select(state => state.Name)],
            [.. model.Observables.Select(observable => observable.Name)],
            columns.Keys.Zip(values).ToDictionary(),
            () => OverTime(model, keptInputs, keptTimes),
            () =>
                [
                    .. NegativeCompartments.Warnings(model, keptInputs, keptTimes, CancellationToken.None),
                    .. model.BeyondForcings(columns.Values, keptTimes[^1]),
                ]
        )
        {
            Groups = model.Groups,
        };
    }

    /// <summary>The states, then the observables that are not just a state under its own name.</summary>
    public static OrderedDictionary<string, Expr> Columns(ModelDefinition model)
    {
        var graph = new ExpressionGraph();
        var columns = new OrderedDictionary<string, Expr>(
            model.States.Select(state => KeyValuePair.Create(state.Name, graph.Symbol(state.Name)))
        );
        foreach (
            var (observable, mean) in model.Observables.Zip(
                graph.Import([.. model.Observables.Select(observable => observable.Mean)])
            )
        )
            columns[observable.Name] = mean;
        return columns;
    }

    /// <summary>The same, and then the curves and Rt.</summary>
    public static OrderedDictionary<string, Expr> AllColumns(ModelDefinition model)
    {
        var columns = Columns(model);
        var overTime = model.OverTime;
        foreach (var (name, value) in overTime.Keys.Zip(columns.GetAt(0).Value.Graph.Import(overTime.Values)))
            columns[name] = value;
        return columns;
    }

    private static OrderedDictionary<string, double[]> OverTime(ModelDefinition model, double[] inputs, double[] times)
    {
        var quantities = model.OverTime;
        Expr[] outputs = [.. quantities.Values];
        double[][] series =
            outputs.Length == 0
                ? []
                : Evaluate(new OdeSystem(model, outputs, []), outputs, inputs, times, CancellationToken.None);
        return new(quantities.Keys.Zip(series, KeyValuePair.Create));
    }

    /// <summary>For each output, its series and then one for its derivative by each varied input.</summary>
    public static double[][] Evaluate(
        OdeSystem system,
        IReadOnlyList<Expr> outputs,
        double[] inputs,
        IReadOnlyList<double> times,
        CancellationToken cancellation
    )
    {
        using var arena = new Arena();
        var solver = BatchSolver.Create(system, new Schedule(times, system, inputs), inputs, arena);
        solver.SolveOrThrow(cancellation);

        var layout = new RowLayout(system);
        Expr[] results = [.. layout.Read(outputs).SelectMany(value => layout.Gradient(value).Prepend(value))];
        var kernel = Kernel.FillingZeroed(OdeSystem.ResultBuffer, results);
        double* row = arena.Vectors(results.Length);
        double[][] series = [.. results.Select(_ => new double[times.Count])];
        for (int time = 0; time < times.Count; time++)
        {
            kernel.Run(solver.Frame, solver.Rows + ((long)time * layout.Size * Lanes.Count), row);
            for (int column = 0; column < series.Length; column++)
                series[column][time] = row[column * Lanes.Count];
        }

        return series;
    }
}
