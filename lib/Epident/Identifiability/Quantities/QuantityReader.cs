using Epident.Estimation;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>Computes quantities at the points in an evaluator's lanes. One thread owns it.</summary>
internal sealed unsafe class QuantityReader(QuantitySet set, Evaluator evaluator, Arena arena)
{
    private readonly BatchSolver?[] solvers =
    [
        .. set.Sources.Select(source =>
            source.Solve is var (system, schedule)
                ? BatchSolver.Create(system, schedule, set.Objective.Inputs, arena)
                : null
        ),
    ];

    private readonly nint[] results =
    [
        .. set.Sources.Select(source => (nint)arena.Vectors(Math.Max((long)source.Width * source.Rows, 1))),
    ];
    private readonly double[] answer = new double[set.Objective.Fitted.Length + 1];

    public void Compute(int source, int lanes, CancellationToken cancellation)
    {
        if (lanes == 0 || set.Sources[source].Kernel is not { } kernel)
            return;
        if (solvers[source] is { } own)
        {
            foreach (int input in set.Objective.Fitted)
            {
                for (int lane = 0; lane < Lanes.Count; lane++)
                    own.Input(input, lane) = evaluator.Solver.Input(input, lane);
            }

            // A forecast can feel a state that no datum does, so it has no floor.
            for (int lane = 0; lane < Lanes.Count; lane++)
                own.Accuracies[lane] = evaluator.Solver.Accuracies[lane] with { Floor = 0, MostSteps = 0 };
            own.Solve(lanes, cancellation);
        }

        var solver = solvers[source] ?? evaluator.Solver;
        kernel.Run(solver.Frame, solver.Rows, (double*)results[source], null, set.Sources[source].Rows);
    }

    /// <summary>The value and then its gradient, or NaN where there is none. The next call overwrites them.</summary>
    public ReadOnlySpan<double> Read(int quantity, int lane)
    {
        var (source, output, row) = set.Places[quantity];
        var kind = set.Quantities[quantity].Kind;
        if (kind == QuantityKind.Unseen || solvers[source]?.Failures[lane] is not (null or SolveFailure.None))
        {
            Array.Fill(answer, double.NaN);
            return answer;
        }

        int stride = set.Sources[source].Width * Lanes.Count;
        double* first = (double*)results[source] + (output * answer.Length * Lanes.Count) + lane;
        if (set.Quantities[quantity].IsPeak)
            new Peak(first, stride, set.Sources[source].Rows).Read(kind == QuantityKind.PeakTime, set.Horizon, answer);
        else
            Lanes.Gather(first + ((long)row * stride), 0, answer);
        return answer;
    }
}
