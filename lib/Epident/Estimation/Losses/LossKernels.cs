using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>
/// A loss compiled over a solution's rows. Each kernel takes the frame, the solution's rows, the data's rows and a work
/// space: the sums, then a count for each series, then each series' memory of its last data point, mean and gradient.
/// </summary>
internal sealed class LossKernels
{
    private const int DataBuffer = 2,
        WorkBuffer = 3;

    private readonly Loss loss;
    private readonly RowLayout layout;
    private readonly int varied,
        series;

    public LossKernels(
        OdeSystem system,
        IReadOnlyList<Observable> observables,
        Loss loss,
        Curvature curvature,
        bool hasMissing
    )
    {
        (this.loss, layout, varied, series) = (loss, new RowLayout(system), system.Varied.Length, observables.Count);
        SumCount = 1 + varied + (varied * (varied + 1) / 2);
        bool remembers = loss.IsOnIncrements || loss.Kind == LossKind.LogGrowth;
        WorkCount = remembers ? Memory(series) : Memory(0);
        RowSize = layout.Size;

        var cells = observables.Select((observable, index) => Read(observable, index, curvature, hasMissing)).ToList();
        int[] strides = [0, layout.Size, series, 0];
        Kernel Adding(int first, IEnumerable<Expr> values) =>
            Kernel.Compile(
                values.Select((value, index) => new Assignment(Work(first + index).Slot, Work(first + index) + value)),
                strides
            );

        Sum = Adding(0, Sums(cells));
        Count =
            loss.Kind == LossKind.Mape || loss.Variance is not null
                ? Adding(SumCount, cells.Select(cell => cell.Used.IfPositive(Graph.One, Graph.Zero)))
                : null;
        Remember = remembers
            ? Kernel.Compile(cells.SelectMany((cell, index) => Remembering(cell, index, hasMissing)))
            : null;
    }

    public int SumCount { get; }

    public int WorkCount { get; }

    public int RowSize { get; }

    public Kernel Sum { get; }

    /// <summary>Counts each series' terms, if the loss needs that. It runs before <see cref="Sum"/>.</summary>
    public Kernel? Count { get; }

    /// <summary>Runs after each row, if the loss compares a value with the one before.</summary>
    public Kernel? Remember { get; }

    private ExpressionGraph Graph => layout.Graph;

    /// <summary>Where a series' memory begins in the work space.</summary>
    public int Memory(int index) => SumCount + series + (index * (2 + varied));

    private Expr Work(int index) => Graph.Slot(WorkBuffer, index);

    private Cell Read(Observable observable, int index, Curvature curvature, bool hasMissing)
    {
        var read = layout.Read([observable.Mean, observable.NoiseArgument ?? Graph.One]);
        Expr y = Graph.Slot(DataBuffer, index),
            mean = read[0],
            lastY = Work(Memory(index)),
            lastMean = Work(Memory(index) + 1);
        var (compared, expected) = loss.IsOnIncrements ? (y - lastY, mean - lastMean) : (y, mean);
        var term = loss.Kind switch
        {
            LossKind.Likelihood => LossTerm.NegativeLogLikelihood(
                observable.Noise,
                compared,
                expected,
                read[1],
                curvature == Curvature.Exact
            ),
            LossKind.Relative => LossTerm.RelativeSquares(compared, expected),
            LossKind.Logarithmic => LossTerm.LogSquares(compared, expected),
            LossKind.Mape => LossTerm.AbsoluteShare(
                compared,
                expected,
                100 / (Work(SumCount + index) * SeriesWithTerms())
            ),
            LossKind.LogGrowth => LossTerm.LogSquares(y / lastY, mean / lastMean),
            _ => LossTerm.Squares(compared, expected),
        };

        // A missing value is NaN, which is not above zero.
        Expr present = y.Apply(Op.Abs) + 1;
        var (kept, used) = loss.Kind switch
        {
            LossKind.Mape => (present, compared.Apply(Op.Abs)),
            LossKind.LogGrowth => (y, y.IfPositive(lastY, Graph.Zero)),
            _ => (present, present),
        };
        bool maySkip = hasMissing || used != present;
        return new Cell(y, mean, maySkip ? term.OnlyWhere(used) : term, kept, used, maySkip);
    }

    private Expr SeriesWithTerms() =>
        Graph.Sum(
            Enumerable.Range(0, series).Select(index => Work(SumCount + index).IfPositive(Graph.One, Graph.Zero))
        );

    private IEnumerable<Assignment> Remembering(Cell cell, int index, bool hasMissing)
    {
        Expr[] values = [cell.Data, cell.Mean, .. layout.Gradient(cell.Mean)];
        bool skips = hasMissing || loss.Kind == LossKind.LogGrowth;
        return values.Zip(Enumerable.Range(Memory(index), values.Length).Select(Work), (value, last) =>
            new Assignment(last.Slot, skips ? cell.Kept.IfPositive(value, last) : value)
        );
    }

    private IEnumerable<Expr> Sums(List<Cell> cells)
    {
        var parts = cells
            .SelectMany(
                (cell, index) =>
                    cell.Term.Parts.Select(part =>
                        (part.Slope, part.Root, Gradient: Gradient(part.Quantity, cell, index))
                    )
            )
            .ToList();
        yield return Graph.Sum(cells.Select(cell => cell.Term.Value));
        for (int i = 0; i < varied; i++)
            yield return Graph.Sum(parts.Select(part => part.Slope * part.Gradient[i]));
        for (int i = 0; i < varied; i++)
        {
            for (int j = 0; j <= i; j++)
                yield return Graph.Sum(
                    parts.Select(part => part.Root * part.Gradient[i] * (part.Root * part.Gradient[j]))
                );
        }
    }

    private Expr[] Gradient(Expr quantity, Cell cell, int index)
    {
        var throughLast = Derivatives.Partial(quantity, Work(Memory(index) + 1));
        var slopes = layout
            .Gradient(quantity)
            .Select((slope, i) => slope + (throughLast * Work(Memory(index) + 2 + i)));

        // Where there is no term the mean may have no derivative, as for a share that is 0/0, and zero times that is not zero.
        return [.. cell.MaySkip ? slopes.Select(slope => Masked(slope, cell)) : slopes];
    }

    private Expr Masked(Expr slope, Cell cell) => slope.IsZero ? slope : cell.Used.IfPositive(slope, Graph.Zero);

    /// <summary>One series in one row. Where <paramref name="Kept"/> is above zero the row is remembered, and where <paramref name="Used"/> is, it has a term.</summary>
    private sealed record Cell(Expr Data, Expr Mean, LossTerm Term, Expr Kept, Expr Used, bool MaySkip);
}
