using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>Evaluates an objective at a different point, and on different data, in each lane. One thread owns it.</summary>
internal sealed unsafe class Evaluator
{
    private readonly double* sums;

    public Evaluator(Objective objective, Arena arena)
    {
        Objective = objective;
        Solver = BatchSolver.Create(objective.System, objective.Schedule, objective.Inputs, arena);
        Data = arena.Vectors(objective.DataCount);
        sums = arena.Vectors(objective.Kernels.WorkCount);
    }

    /// <summary>Reads the same data as <paramref name="other"/>, and another solver's rows.</summary>
    public Evaluator(Evaluator other, BatchSolver solver, Arena arena)
    {
        (Objective, Solver) = (other.Objective, solver);
        Data = other.Data;
        sums = arena.Vectors(Objective.Kernels.WorkCount);
    }

    public Objective Objective { get; }

    public BatchSolver Solver { get; }

    /// <summary>A row for each time, with a vector for each observable.</summary>
    public double* Data { get; }

    /// <summary>Gives every lane the same data.</summary>
    public void SetData(IReadOnlyList<IReadOnlyList<double>> series)
    {
        for (int cell = 0; cell < Objective.DataCount; cell++)
            Lanes.Fill(Data, cell, series[cell % series.Count][cell / series.Count]);
    }

    public void CopyData(Evaluator source, int sourceLane, int lane)
    {
        double* from = source.Data + sourceLane,
            to = Data + lane;
        for (long cell = 0, end = (long)Objective.DataCount * Lanes.Count; cell < end; cell += Lanes.Count)
            to[cell] = from[cell];
    }

    public void SetPoint(int lane, ReadOnlySpan<double> point)
    {
        for (int i = 0; i < point.Length; i++)
            Solver.Input(Objective.Fitted[i], lane) = point[i];
    }

    /// <summary>Whether a failure of a lane's last solve is the model's, and not that of a budget or a floor.</summary>
    public bool IsFailureFinal(int lane) =>
        Solver.Failures[lane] == SolveFailure.StepLimit
            ? Solver.Accuracies[lane].MostSteps == 0
            : Solver.Accuracies[lane].Floor == 0;

    /// <summary>Sums the loss over the last solution.</summary>
    public void Sum()
    {
        var kernels = Objective.Kernels;
        new Span<double>(sums, kernels.Memory(0) * Lanes.Count).Clear();
        if (kernels.Count is not null)
            Sweep(kernels.Count);
        Sweep(kernels.Sum);
    }

    /// <summary>A lane's sums, with the priors. The loss is NaN if its solve failed.</summary>
    public void Read(int lane, Span<double> result)
    {
        Lanes.Gather(sums, lane, result);
        if (Objective.Loss.Variance is { } variance)
        {
            var squares = SquaresOf(lane);
            result[0] = variance.Value(squares);
            foreach (ref double derivative in result[1..])
                derivative *= variance.Slope(squares);
        }

        for (int i = 0; !Objective.Priors.IsEmpty && i < Objective.Fitted.Length; i++)
            Objective.Priors.Add(i, Solver.Input(Objective.Fitted[i], lane), result);
        if (Solver.Failures[lane] != SolveFailure.None)
            result[0] = double.NaN;
    }

    /// <summary>A lane's sum before its variance is integrated out.</summary>
    public Squares SquaresOf(int lane)
    {
        double count = 0;
        for (int index = Objective.SumCount; index < Objective.Kernels.Memory(0); index++)
            count += sums[(index * Lanes.Count) + lane];
        return new(sums[lane], count);
    }

    private void Sweep(Kernel kernel)
    {
        var kernels = Objective.Kernels;
        int rows = Objective.Schedule.Times.Length;
        if (kernels.Remember is not { } remember)
        {
            kernel.Run(Solver.Frame, Solver.Rows, Data, sums, rows);
            return;
        }

        new Span<double>(sums, kernels.WorkCount * Lanes.Count)[(kernels.Memory(0) * Lanes.Count)..].Clear();
        double* frame = Solver.Frame,
            solution = Solver.Rows,
            data = Data;
        for (
            int row = 0;
            row < rows;
            row++, solution += kernels.RowSize * Lanes.Count, data += Objective.Observables.Count * Lanes.Count
        )
        {
            kernel.Run(frame, solution, data, sums);
            remember.Run(frame, solution, data, sums);
        }
    }
}
