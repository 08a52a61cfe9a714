namespace Epident.Solvers;

/// <summary>Solves a system's parts in turn, into one set of rows. A lane fails with the first part that does.</summary>
internal sealed unsafe class SystemSolver<T> : BatchSolver
    where T : unmanaged, ILanes<T>
{
    private readonly (LaneSolver<T> Solver, int[] InputPlaces, SteadySolver<T>? Steady)[] parts;
    private readonly double[] reached = new double[Lanes.Count];

    public SystemSolver(OdeSystem system, Schedule schedule, Arena arena)
    {
        var layout = new RowLayout(system);
        Frame = arena.Vectors(Solvers.Frame.FirstInput + system.Inputs.Count);
        Rows = layout.NewRows(schedule.Times, arena);
        parts = new (LaneSolver<T>, int[], SteadySolver<T>?)[system.Parts.Count];
        foreach (var (index, part) in system.Parts.Index())
        {
            var target = new RowTarget(Rows + (layout.Offsets[index] * Lanes.Count), layout.Size);
            var grid = schedule.Grids[index];
            var earlier = parts.Take(index).Select(solved => solved.Steady).OfType<SteadySolver<T>>();
            var steady = part.RunIn is null
                ? null
                : new SteadySolver<T>(part.RunIn, schedule.Times[^1], earlier, arena);
            parts[index] = (new(part, grid, target, arena) { Given = steady?.Result }, part.InputPlaces, steady);
        }
    }

    public override double* Frame { get; }

    public override double* Rows { get; }

    public override double TimeReached(int lane) => reached[lane];

    public override void Solve(int lanes, CancellationToken cancellation)
    {
        Array.Clear(Failures);
        Steps = (0, 0);
        T* inputs = (T*)Frame + Solvers.Frame.FirstInput;
        Array.Clear(reached);
        foreach (var (solver, places, steady) in parts)
        {
            lanes = steady?.Solve(lanes, this, cancellation) ?? lanes;
            for (int input = 0; input < places.Length; input++)
                solver.Inputs[input] = inputs[places[input]];
            solver.Solve(lanes, Accuracies, cancellation);
            Steps = (Steps.Explicit + solver.Steps.Explicit, Steps.Stiff + solver.Steps.Stiff);
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                if (solver.Failures[lane] == SolveFailure.None)
                    continue;
                Failures[lane] = solver.Failures[lane];
                reached[lane] = solver.TimeReached(lane);
                lanes &= ~(1 << lane);
            }
        }
    }
}
