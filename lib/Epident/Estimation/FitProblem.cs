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
    private Solved? lastMeans;

    public FitProblem(Model model, Observations data, Loss loss, Curvature curvature)
        : this(model, data, loss, curvature, null) { }

    private FitProblem(
        Model model,
        Observations data,
        Loss loss,
        Curvature curvature,
        FitProblem? original,
        bool allowsBlanks = false
    )
    {
        var all = model.RequireObservables();
        ModelData.RequireKnownLabels(model, data);
        var inputs = new InputColumns(model, data);
        Data = data.For(
            model.Observables,
            [
                .. all.Where(observable => loss.Kind == LossKind.Likelihood && observable.Noise.IsCount())
                    .Select(observable => observable.Name),
            ],
            model.HasIncrease,
            perInterval: [.. all.Where(SamplingIntervals.AreUsedBy).Select(observable => observable.Name)],
            inputs.Names
        );
        Model = inputs.Bind(Data.Times, Data);
        InputWarnings = original?.InputWarnings
            ??
            [
                .. Model
                    .Warnings.Where(warning => warning.StartsWith(Names.R0, StringComparison.Ordinal))
                    .Except(model.Warnings),
            ];
        model = Model;
        Observable[] observed = SamplingIntervals.Bind(
            model.Definition.Observables.IntersectBy(Data.Names, observable => observable.Name),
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
            hasMissing: allowsBlanks || Series.Any(series => series.Any(double.IsNaN)),
            sizes
        );
        Mismatches = original?.Mismatches
            ?? [.. ColumnsAsConstants.Warnings(model, data), .. inputs.Doubts(), .. InputsEndingEarly(observed)];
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
        double[][] givenArguments = GivenArguments();
        foreach (var (series, row, value) in compared)
            Check(series, row, value, givenArguments[series][row]);
        constant = Objective.Loss.Variance?.Constant(compared.Count)
            ?? compared.Sum(point => NoiseOf(point.Series).Meaning().Constant(point.Value));
    }

    public Model Model { get; }

    /// <summary>The series that are fitted, on the model's clock.</summary>
    public Observations Data { get; }

    /// <summary>Where the model and the data may not fit together, as with a column that the model takes for one number.</summary>
    public IReadOnlyList<string> Mismatches { get; init; }

    /// <summary>What the model says of its R0 once it has the data's inputs.</summary>
    public IReadOnlyList<string> InputWarnings { get; init; }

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

    /// <summary>The same problem, with an objective that also takes data in which other cells are blank.</summary>
    public FitProblem AllowingBlanks(Curvature curvature) =>
        new(Model, Data, Objective.Loss, curvature, this, allowsBlanks: true);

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
            double[][] arguments = NoiseArgumentsAt(point, cancellation);
            foreach (var (series, row, value, mean) in Pairs(point, cancellation))
            {
                if (!NoiseOf(series).Meaning().Allows(value, mean, arguments[series][row]))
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

    /// <summary>By series and row. The last answer is kept, since a fit's result asks for it twice.</summary>
    public IReadOnlyList<double[]> Means(double[] point, CancellationToken cancellation)
    {
        double[] inputs = InputsAt(point);
        if (lastMeans is { } last && last.Inputs.SequenceEqual(inputs))
            return last.Means;

        Expr[] means = [.. Objective.Observables.Select(observable => observable.Mean)];
        var system = OdeSystem.Shared(Model.Definition, means, []);
        double[][] series = Simulator.Evaluate(system, means, inputs, Data.Times, cancellation);
        lastMeans = new Solved(inputs, series);
        return series;
    }

    /// <summary>The noise's argument by series and row, or 1 if the loss is no likelihood.</summary>
    public double[][] NoiseArgumentsAt(double[] point, CancellationToken cancellation) =>
        NoiseArgumentsIf(_ => true, InputsAt(point), cancellation);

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

    private IEnumerable<string> InputsEndingEarly(Observable[] observed)
    {
        double LastTime(IReadOnlyList<double> series) =>
            Data.Times.Where((_, row) => !double.IsNaN(series[row])).LastOrDefault();
        var byLastTime = observed.Zip(Series).GroupBy(pair => LastTime(pair.Second), pair => pair.First.Mean);
        return byLastTime.SelectMany(means => Model.Definition.BeyondForcings(means, means.Key)).Distinct();
    }

    private double[][] NoiseArgumentsIf(Func<Expr, bool> isWanted, double[] inputs, CancellationToken cancellation)
    {
        var notKnown = new ExpressionGraph().Constant(double.NaN);
        Expr? Wanted(Expr? argument) =>
            argument is null || Objective.Loss.Kind != LossKind.Likelihood ? null
            : isWanted(argument) ? argument
            : notKnown;
        var observables = Objective.Observables.Select(one => one with { NoiseArgument = Wanted(one.NoiseArgument) });
        return new NoiseArguments(Model.Definition, [.. observables]).At(inputs, Data.Times, cancellation);
    }

    /// <summary>The arguments that constants and inputs decide, with NaN for the rest.</summary>
    private double[][] GivenArguments() =>
        NoiseArgumentsIf(
            argument => Traversal.Names(argument).All(name => name == Names.Time || Model.Scope.IsGiven(name)),
            Objective.Inputs,
            CancellationToken.None
        );

    private void Check(int series, int row, double value, double argument)
    {
        var noise = NoiseOf(series).Meaning();
        if (noise.Refusal(value, argument) is { } refusal)
        {
            string reason =
                Objective.Loss.Kind == LossKind.Likelihood
                    ? refusal
                    : "a logarithm needs a value above zero. Leave it blank, or choose another loss.";
            throw new InputException($"{Describe(series, row)} is {ExpressionText.Number(value)}, but {reason}");
        }

        if (!double.IsNaN(argument) && !noise.AllowsArgument(argument))
            throw new InputException(
                $"{Describe(series, row)} has noise with the argument {ExpressionText.Number(argument)}. That must be a number above zero."
            );
    }

    private string Describe(int series, int row) =>
        $"{(Objective.Loss.IsOnIncrements ? "The rise in " : "")}'{Objective.Observables[series].Name}' at t = {ExpressionText.Number(Data.Times[row])}";

    private sealed record Solved(double[] Inputs, double[][] Means);
}
