using System.Globalization;
using Epident.Estimation;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The best of a fit's searches.</summary>
public sealed class FitResult
{
    internal FitResult(FitProblem problem, MultiStart search, Job job)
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

        // Twins fit equally well, and the one reached from the model's own values is the one that its author means.
        double lowest = table.Losses.Where(double.IsFinite).Min();
        int best =
            table.Stops[0] == StopReason.Converged && table.Losses[0] - lowest <= 1e-7 * Math.Abs(lowest)
                ? 0
                : Array.IndexOf(table.Losses, lowest);
        double[] point = [.. table.Values.Select(column => column[best])];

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
        Estimates = new OrderedDictionary<string, double>(
            table.Named(problem.Model.Definition).Select(pair => KeyValuePair.Create(pair.Key, pair.Value[best]))
        );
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
        Runaways = [.. FindRunaways(point, job)];
        FailedSolves = search.Failures.Counts;
        Optima = Optimum.Group(Searches, Searches[best], unknowns, Loss);
        var scatter = new Scatter(problem, Model, Fitted);
        (Residuals, Dispersion) = (scatter.Residuals, scatter.Dispersion);
        (IsOverdispersed, NoiseWarnings) = (scatter.IsTooWide, [.. scatter.Warnings()]);
        Warnings =
        [
            .. Data.Warnings,
            .. problem.Objective.Warnings(),
            .. OwnWarnings(),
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

    /// <summary>The warnings that hold for every interval, however it is found.</summary>
    internal IReadOnlyList<string> NoiseWarnings { get; }

    internal bool IsOverdispersed { get; }

    /// <summary>The unknowns whose estimates are large only because the search had to stop somewhere.</summary>
    internal IReadOnlyList<string> Runaways { get; }

    /// <summary>The estimates of the fitted unknowns, in the objective's order.</summary>
    internal double[] Point => [.. Optima[0].Point.Values.Values];

    internal string Summary =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{(Loss.Kind == LossKind.Mape ? "The" : FormattableString.Invariant($"Log-likelihood {LogLikelihood:F4}, AIC {Aic:F2}{(Loss == Loss.Likelihood ? "" : ",")}"))}"
                + $"{(Loss == Loss.Likelihood ? "" : FormattableString.Invariant($" {Loss}{(Loss.Kind == LossKind.Mape ? " is" : "")} {LossValue:G6}"))}. "
                + $"Stop: {Stop}. {Optima[0].Searches} of {Searches.Count} starts reached this fit."
        );

    /// <summary>The estimate of an unknown or a derived quantity.</summary>
    public double this[string name] => Estimates.Named(name, "unknown or derived quantity");

    /// <summary>A row for each estimate.</summary>
    public DataFrame ToDataFrame() =>
        new(
            Columns.Of("name", Estimates.Keys),
            Columns.Of("estimate", Estimates.Values),
            Columns.Of("at bound", Estimates.Keys.Select(AtBounds.Contains))
        );

    private IEnumerable<string> FindRunaways(double[] point, Job job) =>
        Problem
            .Objective.Unknowns.Where(
                (unknown, i) =>
                    double.IsInfinity(unknown.Upper)
                    && point[i] > 1000 * (unknown.Value ?? 1)
                    && Optimum.SameLoss(
                        Problem.WholeLoss(
                            PointSums.At(Problem, [.. point[..i], 100 * point[i], .. point[(i + 1)..]], job)[0]
                        ),
                        LossValue,
                        Loss
                    )
            )
            .Select(unknown => unknown.Name);

    private IEnumerable<string> OwnWarnings()
    {
        if (Problem.Points.Count < Problem.Objective.Fitted.Length)
            yield return $"There are {Problem.Objective.Fitted.Length} unknowns but only {Problem.Points.Count} data point{(Problem.Points.Count == 1 ? "" : "s")}, so many other values fit as well as these.";
        if (Problem.IsAllZero)
            yield return "Every value in the data is zero, so any values that keep the model near zero fit as well as these. Check the column and the rows chosen.";
        foreach (
            var (series, _, _) in Problem.Points.Where(point =>
                point.Value != 0
                && Problem.IsIncreaseAtZero(point.Series, point.Row)
                && Fitted[Fitted.Names[point.Series]][0] == 0
            )
        )
            yield return $"No fit can match '{Problem.Objective.Observables[series].Name}' at t = 0. {FitProblem.IncreaseAtZero}";
        if (Stop != StopReason.Converged)
            yield return $"The best search did not converge ({Stop}). Try more starts, closer values or tighter bounds.";
        if (Runaways.Count > 0)
            yield return $"No finite optimum: any larger {string.Join(" or ", Runaways)} fits as well, so that estimate means only \"very large\". Give it an upper bound, or simplify the model.";
        else if (Optima[0].IsRidge)
            yield return "Searches ended at many different values with the same loss, so these estimates are one choice among many.";
        else if (
            Optima is [_, var second, ..]
            && second.Point.Stop == StopReason.Converged
            && Optimum.SameLoss(second.Point.Loss, LossValue, Loss)
        )
            yield return $"Other values fit equally well: {second.Point}.";
        if (AtBounds.Count > 0)
            yield return $"On a bound: {string.Join(", ", AtBounds)}. The data would go further.";
    }
}
