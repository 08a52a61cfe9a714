using Epident.Models;
using static Epident.Solvers.RodasTableau;

namespace Epident.Solvers;

/// <summary>
/// The sums and the triangular solves of the stiff method, compiled. The kernels take the factors, the position's vectors and the
/// method's own. After the factors come the step and its reciprocal.
/// </summary>
internal sealed class RodasKernels
{
    /// <summary>The method's own vectors. The stages come last.</summary>
    public const int Rates = 0,
        TimeSlopes = 1,
        Carried = 2,
        Coupling = 3,
        FirstStage = 4;

    // Compiling a denser matrix's solve would take longer than most fits.
    private const int MostCompiledEntries = 5000;

    private const int FactorBuffer = 0,
        PositionBuffer = 1,
        WorkBuffer = 2,
        SolutionBuffer = 3;

    private readonly ExpressionGraph graph = new();
    private readonly OdePart system;
    private readonly Expr step;

    public RodasKernels(OdePart system, SparsePattern pattern)
    {
        this.system = system;
        step = graph.Slot(FactorBuffer, pattern.Count);
        Preparations = [.. Enumerable.Range(0, Nodes.Length).Select(Preparation)];
        Substitution = pattern.Count > MostCompiledEntries ? null : Substituting(pattern);
    }

    /// <summary>For each stage, sets its point and what it carries from the earlier ones. A row is one component.</summary>
    public Kernel[] Preparations { get; }

    /// <summary>Solves for a stage, into the fourth buffer. A row is one block.</summary>
    public Kernel? Substitution { get; }

    private Expr Own(int vector, int j = 0) => graph.Slot(WorkBuffer, (vector * system.Stride) + j);

    private Expr Weighted(double[] weights) =>
        graph.Sum(weights.Select((weight, stage) => weight * Own(FirstStage + stage)));

    private Kernel Preparation(int stage)
    {
        var origin = graph.Slot(PositionBuffer, PositionLayout.Values * system.Stride);
        var point = new Slot(PositionBuffer, PositionLayout.NextValues * system.Stride);
        var drift = system.DependsOnTime ? Drifts[stage] * step * Own(TimeSlopes) : graph.Zero;
        Assignment[] sums =
        [
            new(point, origin + (step * Weighted(Weights[stage]))),
            new(Own(Carried).Slot, drift + Weighted(Carries[stage])),
        ];
        return Kernel.Compile(sums, [0, 1, 1, 0]);
    }

    private Kernel Substituting(SparsePattern pattern)
    {
        int size = system.BlockSize;
        var inverseStep = graph.Slot(FactorBuffer, pattern.Count + 1);
        var sides = Enumerable.Range(0, size).Select(j => Own(Rates, j) + Own(Carried, j) + (step * Own(Coupling, j)));
        var solution = pattern.Solution([.. sides], place => graph.Slot(FactorBuffer, place));
        return Kernel.Filling(SolutionBuffer, solution.Select(value => inverseStep * value), [0, 0, size, size]);
    }
}
