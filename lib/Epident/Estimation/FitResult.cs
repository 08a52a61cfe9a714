using System.Globalization;
using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The best of a fit's searches.</summary>
public sealed partial class FitResult
{
    internal FitResult(FitProblem problem, MultiStart search, long? secondOpinionSeed, Job job)
    {
        var cancellation = job.Cancellation;
        var table = search.Table;
        var unknowns = problem.Objective.Unknowns;
        FitPoint Named(IEnumerable<double> values, double loss, StopReason? stop) =>
            new(
                new OrderedDictionary<string, double>(
                    unknowns.Select(unknown => unknown.Name).Zip(values, KeyValuePair.Create)
                ),
                problem.WholeLoss(loss),
                stop
            );

        int best = table.Best();
        double[] point = [.. table.Values.Select(column => column[best])];

        WasStopped = search.WasStopped;
        Pace = search.Pace;
        Settings = search.Settings;
        if (WasStopped && PointSums.At(problem, point, job)[0] is var exact && double.IsFinite(exact))
            table.Losses[best] = exact;

        Problem = problem;
        Searches =
        [
            .. Enumerable
                .Range(0, table.Count)
                .Select(start =>
                    Named(table.Values.Select(column => column[start]), table.Losses[start], table.Stops[start])
                ),
        ];
        Path =
        [
            .. search
                .Paths[best]
                .Select(
                    (step, i) =>
                        Named(step.Point, step.Loss, i == search.Paths[best].Count - 1 ? table.Stops[best] : null)
                ),
        ];
        Model = unknowns.Count == 0 ? problem.Model : problem.Model.With(Searches[best].Values);
        var estimates = new OrderedDictionary<string, double>(
            table.Named(problem.Model.Definition).Select(pair => KeyValuePair.Create(pair.Key, pair.Value[best]))
        );

        // R0's formula can give a number at values where it has no meaning, which the model at those values knows.
        var refused = Model.Derived.Where(name => !double.IsNaN(estimates[name]) && double.IsNaN(Model[name])).ToList();
        refused.ForEach(name => estimates[name] = double.NaN);
        Estimates = estimates;
        (LossValue, Stop) = (Searches[best].Loss, table.Stops[best]);
        LogLikelihood = problem.LogLikelihood(table.Losses[best], point, cancellation);
        Fitted = new Observations(
            [.. Data.Times],
            problem
                .Objective.Observables.Select(observable => observable.Name)
                .Zip(problem.Means(point, cancellation), KeyValuePair.Create)
        );
        AtBounds =
        [
            .. unknowns.Where((unknown, i) => new Axis(unknown).Touches(point[i])).Select(unknown => unknown.Name),
        ];
        Runaways = WasStopped ? [] : Estimation.Runaways.Find(problem, point, table.Losses[best], job);
        FailedSolves = search.Failures.Counts;
        Optima = Optimum.Group(Searches, Searches[best], problem);
        var scatter = new Scatter(problem, point, Fitted, cancellation);
        Residuals = scatter.Residuals;
        Dispersion = scatter.Dispersion;
        IsOverdispersed = scatter.IsTooWide;
        Totals = RunningTotals.InData(problem, point, Fitted, scatter, cancellation);
        NoiseWarnings = [.. Totals.Select(RunningTotals.Warning), .. scatter.Warnings()];

        string? betterFit = null;
        if (secondOpinionSeed is { } seed && !WasStopped && unknowns.Count > 0 && LooksAstray(scatter))
            betterFit = SecondOpinion.On(problem, table.Losses[best], seed, job);
        List<string> atEstimates = [.. Model.Warnings.Where(IsAboutR0).Except(problem.Model.Warnings)];
        List<string> ownDoubts =
        [
            .. problem.Mismatches,
            .. NegativeCompartments.Warnings(Model.Definition, problem.InputsAt(point), Data.Times, cancellation),
            .. FitWarnings.Doubts(this, scatter, betterFit),
        ];
        Doubts = [.. Data.Doubts, .. ownDoubts, .. refused.Count > 0 ? atEstimates : []];
        Warnings =
        [
            .. Data.Warnings,
            .. problem.Objective.Warnings(),
            .. ownDoubts,
            .. problem.InputWarnings,
            .. atEstimates,
            .. FitWarnings.Ambiguities(this),
            .. NoiseWarnings,
            .. search.Failures.Warnings(),
        ];
    }

    /// <summary>The model, with the estimates as its values.</summary>
    public Model Model { get; }

    /// <summary>The series that were fitted, on the model's clock.</summary>
    public Observations Data => Problem.Data;

    /// <summary>The model's value for each of <see cref="Data"/>.</summary>
    public Observations Fitted { get; }

    /// <summary>Each unknown and derived quantity. One that nothing observed depends on is NaN.</summary>
    public IReadOnlyDictionary<string, double> Estimates { get; }

    /// <summary>What was minimised.</summary>
    public Loss Loss => Problem.Objective.Loss;

    /// <summary>The loss at the estimates.</summary>
    public double LossValue { get; }

    /// <summary>With all constants. It leaves out priors. After a sum of squares, it is that of normal errors with the SD that fits best. MAPE has none, and gives NaN.</summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion: twice the number of estimates, less twice the log-likelihood. After a sum of squares the SD counts as one estimate.</summary>
    public double Aic =>
        (2 * (Problem.Objective.Fitted.Length + (Loss.Kind == LossKind.Likelihood ? 0 : 1))) - (2 * LogLikelihood);

    /// <summary>Each data point's distance from the model, in standard deviations of its noise (Pearson residuals).</summary>
    public Observations Residuals { get; }

    /// <summary>The sum of squared <see cref="Residuals"/> for each degree of freedom: near 1 if the noise model fits. NaN without a likelihood.</summary>
    public double Dispersion { get; }

    /// <summary>The distinct places where searches ended, best first.</summary>
    public IReadOnlyList<Optimum> Optima { get; }

    /// <summary>Why the best search ended.</summary>
    public StopReason Stop { get; }

    /// <summary>Whether time ran out, or the user stopped the fit, before all its searches had ended.</summary>
    public bool WasStopped { get; }

    /// <summary>The unknowns whose estimates lie on a bound.</summary>
    public IReadOnlyList<string> AtBounds { get; }

    /// <summary>Where each search ended, in the order of their starts.</summary>
    public IReadOnlyList<FitPoint> Searches { get; }

    /// <summary>The best search's start, and each improvement that it made.</summary>
    public IReadOnlyList<FitPoint> Path { get; }

    /// <summary>How many of the points tried could not be solved, by cause. A search steps back from such a point.</summary>
    public IReadOnlyDictionary<SolveFailure, long> FailedSolves { get; }

    /// <summary>What to know before trusting the estimates.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal FitProblem Problem { get; }

    internal SearchSettings Settings { get; }

    /// <inheritdoc cref="MultiStart.Pace"/>
    internal Scouting Pace { get; }

    /// <summary>The warnings that hold for every interval, however it is found.</summary>
    internal IReadOnlyList<string> NoiseWarnings { get; }

    /// <summary>The warnings that put every estimate in question.</summary>
    internal IReadOnlyList<string> Doubts { get; }

    internal bool IsOverdispersed { get; }

    /// <summary>The series that look like running totals, and were fitted as independent values.</summary>
    internal IReadOnlyList<string> Totals { get; }

    /// <summary>The unknowns whose estimates are large only because the search had to stop somewhere.</summary>
    internal IReadOnlyList<string> Runaways { get; }

    /// <summary>The estimates of the fitted unknowns, in the objective's order.</summary>
    internal double[] Point => [.. Optima[0].Point.Values.Values];

    /// <summary>How many searches ended with the best loss, at the estimates or elsewhere.</summary>
    internal int Agreeing => Searches.Count(end => Problem.SameLoss(end.Loss, LossValue));

    internal string Summary =>
        $"{Scores()}. Stop: {Stop}. {Agreeing} of {Searches.Count} starts reached this {(Agreeing > Optima[0].Searches ? "loss, some at other values" : "fit")}.";

    /// <summary>The estimate of an unknown or a derived quantity.</summary>
    public double this[string name] => Estimates.Named(name, "unknown or derived quantity");

    /// <summary>A row for each estimate.</summary>
    public DataFrame ToDataFrame() =>
        new DataFrame(
            Columns.Of("name", Estimates.Keys),
            Columns.Of("estimate", Estimates.Values),
            Columns.Of("at bound", Estimates.Keys.Select(AtBounds.Contains))
        ).WithGroups(Model.Definition.Groups, "name");

    // Likelihoods are compared by their differences, so they keep their decimals however large they are.
    private string Scores()
    {
        if (Loss.Kind == LossKind.Mape)
            return $"The {Loss} is {Words.Number(LossValue, 6)}";
        string likelihood = string.Create(
            CultureInfo.InvariantCulture,
            $"Log-likelihood {LogLikelihood:F4}, AIC {Aic:F2}"
        );
        return Loss == Loss.Likelihood ? likelihood : $"{likelihood}, {Loss} {Words.Number(LossValue, 6)}";
    }

    private static bool IsAboutR0(string warning) =>
        Names.Stem(warning).StartsWith($"{Names.R0} ", StringComparison.Ordinal);

    private bool LooksAstray(Scatter scatter) =>
        scatter.ExplainsLittle
        || scatter.IsTooWide
        || AtBounds.Count + Runaways.Count > 0
        || Problem.Objective.Unknowns.Any(unknown => unknown.Value is not null && unknown.IsFarFromNatural);
}
