using Epident.Estimation;
using MathNet.Numerics.Statistics;

namespace Epident.Identifiability;

/// <summary>The ways in which the errors are not what the noise model says. Each makes intervals untrue.</summary>
internal sealed class NoiseFaults
{
    // The normal deviates that chance passes once in a thousand times, on one side and on either.
    private const double BeyondChance = 3.1;
    private const double BeyondChanceEitherWay = 3.3;

    // Neighbouring errors that are correlated this much make intervals a third too narrow.
    private const double Streaky = 0.4;

    // Between the largest third of the values and the smallest. Milder unevenness costs an interval little.
    private const double Uneven = 2;

    // Below this mean, whole numbers make the residuals lopsided under the right noise model too.
    private const double LeastSmoothCount = 5;

    // Data made without noise leave only the solver's error, whose pattern means nothing.
    private const double SolverError = 1e-5;

    private NoiseFaults() { }

    public static NoiseFaults None { get; } = new();

    /// <summary>How many times the noise model's variance the data have, if that is too many.</summary>
    public double? Overdispersion { get; private init; }

    /// <summary>Running totals that are treated as independent values.</summary>
    public IReadOnlyList<string> Totals { get; private init; } = [];

    /// <summary>Series whose errors run in streaks.</summary>
    public IReadOnlyList<string> Streaks { get; private init; } = [];

    /// <summary>Series whose errors grow faster with the value than the noise model says.</summary>
    public IReadOnlyList<string> WiderWhenLarge { get; private init; } = [];

    /// <summary>Series whose errors grow more slowly.</summary>
    public IReadOnlyList<string> WiderWhenSmall { get; private init; } = [];

    /// <summary>All the faults as a clause, or null if there are none.</summary>
    public string? Description => Clauses().ToList() is [_, ..] clauses ? string.Join(", and ", clauses) : null;

    public static NoiseFaults Of(FitResult fit, CheckOptions options)
    {
        var noisy = fit.Residuals.Names.Where(name => HasNoise(fit, name)).ToList();
        var trends = noisy.ToLookup(name => TrendInScatter(fit, name));
        return new()
        {
            Overdispersion = fit.IsOverdispersed ? fit.Dispersion : null,
            Totals = [.. fit.Totals.Except(options.Independent)],
            Streaks = [.. noisy.Where(name => RunsInStreaks(fit.Residuals[name]))],
            WiderWhenLarge = [.. trends[1]],
            WiderWhenSmall = [.. trends[-1]],
        };
    }

    /// <summary>A plan's data are made with its own noise model, so only the model can show that they would be totals.</summary>
    public static NoiseFaults OfPlan(FitResult fit, CheckOptions options, CancellationToken cancellation)
    {
        var totals = fit.Problem.Objective.Observables.Where(observable =>
            RunningTotals.Accumulates(fit.Problem, observable, fit.Point, cancellation)
        );
        return new() { Totals = [.. totals.Select(observable => observable.Name).Except(options.Independent)] };
    }

    private IEnumerable<string> Clauses()
    {
        if (Totals.Count > 0)
            yield return $"{Words.List(Totals)} {(Totals.Count == 1 ? "looks like a running total" : "look like running totals")}, whose errors are not independent";
        if (Overdispersion is { } dispersion)
            yield return $"the data vary {Words.Number(Math.Round(dispersion, 1))} times as much as it allows";
        if (Streaks.Count > 0)
            yield return $"the errors in {Words.List(Streaks)} run in streaks";
        if (WiderWhenLarge.Count > 0)
            yield return $"the errors in {Words.List(WiderWhenLarge)} grow faster with the value than it says";
        if (WiderWhenSmall.Count > 0)
            yield return $"the errors in {Words.List(WiderWhenSmall)} grow more slowly with the value than it says";
    }

    private static bool HasNoise(FitResult fit, string name)
    {
        var pairs = fit.Data[name].Zip(fit.Fitted[name]).Where(pair => !double.IsNaN(pair.First)).ToList();
        double size = pairs.Select(pair => Math.Abs(pair.First)).DefaultIfEmpty().Max();
        return pairs.Exists(pair => Math.Abs(pair.First - pair.Second) > SolverError * size);
    }

    private static bool RunsInStreaks(IReadOnlyList<double> residuals)
    {
        var present = residuals.Where(double.IsFinite).ToList();
        var products = present.Zip(present.Skip(1), (a, b) => a * b).ToList();
        bool isLarge = products.Sum() > Streaky * present.Sum(residual => residual * residual);
        bool isBeyondChance = products.Sum() > BeyondChance * Math.Sqrt(products.Sum(product => product * product));
        return isLarge && isBeyondChance;
    }

    /// <summary>1 if the residuals clearly widen as the fitted value rises, −1 if they narrow, and otherwise 0.</summary>
    private static int TrendInScatter(FitResult fit, string name)
    {
        bool isCount = fit.Problem.NoiseOf(fit.Data.Names.ToList().IndexOf(name)).IsCount();
        var points = fit.Fitted[name]
            .Zip(fit.Residuals[name], (mean, residual) => (Mean: Math.Abs(mean), Size: Math.Abs(residual)))
            .Where(point => double.IsFinite(point.Size) && (!isCount || point.Mean >= LeastSmoothCount))
            .OrderBy(point => point.Mean)
            .ToList();
        int third = points.Count / 3;
        if (third == 0)
            return 0;

        double rank = Correlation.Spearman(points.Select(point => point.Mean), points.Select(point => point.Size));
        if (!(Math.Abs(rank) * Math.Sqrt(points.Count - 1) > BeyondChanceEitherWay))
            return 0;
        double amongSmall = points.Take(third).Select(point => point.Size).RootMeanSquare();
        double amongLarge = points.TakeLast(third).Select(point => point.Size).RootMeanSquare();
        if (amongLarge > Uneven * amongSmall)
            return 1;
        return amongSmall > Uneven * amongLarge ? -1 : 0;
    }
}
