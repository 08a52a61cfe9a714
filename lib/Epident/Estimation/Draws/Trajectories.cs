using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>A model's states and observables at every set of values in a table.</summary>
internal sealed unsafe class Trajectories
{
    private const long MostValues = 60_000_000;

    private readonly EstimateTable table;
    private readonly Objective objective;
    private readonly IReadOnlyList<double> reported;
    private int taken;

    public Trajectories(FitProblem problem, EstimateTable table, IReadOnlyList<double> times, Job job)
    {
        (this.table, objective, Times) = (table, problem.Objective, Epident.Times.Checked(times));
        reported = ReportTimes.Like(times, Times);
        var model = problem.Model.Definition;
        var lacking = model
            .Inputs.Where((_, input) => double.IsNaN(objective.Inputs[input]) && !objective.Fitted.Contains(input))
            .ToHashSet();
        lacking.UnionWith(model.Forcings.Where(forcing => !forcing.HasValues).Select(forcing => forcing.Name));
        var columns = Columns(model, objective).ToLookup(column => model.Influences([column.Value]).Overlaps(lacking));
        Expr[] outputs = [.. columns[false].Select(column => column.Value)];
        if ((long)outputs.Length * Times.Length * table.Count > MostValues)
            throw new InputException(
                $"{table.Count} curves of {outputs.Length} series at {Times.Length} times are too many to keep. Ask for at most {MostValues / outputs.Length / table.Count} times."
            );

        Names = [.. columns[false].Select(column => column.Key)];
        Values = [.. outputs.Select(_ => Times.Select(_ => new double[table.Count]).ToArray())];
        var system = new OdeSystem(model, outputs, []);
        var assumed = objective
            .Unseen.Except(objective.Unknowns.Select(unknown => unknown.Name))
            .Where(system.Variables.Influences.Contains)
            .ToList();
        if (columns[true].Any())
            Warnings.Add(
                $"There is no band for {string.Join(", ", columns[true].Select(column => column.Key))}, for want of a value for {string.Join(", ", lacking)}."
            );
        if (assumed.Count > 0)
            Warnings.Add(
                $"The data say nothing about {string.Join(", ", assumed)}. The bands take the model's own value as exact."
            );
        Warnings.AddRange(model.BeyondForcings(outputs, Times[^1]));
        job.Run((table.Count + Lanes.Count - 1) / Lanes.Count, () => Solve(system, outputs, job));
    }

    public double[] Times { get; }

    public string[] Names { get; }

    /// <summary>By series, time and set. A set with no values, or one that could not be solved, has NaN.</summary>
    public double[][][] Values { get; }

    public FailureTally Failures { get; } = new();

    public List<string> Warnings { get; } = [];

    // A fitted observable knows which blank cells its counts take in, and the model's own does not.
    private static OrderedDictionary<string, Expr> Columns(ModelDefinition model, Objective objective)
    {
        var columns = Simulator.AllColumns(model);
        foreach (var fitted in objective.Observables.Where(observable => observable.Mean.Contains(Op.Increase)))
            columns[fitted.Name] = columns[fitted.Name].Graph.Import([fitted.Mean])[0];
        return columns;
    }

    private void Solve(OdeSystem system, Expr[] outputs, Job job)
    {
        using var arena = new Arena();
        var solver = BatchSolver.Create(
            system,
            new Schedule(reported, system, objective.Inputs),
            objective.Inputs,
            arena
        );
        var layout = new RowLayout(system);
        var kernel = Kernel.Filling(OdeSystem.ResultBuffer, layout.Read(outputs), [0, layout.Size, outputs.Length, 0]);
        double* results = arena.Vectors((long)outputs.Length * Times.Length);
        for (int first; (first = Interlocked.Add(ref taken, Lanes.Count) - Lanes.Count) < table.Count; )
        {
            int lanes = Math.Min(Lanes.Count, table.Count - first),
                wanted = 0;
            for (int lane = 0; lane < lanes; lane++)
            {
                wanted |= double.IsNaN(table.Losses[first + lane]) ? 0 : 1 << lane;
                foreach (var (input, column) in objective.Fitted.Zip(table.Values))
                    solver.Input(input, lane) = column[first + lane];
            }

            solver.Solve(wanted, job.Cancellation);
            kernel.Run(solver.Frame, solver.Rows, results, null, Times.Length);
            for (int lane = 0; lane < lanes; lane++)
            {
                Failures.Add(solver.Failures[lane]);
                bool solved = (wanted & (1 << lane)) != 0 && solver.Failures[lane] == SolveFailure.None;
                for (int cell = 0; cell < outputs.Length * Times.Length; cell++)
                    Values[cell % outputs.Length][cell / outputs.Length][first + lane] = solved
                        ? results[((long)cell * Lanes.Count) + lane]
                        : double.NaN;
            }

            job.Advance(lanes);
        }
    }
}
