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
        Kernel Adding(IEnumerable<KeyValuePair<int, Expr>> sums) =>
            Kernel.Compile(sums.Select(sum => new Assignment(Work(sum.Key).Slot, Work(sum.Key) + sum.Value)), strides);

        Sum = Adding(Sums(cells));
        Count =
            loss.Kind == LossKind.Mape || loss.Variance is not null
                ? Adding(
                    cells.Select(
                        (cell, index) =>
                            KeyValuePair.Create(SumCount + index, cell.Used.IfPositive(Graph.One, Graph.Zero))
                    )
                )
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
            LossKind.Likelihood => observable
                .Noise.Meaning()
                .Term(compared, expected, read[1], curvature == Curvature.Exact),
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
        (int Place, Expr Value)[] values =
        [
            (0, cell.Data),
            (1, cell.Mean),
            .. layout.SparseGradient(cell.Mean).Select(slope => (2 + slope.Key, slope.Value)),
        ];
        bool skips = hasMissing || loss.Kind == LossKind.LogGrowth;
        foreach (var (place, value) in values)
        {
            var last = Work(Memory(index) + place);
            yield return new Assignment(last.Slot, skips ? cell.Kept.IfPositive(value, last) : value);
        }
    }

    /// <summary>What a row adds to each sum, by its place. Unknowns that share no series add nothing, and cost nothing.</summary>
    private SortedDictionary<int, Expr> Sums(List<Cell> cells)
    {
        var sums = new SortedDictionary<int, Expr>();
        void Add(int place, Expr value) => sums[place] = sums.GetValueOrDefault(place, Graph.Zero) + value;

        foreach (var (index, cell) in cells.Index())
        {
            Add(0, cell.Term.Value);
            foreach (var part in cell.Term.Parts)
            {
                var gradient = Gradient(part.Quantity, cell, index);
                foreach (var (i, slope) in gradient)
                {
                    Add(1 + i, part.Slope * slope);
                    foreach (var (j, other) in gradient.Where(entry => entry.Key <= i))
                        Add(1 + varied + (i * (i + 1) / 2) + j, part.Root * slope * (part.Root * other));
                }
            }
        }

        return sums;
    }

    private Dictionary<int, Expr> Gradient(Expr quantity, Cell cell, int index)
    {
        var slopes = layout.SparseGradient(quantity).ToDictionary();
        var throughLast = Derivatives.Partial(quantity, Work(Memory(index) + 1));
        foreach (int i in throughLast.IsZero ? [] : layout.SparseGradient(cell.Mean).Keys)
            slopes[i] = slopes.GetValueOrDefault(i, Graph.Zero) + (throughLast * Work(Memory(index) + 2 + i));

        // Where there is no term the mean may have no derivative, as for a share that is 0/0, and zero times that is not zero.
        return cell.MaySkip ? slopes.ToDictionary(slope => slope.Key, slope => Masked(slope.Value, cell)) : slopes;
    }

    private Expr Masked(Expr slope, Cell cell) => slope.IsZero ? slope : cell.Used.IfPositive(slope, Graph.Zero);

    /// <summary>One series in one row. Where <paramref name="Kept"/> is above zero the row is remembered, and where <paramref name="Used"/> is, it has a term.</summary>
    private sealed record Cell(Expr Data, Expr Mean, LossTerm Term, Expr Kept, Expr Used, bool MaySkip);
}
