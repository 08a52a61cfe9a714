using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>Quantities compiled, each with its gradient by the fitted unknowns.</summary>
internal sealed class QuantitySet
{
    private const int PeakSteps = 1000,
        UsualHorizon = 10;

    public QuantitySet(FitProblem problem, IReadOnlyList<Quantity> quantities, double? horizon)
    {
        if (horizon is { } given && !(given > 0 && double.IsFinite(given)))
            throw new InputException($"The horizon must be a time above zero, not {ExpressionText.Number(given)}.");
        (Objective, Quantities, Horizon) = (
            problem.Objective,
            quantities,
            horizon ?? (UsualHorizon * Math.Max(problem.Data.Times[^1], 1))
        );
        double[] times =
        [
            .. quantities
                .Where(quantity => quantity.Kind == QuantityKind.Prediction)
                .Select(quantity => quantity.Time)
                .Distinct()
                .Order(),
        ];
        double[]?[] grids =
        [
            null,
            times,
            [.. Enumerable.Range(0, PeakSteps + 1).Select(step => Horizon * step / PeakSteps)],
        ];
        var entries = quantities
            .Zip(new ExpressionGraph().Import([.. quantities.Select(quantity => quantity.Value)]), (quantity, value) =>
                (
                    Quantity: quantity,
                    Value: value,
                    Source: quantity.IsPeak ? 2
                    : quantity.Kind == QuantityKind.Prediction ? 1
                    : 0
                )
            )
            .ToList();
        Sources =
        [
            .. grids.Select(
                (grid, source) =>
                    new Source(
                        problem,
                        [
                            .. entries
                                .Where(entry => entry.Source == source && entry.Quantity.Kind != QuantityKind.Unseen)
                                .Select(entry => entry.Value)
                                .Distinct(),
                        ],
                        grid
                    )
            ),
        ];
        Places =
        [
            .. entries.Select(entry =>
                (
                    entry.Source,
                    Sources[entry.Source].Outputs.IndexOf(entry.Value),
                    entry.Source == 1 ? Array.IndexOf(times, entry.Quantity.Time) : 0
                )
            ),
        ];
    }

    public Objective Objective { get; }

    public IReadOnlyList<Quantity> Quantities { get; }

    /// <summary>The time up to which a peak is looked for.</summary>
    public double Horizon { get; }

    public IReadOnlyList<Source> Sources { get; }

    public (int Source, int Output, int Row)[] Places { get; }

    /// <summary>For each point and quantity, the value and then the gradient.</summary>
    public double[][][] At(IReadOnlyList<double[]> points, CancellationToken cancellation)
    {
        using var arena = new Arena();
        var evaluator = new Evaluator(Objective, arena);
        var reader = new QuantityReader(this, evaluator, arena);
        return
        [
            .. points
                .Chunk(Lanes.Count)
                .SelectMany(chunk =>
                {
                    foreach (var (lane, point) in chunk.Index())
                        evaluator.SetPoint(lane, point);
                    for (int source = 0; source < Sources.Count; source++)
                        reader.Compute(source, (1 << chunk.Length) - 1, cancellation);
                    return chunk
                        .Select(
                            (_, lane) =>
                                Quantities.Select((_, quantity) => reader.Read(quantity, lane).ToArray()).ToArray()
                        )
                        .ToList();
                }),
        ];
    }

    /// <summary>Expressions that are computed together: from the unknowns alone, or from one more solve if they have times.</summary>
    internal sealed class Source
    {
        public Source(FitProblem problem, List<Expr> outputs, double[]? times)
        {
            var objective = problem.Objective;
            Outputs = outputs;
            if (outputs.Count == 0)
                return;

            var system = times is null
                ? objective.System
                : new OdeSystem(problem.Model.Definition, outputs, objective.Fitted);
            Solve = times is null ? null : (system, new Schedule(times, system, objective.Inputs));
            var layout = new RowLayout(system);
            Expr[] results = [.. layout.Read(outputs).SelectMany(value => layout.Gradient(value).Prepend(value))];
            (Width, Rows) = (results.Length, times?.Length ?? 1);
            Kernel = Kernel.FillingZeroed(OdeSystem.ResultBuffer, results, [0, layout.Size, Width, 0]);
        }

        public List<Expr> Outputs { get; }

        public (OdeSystem System, Schedule Schedule)? Solve { get; }

        public Kernel? Kernel { get; }

        public int Width { get; }

        public int Rows { get; }
    }
}
