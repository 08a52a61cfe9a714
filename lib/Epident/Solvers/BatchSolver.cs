namespace Epident.Solvers;

/// <summary>Solves one system for a different set of inputs in each lane. One thread owns it, and solving allocates nothing.</summary>
internal abstract unsafe class BatchSolver
{
    public abstract double* Frame { get; }

    /// <summary>One row for each time, laid out as <see cref="RowLayout"/> says. A failed lane's rows mean nothing.</summary>
    public abstract double* Rows { get; }

    public SolveFailure[] Failures { get; } = new SolveFailure[Lanes.Count];

    public Accuracy[] Accuracies { get; } = [.. Enumerable.Repeat(Accuracy.Full, Lanes.Count)];

    /// <summary>The steps tried by the slowest lane of the last solve, with the explicit and with the stiff method.</summary>
    public (int Explicit, int Stiff) Steps { get; protected set; }

    public static BatchSolver Create(OdeSystem system, Schedule schedule, double[] inputs, Arena arena)
    {
        BatchSolver solver = Lanes.AreWide
            ? new SystemSolver<WideLanes>(system, schedule, arena)
            : new SystemSolver<PortableLanes>(system, schedule, arena);
        for (int input = 0; input < inputs.Length; input++)
            Lanes.Fill(solver.Frame, Solvers.Frame.FirstInput + input, inputs[input]);
        return solver;
    }

    public ref double Input(int input, int lane) =>
        ref Frame[((Solvers.Frame.FirstInput + input) * Lanes.Count) + lane];

    /// <summary>Solves the lanes whose bits are set.</summary>
    public abstract void Solve(int lanes, CancellationToken cancellation);

    public abstract double TimeReached(int lane);

    /// <summary>Solves every lane, when all have the same inputs.</summary>
    public void SolveOrThrow(CancellationToken cancellation)
    {
        Solve((1 << Lanes.Count) - 1, cancellation);
        if (Failures[0] != SolveFailure.None)
            throw new SolveException(Failures[0], TimeReached(0));
    }
}
