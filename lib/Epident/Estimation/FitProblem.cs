using Epident.Models;
using Epident.Solvers;

namespace Epident.Estimation;

/// <summary>A model matched to data under a loss.</summary>
internal sealed class FitProblem
{
    public const string IncreaseAtZero =
        "An increase is growth up to its time, and nothing grows before t = 0. Let the times start one interval later, or leave that row out with --from (ReadOptions.From).";

    private readonly double constant;
    private readonly double meanSquare;
    private readonly IReadOnlyDictionary<string, double> sizes;

    public FitProblem(Model model, Observations data, Loss loss, Curvature curvature)
        : this(model, data, loss, curvature, null) { }

    private FitProblem(Model model, Observations data, Loss loss, Curvature curvature, FitProblem? original)
    {
        var all = model.RequireObservables();
        Model = model;
        Data = data.For(
            model.Observables,
            [
                .. all.Where(observable => loss.Kind == LossKind.Likelihood && observable.Noise.IsCount())
                    .Select(observable => observable.Name),
            ],
            all.Any(observable => observable.Mean.Contains(Op.Increase)),
            perInterval: [.. all.Where(SamplingIntervals.AreUsedBy).Select(observable => observable.Name)]
        );
        Observable[] observed = SamplingIntervals.Bind(
            all.Where(observable => Data.Names.Contains(observable.Name)),
            Data.Times
        );
        Series = [.. observed.Select(observable => Data[observable.Name])];
        sizes = original?.sizes ?? NaturalSizes.Of(model.Definition, observed, Data.Times, Series);
        Objective = new Objective(
            model,
            observed,
            Data.Times,
            loss,
            curvature,
            hasMissing: Series.Any(series => series.Any(double.IsNaN)),
            sizes
        );
        UnreadColumns = original?.UnreadColumns ?? [.. ColumnsAsConstants.Warnings(model, data)];
        Points =
        [
            .. Enumerable
                .Range(0, observed.Length)
                .SelectMany(series => Series[series].Select((value, row) => (Series: series, Row: row, Value: value)))
                .Where(point => !double.IsNaN(point.Value)),
        ];
        if (Points.Count == 0)
            throw new InputException(
                $"The data have no value for {string.Join(" or ", model.Observables)}, so there is nothing to fit."
            );

        meanSquare = Points.Average(point => point.Value * point.Value);
        var compared = Compared((series, row) => Series[series][row]).ToList();
        if ((Terms = compared.Count) == 0)
            throw new InputException(
                $"The {Objective.Loss} skips zeros, and that leaves nothing of these data to fit."
            );
        foreach (var (series, row, value) in compared)
            Check(series, row, value);
        constant = Objective.Loss.Variance?.Constant(compared.Count)
            ?? compared
                .Where(point => NoiseOf(point.Series).IsCount())
                .Sum(point => LossTerm.CountConstant(point.Value));
    }

    public Model Model { get; }

    /// <summary>The series that are fitted, on the model's clock.</summary>
    public Observations Data { get; }

    /// <summary>A warning for each column of the data that the model takes for one number.</summary>
    public IReadOnlyList<string> UnreadColumns { get; }

    public IReadOnlyList<IReadOnlyList<double>> Series { get; }

    public Objective Objective { get; }

    public IReadOnlyList<(int Series, int Row, double Value)> Points { get; }

    public bool IsAllZero => Points.All(point => point.Value == 0);

    /// <summary>The number of terms in the loss. Some losses skip zeros.</summary>
    public int Terms { get; }

    /// <summary>The objective's value with the terms that depend on the data alone.</summary>
    public double WholeLoss(double value) => value + constant;

    /// <summary>Whether two whole losses differ by no more than searches of the same optimum would.</summary>
    public bool SameLoss(double other, double loss)
    {
        if (Objective.Loss.IsLogDensity)
            return Math.Abs(other - loss) <= 1e-4 + (1e-8 * Math.Abs(loss));

        // An exact fit leaves the solver's error, which is a millionth of a value at most.
        double unit = Objective.Loss.Kind == LossKind.Squares && !IsAllZero ? meanSquare : 1;
        return Math.Abs(other - loss) <= (1e-12 * unit) + (1e-6 * Math.Abs(loss));
    }

    /// <summary>The same problem with other derivatives, or under another loss.</summary>
    public FitProblem With(Curvature curvature, Loss? loss = null) =>
        new(Model, Data, loss ?? Objective.Loss, curvature, this);

    /// <summary>The same problem with a gradient, which it may have already.</summary>
    public FitProblem WithSlopes() => Objective.System.Varied.Length > 0 ? this : With(Curvature.ForSearch);

    /// <summary>Without the priors. For a sum of squares it is that of normal errors with the SD that fits best, and for MAPE it is NaN.</summary>
    public double LogLikelihood(double value, double[] point, CancellationToken cancellation)
    {
        var kind = Objective.Loss.Kind;
        if (kind is LossKind.Likelihood or LossKind.Mape)
            return kind == LossKind.Mape ? double.NaN : Objective.Priors.Value(point) - WholeLoss(value);
        var errors = Errors(point, cancellation);
        return (-0.5 * errors.Count * (Math.Log(Math.Tau * errors.Average(error => error.Size * error.Size)) + 1))
            - errors.Sum(error => Math.Log(error.Scale));
    }

    /// <summary>The errors as a loss that is no likelihood measures them, each with the change in the data that makes one unit of it.</summary>
    public List<(double Size, double Scale)> Errors(double[] point, CancellationToken cancellation) =>
        [
            .. Pairs(point, cancellation)
                .Select(pair =>
                    Objective.Loss.Kind switch
                    {
                        LossKind.Relative or LossKind.Mape => (
                            Size: (pair.Value / pair.Mean) - 1,
                            Scale: Math.Abs(pair.Mean)
                        ),
                        LossKind.Logarithmic => (Size: Math.Log(pair.Value / pair.Mean), Scale: pair.Value),
                        LossKind.LogGrowth => (Size: Math.Log(pair.Value / pair.Mean), Scale: 1),
                        _ => (Size: pair.Value - pair.Mean, Scale: 1),
                    }
                )
                .Where(error => error.Scale > 0),
        ];

    /// <summary>Says why the loss has no value at a point.</summary>
    public string Diagnose(double[] point, CancellationToken cancellation)
    {
        try
        {
            foreach (var (series, row, value, mean) in Pairs(point, cancellation))
            {
                var noise = NoiseOf(series);
                bool scaled = noise is not (NoiseKind.None or NoiseKind.Normal);
                if (
                    !double.IsFinite(mean)
                    || (scaled && mean == 0 && value != 0)
                    || (scaled && noise != NoiseKind.Relative && mean < -1e-9)
                )
                {
                    return $"{Describe(series, row)} is {ExpressionText.Number(value)}, which cannot happen where the model gives {ExpressionText.Number(mean)}. "
                        + (
                            IsIncreaseAtZero(series, row)
                                ? IncreaseAtZero
                                : "Check the initial values and the origin of time, or leave that value blank."
                        );
                }
            }

            return "The loss or its derivatives are not finite. Check the noise model's argument, and give the unknowns values nearer the data.";
        }
        catch (SolveException error)
        {
            return error.Message;
        }
    }

    public bool IsIncreaseAtZero(int series, int row) =>
        Data.Times[row] == 0 && Objective.Observables[series].Mean.Contains(Op.Increase);

    /// <summary>All the model's inputs, with these values of the fitted unknowns.</summary>
    public double[] InputsAt(double[] point)
    {
        double[] inputs = [.. Objective.Inputs];
        foreach (var (input, value) in Objective.Fitted.Zip(point))
            inputs[input] = value;
        return inputs;
    }

    public double[][] Means(double[] point, CancellationToken cancellation)
    {
        double[] inputs = InputsAt(point);
        Expr[] means = [.. Objective.Observables.Select(observable => observable.Mean)];
        return Simulator.Evaluate(new OdeSystem(Model.Definition, means, []), means, inputs, Data.Times, cancellation);
    }

    /// <summary>The noise model that the loss amounts to.</summary>
    public NoiseKind NoiseOf(int series) =>
        Objective.Loss.Kind switch
        {
            LossKind.Likelihood => Objective.Observables[series].Noise,
            LossKind.Relative or LossKind.Mape => NoiseKind.Relative,
            LossKind.Logarithmic or LossKind.LogGrowth => NoiseKind.LogNormal,
            _ => NoiseKind.None,
        };

    /// <summary>What each term of the loss compares.</summary>
    public IEnumerable<(int Series, int Row, double Value, double Mean)> Pairs(
        IReadOnlyList<IReadOnlyList<double>> means
    ) =>
        Compared((series, row) => Series[series][row])
            .Zip(Compared((series, row) => means[series][row]), (data, mean) =>
                (data.Series, data.Row, data.Value, mean.Value)
            );

    /// <summary>What the loss makes of the data or of the means, for each of its terms: the level, the increment, or the ratio to the value before.</summary>
    private IEnumerable<(int Series, int Row, double Value)> Compared(Func<int, int, double> level)
    {
        var loss = Objective.Loss;
        bool growth = loss.Kind == LossKind.LogGrowth;
        var (lastSeries, lastData, last) = (-1, 0.0, 0.0);
        foreach (var (series, row, data) in Points.Where(point => !growth || point.Value > 0))
        {
            if (series != lastSeries || !(growth || loss.IsOnIncrements))
                (lastData, last) = (0, 0);
            if (growth ? lastData > 0 : loss.Kind != LossKind.Mape || data != lastData)
                yield return (series, row, growth ? level(series, row) / last : level(series, row) - last);
            (lastSeries, lastData, last) = (series, data, level(series, row));
        }
    }

    private IEnumerable<(int Series, int Row, double Value, double Mean)> Pairs(
        double[] point,
        CancellationToken cancellation
    ) => Pairs(Means(point, cancellation));

    private void Check(int series, int row, double value)
    {
        string Found() => $"{Describe(series, row)} is {ExpressionText.Number(value)}";

        if (NoiseOf(series) == NoiseKind.LogNormal && value <= 0)
        {
            throw new InputException(
                Objective.Loss.Kind == LossKind.Likelihood
                    ? $"{Found()}, but lognormal noise allows only values above zero. Leave it blank, or choose another noise model."
                    : $"{Found()}, but a logarithm needs a value above zero. Leave it blank, or choose another loss."
            );
        }

        if (NoiseOf(series).IsCount() && value < 0)
            throw new InputException(
                $"{Found()}, but a count cannot be negative. Leave it blank, or choose another noise model."
            );
    }

    private string Describe(int series, int row) =>
        $"{(Objective.Loss.IsOnIncrements ? "The rise in " : "")}'{Objective.Observables[series].Name}' at t = {ExpressionText.Number(Data.Times[row])}";
}
