using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Epident.Models;
using static Epident.Solvers.DormandPrinceTableau;

namespace Epident.Solvers;

/// <summary>
/// A whole explicit step of a small system as straight-line code, with the rates written into every stage. Loops over so
/// few components cost more than their sums. The kernels take the frame, the position's vectors and their results.
/// </summary>
internal sealed class UnrolledStep
{
    // Beyond this the code outgrows the processor's instruction cache, and compiling it takes longer than most fits.
    private const int MostNodes = 6000;
    private const int Work = OdeSystem.ComponentBuffer,
        Result = OdeSystem.ResultBuffer;

    // Systems that differ only in their values share the kernel of their rates.
    private static readonly ConditionalWeakTable<Kernel, ConcurrentDictionary<string, UnrolledStep>> Built = [];

    private readonly ExpressionGraph graph = new();
    private readonly IReadOnlyList<Expr> rates;
    private readonly OdePart system;
    private readonly Expr step;

    private UnrolledStep(OdePart system, IReadOnlyList<Expr> rates)
    {
        (this.system, this.rates, step) = (system, rates, graph.Slot(Frame.Buffer, Frame.Step));
        Attempt = Kernel.Compile([
            .. Enumerable.Range(1, End).SelectMany(Stage),
            .. new[] { FifthOrderError, ThirdOrderError }.SelectMany(
                (weights, order) =>
                    Enumerable
                        .Range(0, system.Size)
                        .Select(j => new Assignment(
                            new Slot(Result, (order * system.Stride) + j),
                            Advance(graph.Zero, weights, j)
                        ))
            ),
        ]);
        Interpolation = Kernel.Compile([
            .. Enumerable.Range(End + 1, Stages - End - 1).SelectMany(Stage),
            .. system
                .Recorded.SelectMany(Polynomial)
                .Select((term, index) => new Assignment(new Slot(Result, index), term)),
        ]);
    }

    /// <summary>Fills the stages and the next values. Its results are the two error estimates.</summary>
    public Kernel Attempt { get; }

    /// <summary>Its results are the polynomials of the recorded components.</summary>
    public Kernel Interpolation { get; }

    public static UnrolledStep? IfSmall(OdePart system, IReadOnlyList<Expr> rates) =>
        (Stages * Traversal.PostOrder(rates).Count(node => node.Arguments.Count > 0)) + (100 * system.Size) > MostNodes
            ? null
            : Built
                .GetOrCreateValue(system.Rates)
                .GetOrAdd($"{system.States} {string.Join(',', system.Recorded)}", _ => new(system, rates));

    private Expr At(int vector, int j) => graph.Slot(Work, (vector * system.Stride) + j);

    private Expr Rate(int stage, int j) => At(PositionLayout.Stages + stage, j);

    // The newest stage comes last in each sum, so that the rest need not wait for it.
    private Expr Advance(Expr origin, double[] weights, int j) =>
        weights.Index().Aggregate(origin, (sum, term) => sum + (term.Item * step * Rate(term.Index, j)));

    private IEnumerable<Assignment> Stage(int stage)
    {
        Expr[] values =
        [
            .. Enumerable.Range(0, system.Size).Select(j => Advance(At(PositionLayout.Values, j), Weights[stage], j)),
        ];
        var slopes = graph.Substitute(rates, node => node.Op != Op.Slot ? null
            : node.Slot.Buffer == Work ? values[node.Slot.Index]
            : node.Slot.Index == Frame.Clock ? graph.Slot(Frame.Buffer, Frame.Clock) + (Nodes[stage] * step)
            : null);

        // The test for stiffness compares the last stage with the end.
        var (vector, kept) =
            stage == End
                ? (PositionLayout.NextValues, system.Size)
                : (PositionLayout.Trial, stage == End - 1 ? system.States : 0);
        return values
            .Take(kept)
            .Select((value, j) => new Assignment(At(vector, j).Slot, value))
            .Concat(slopes.Select((slope, j) => new Assignment(Rate(stage, j).Slot, slope)));
    }

    private Expr[] Polynomial(int j)
    {
        Expr start = At(PositionLayout.Values, j),
            rise = At(PositionLayout.NextValues, j) - start,
            bend = (step * Rate(0, j)) - rise;
        return
        [
            start,
            rise,
            bend,
            rise - (step * Rate(End, j)) - bend,
            .. Interpolant.Select(weights =>
                step * graph.Sum(weights.Select((weight, stage) => weight * Rate(stage, j)))
            ),
        ];
    }
}
