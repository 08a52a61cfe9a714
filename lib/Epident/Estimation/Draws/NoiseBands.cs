using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Where a fit expects its data to lie.</summary>
public static class NoiseBands
{
    // About as many points as make a curve look smooth.
    private const int SmoothPoints = 200;

    /// <summary>
    /// The fitted curves on a fine grid across the data, and the band that should hold this share of the data: the columns t,
    /// series, mean, low and high. It takes the estimates as exact. Where the fit says nothing of the noise, the band is missing.
    /// </summary>
    public static DataFrame NoiseBand(this FitResult fit, double level = 0.95)
    {
        ArgumentNullException.ThrowIfNull(fit);
        Levels.Check(level);
        using var job = new Job("Noise band", 1, null);
        var observables = fit.Problem.Objective.Observables;
        var noise = NoiseIfKnown(fit, job.Cancellation);
        var curves = FineCurves(fit, noise, job.Cancellation);

        IEnumerable<double> Edge(double share) =>
            observables.SelectMany(
                (_, series) =>
                    curves.Values.Select(row =>
                        Quantile(noise?[series].Noise ?? NoiseKind.None, row[series].Mean, row[series].Argument, share)
                    )
            );
        return new DataFrame(
            Columns.Of("t", observables.SelectMany(_ => curves.Keys)),
            Columns.Of("series", observables.SelectMany(observable => curves.Select(_ => observable.Name))),
            Columns.Of("mean", observables.SelectMany((_, series) => curves.Values.Select(row => row[series].Mean))),
            Columns.Of("low", Edge((1 - level) / 2)),
            Columns.Of("high", Edge((1 + level) / 2))
        ).WithGroups(fit.Model.Definition.Groups, "series");
    }

    internal static double Quantile(NoiseKind kind, double mean, double argument, double share) =>
        double.IsFinite(mean) ? kind.Meaning().Quantile(mean, argument, share) : double.NaN;

    private static Observable[]? NoiseIfKnown(FitResult fit, CancellationToken cancellation)
    {
        bool hasResiduals = fit.Problem.Points.Count > fit.Problem.Objective.Fitted.Length;
        bool isMeasured = hasResiduals && fit.Loss.Kind != LossKind.LogGrowth;
        if (fit.Loss.IsOnIncrements || !(FittedNoise.IsTheModels(fit) || isMeasured))
            return null;
        return FittedNoise.Of(fit, onIncrements: false, "", cancellation);
    }

    /// <summary>
    /// Each observable's mean and noise argument, by time. A count covers the interval since the row before, so a finer grid would make it smaller.
    /// Instead, the data's own grid slides forward, a fraction of its shortest step at a time.
    /// </summary>
    private static SortedDictionary<double, (double Mean, double Argument)[]> FineCurves(
        FitResult fit,
        Observable[]? noise,
        CancellationToken cancellation
    )
    {
        var model = fit.Problem.Model.Definition;
        var observables = fit.Problem.Objective.Observables;
        Expr[] means = [.. observables.Select(observable => observable.Mean)];
        var system = new OdeSystem(model, means, []);
        var noiseArguments = new NoiseArguments(
            model,
            noise ?? [.. observables.Select(one => one with { NoiseArgument = null })]
        );
        double[] inputs = fit.Problem.InputsAt(fit.Point);
        var curves = new SortedDictionary<double, (double, double)[]>();
        void Add(IReadOnlyList<double> grid)
        {
            var series = Simulator
                .Evaluate(system, means, inputs, grid, cancellation)
                .Zip(noiseArguments.At(inputs, grid, cancellation))
                .ToList();
            foreach (var (row, time) in grid.Index())
                curves[time] = [.. series.Select(one => (one.First[row], one.Second[row]))];
        }

        var times = fit.Data.Times;
        Add(times);

        // Counts that each cover a window of their own have no value between their times, and nor have those scaled by an input.
        if (times.Count < 3 || times is ReportTimes || system.ReadForcings.Count > 0)
            return curves;

        // The last row is left out, so that nothing is solved beyond the data.
        double shortest = times.Zip(times.Skip(1), (before, after) => after - before).Min();
        int slides = (int)Math.Ceiling((double)SmoothPoints / times.Count);
        for (int slide = 1; slide < slides; slide++)
            Add([.. times.SkipLast(1).Select(time => time + (shortest * slide / slides))]);
        return curves;
    }
}
