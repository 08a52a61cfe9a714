using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;

namespace Epident.Identifiability;

/// <summary>The Fisher information of a study as it is, and as it would be with more data or fewer unknowns.</summary>
internal sealed class StudyDesign
{
    public const double StateNoise = 0.1,
        StateFloor = 0.01;

    private readonly Model model;
    private readonly FitProblem problem;
    private readonly double[] point;
    private readonly Dictionary<string, double[]> slopes;
    private readonly Dictionary<string, double> sizes;
    private readonly double quantile,
        dispersion;

    /// <param name="fit">Gives the times, the gaps in the data and, if the model has no noise, the size of the errors.</param>
    /// <param name="values">The model at the values to work from.</param>
    /// <param name="names">The quantities of interest.</param>
    /// <param name="yardsticks">What their precision is a share of.</param>
    /// <param name="level">The level of the intervals.</param>
    /// <param name="control">Cancellation.</param>
    public StudyDesign(
        FitResult fit,
        Model values,
        IReadOnlyList<string> names,
        Yardsticks yardsticks,
        double level,
        RunControl control
    )
    {
        model = fit.Loss.IsLogDensity
            ? values
            : Model.Edited(
                ObservableEdits.SetNoise(values, _ =>
                    $"normal({ExpressionText.Number(Math.Max(Math.Sqrt(fit.LossValue / Cutoff.SpareData(fit.Problem)), 1e-150))})"
                )
            );
        problem = new FitProblem(model, fit.Data, Loss.Likelihood, Curvature.Exact);
        point = [.. problem.Objective.Unknowns.Select(unknown => model[unknown.Name])];
        quantile = Levels.NormalReach(level);
        dispersion = fit.IsOverdispersed ? fit.Dispersion : 1;
        slopes = names
            .Zip(new QuantitySet(problem, Quantity.Read(names, problem), null).At([point], control.Cancellation)[0])
            .ToDictionary();
        sizes = names.ToDictionary(name => name, name => yardsticks.Of(name, Value(name)));
        Present = Information(Times, control);
    }

    public IReadOnlyList<double> Times => problem.Data.Times;

    public IReadOnlyList<string> Unknowns => [.. problem.Objective.Unknowns.Select(unknown => unknown.Name)];

    /// <summary>The lower triangle of the information in the data as they are, if the noise model is right.</summary>
    public double[] Present { get; }

    /// <summary>Whether an observable is growth over a fixed window longer than this, so that closer observations would count it twice.</summary>
    public bool WouldOverlap(double spacing) =>
        problem.Objective.System.Variables.Increases.Exists(increase =>
            increase[1].Evaluate(name => model[name]) > spacing * (1 + 1e-9)
        );

    public double Value(string name) => slopes[name][0];

    public double Yardstick(string name) => sizes[name];

    public double StandardError(string name) => Math.Sqrt(Variances(Present, [slopes[name][1..]])[0]);

    /// <summary>The unknown whose estimate is most closely tied to this quantity's. Null if there is none, or either is not determined.</summary>
    public (string Name, double Value)? StrongestCorrelation(string name)
    {
        double[] Unit(double[] gradient) =>
            Math.Sqrt(Variances(Present, [gradient])[0]) is var error
                ? Array.ConvertAll(gradient, slope => slope / error)
                : [];
        double[] own = Unit(slopes[name][1..]);
        var correlations =
            from other in Unknowns
            where
                other != name
                && StandardError(name) is > 0 and < double.PositiveInfinity
                && double.IsFinite(StandardError(other))
            select (
                Name: other,
                Value: Math.Clamp(
                    (
                        Variances(
                            Present,
                            [
                                [.. own.Zip(Unit(slopes[other][1..]), (a, b) => a + b)],
                            ]
                        )[0] / 2
                    ) - 1,
                    -1,
                    1
                )
            );
        return correlations.OrderByDescending(pair => Math.Abs(pair.Value)).Cast<(string, double)?>().FirstOrDefault();
    }

    /// <summary>Half of each quantity's interval as a share of its yardstick, widened for overdispersion, with some unknowns taken as known.</summary>
    public double[] Margins(double[] information, IReadOnlyList<string> names, params IReadOnlyList<string> known)
    {
        bool[] held = [.. Unknowns.Select(known.Contains)];
        double[] rest =
        [
            .. Pairs()
                .Select(
                    (pair, cell) =>
                        held[pair.Row] || held[pair.Column]
                            ? (pair.Row == pair.Column ? 1 : 0)
                            : information[cell] / dispersion
                ),
        ];
        double[] variances = Variances(
            rest,
            names.Select(name => slopes[name][1..].Select((slope, i) => held[i] ? 0 : slope).ToArray())
        );
        return
        [
            .. names.Zip(variances, (name, variance) =>
                variance == 0 ? 0 : quantile * Math.Sqrt(variance) / Yardstick(name)
            ),
        ];
    }

    /// <summary>The information at these times. Those of the data keep their gaps.</summary>
    public double[] Information(IReadOnlyList<double> times, RunControl control)
    {
        times = ReportTimes.Like(Times, times);
        using var job = new Job("Fisher information", 1, control);
        var observables = problem.Objective.Observables;
        var rows = Times.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        double[][] means =
        [
            .. Evaluate([.. observables.Select(observable => observable.Mean)], [], times, job.Cancellation)
                .Select(
                    (series, index) =>
                        series
                            .Zip(times, (mean, time) =>
                                rows.TryGetValue(time, out int row) && double.IsNaN(problem.Series[index][row])
                                    ? double.NaN
                                    : mean
                            )
                            .ToArray()
                ),
        ];
        var objective = new Objective(model, observables, times, Loss.Likelihood, Curvature.Exact, hasMissing: true);
        double[] information = PointSums.At(objective, means, 1, _ => point, job)[0][(1 + point.Length)..];
        return Array.TrueForAll(information, double.IsFinite)
            ? information
            : throw new InputException("The Fisher information is not finite at these values.");
    }

    /// <summary>For each hidden state, the information if it were measured too, at the same times.</summary>
    public IEnumerable<(string State, double[] Information)> WithEachState(RunControl control)
    {
        var definition = model.Definition;
        var measured = Traversal.Names(problem.Objective.Observables.Select(observable => observable.Mean)).ToHashSet();
        var unvalued = definition
            .Inputs.Where((_, input) => double.IsNaN(problem.Objective.Inputs[input]))
            .Concat(problem.Objective.Unseen)
            .ToHashSet();
        var graph = new ExpressionGraph();
        Expr[] hidden =
        [
            .. model
                .States.Except(measured)
                .Select(graph.Symbol)
                .Where(state => !definition.Influences([state]).Overlaps(unvalued)),
        ];
        if (hidden.Length == 0)
            yield break;
        foreach (
            var (state, curves) in hidden.Zip(
                Evaluate(hidden, problem.Objective.Fitted, Times, control.Cancellation).Chunk(point.Length + 1)
            )
        )
        {
            double floor = StateFloor * curves[0].Max(Math.Abs);
            double[] weights = Array.ConvertAll(curves[0], value =>
                floor > 0 ? dispersion / Math.Pow(Math.Max(StateNoise * Math.Abs(value), floor), 2) : 0
            );
            yield return (
                state.Name,
                [
                    .. Pairs()
                        .Select(
                            (pair, cell) =>
                                Present[cell]
                                + weights
                                    .Select(
                                        (weight, row) =>
                                            weight * curves[pair.Row + 1][row] * curves[pair.Column + 1][row]
                                    )
                                    .Sum()
                        ),
                ]
            );
        }
    }

    private double[][] Evaluate(
        Expr[] outputs,
        int[] varied,
        IReadOnlyList<double> times,
        CancellationToken cancellation
    ) =>
        Simulator.Evaluate(
            new OdeSystem(model.Definition, outputs, varied),
            outputs,
            problem.Objective.Inputs,
            times,
            cancellation
        );

    private IEnumerable<(int Row, int Column)> Pairs() =>
        Enumerable
            .Range(0, point.Length)
            .SelectMany(row => Enumerable.Range(0, row + 1).Select(column => (row, column)));

    private double[] Variances(double[] information, IEnumerable<double[]> gradients) =>
        Covariance.Variances(information, point.Length, gradients);
}
