using Epident.Estimation;
using Epident.Models;
using Epident.Solvers;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Where a fit expects its data to lie.</summary>
public static class NoiseBands
{
    // About as many points as make a curve look smooth.
    private const int SmoothPoints = 200;

    // Beyond this, a Poisson count is normal, and a negative binomial's k makes it Poisson, to the width of a line.
    private const double Large = 1e6;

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
        var curves = FineCurves(fit, job.Cancellation);

        IEnumerable<double> Edge(double share) =>
            observables.SelectMany(
                (_, series) =>
                {
                    double argument = noise?[series].NoiseArgument?.Evaluate(name => fit.Model[name]) ?? 1;
                    var kind = noise?[series].Noise ?? NoiseKind.None;
                    return curves.Values.Select(means => Quantile(kind, means[series], argument, share));
                }
            );
        return new(
            Columns.Of("t", observables.SelectMany(_ => curves.Keys)),
            Columns.Of("series", observables.SelectMany(observable => curves.Select(_ => observable.Name))),
            Columns.Of("mean", observables.SelectMany((_, series) => curves.Values.Select(means => means[series]))),
            Columns.Of("low", Edge((1 - level) / 2)),
            Columns.Of("high", Edge((1 + level) / 2))
        );
    }

    internal static double Quantile(NoiseKind kind, double mean, double argument, double share)
    {
        double z = Normal.InvCDF(0, 1, share);
        return kind switch
        {
            _ when !double.IsFinite(mean) => double.NaN,
            NoiseKind.Normal => mean + (z * argument),
            NoiseKind.Relative => mean + (z * argument * Math.Abs(mean)),
            NoiseKind.LogNormal => mean * Math.Exp(z * argument),
            NoiseKind.Poisson => CountQuantile(mean, double.PositiveInfinity, share),
            NoiseKind.NegativeBinomial => CountQuantile(mean, argument, share),
            _ => double.NaN,
        };
    }

    /// <summary>The smallest count whose cumulative probability reaches the share, by bisection.</summary>
    private static double CountQuantile(double mean, double k, double share)
    {
        if (mean <= 0)
            return 0;
        double sd = Math.Sqrt(mean + (mean * mean / k));
        if (mean > Large && k > Large)
            return Math.Round(Normal.InvCDF(mean, sd, share));

        double Cumulative(double count) =>
            k > Large
                ? SpecialFunctions.GammaUpperRegularized(count + 1, mean)
                : SpecialFunctions.BetaRegularized(k, count + 1, k / (k + mean));

        // Chebyshev's inequality gives the upper end. Above 2^53, whole numbers have no halfway point.
        double below = -1;
        double enough = Math.Ceiling(mean + (sd / Math.Sqrt(1 - share)));
        while (enough - below > Math.Max(1, 1e-12 * enough))
        {
            double middle = Math.Floor((below + enough) / 2);
            if (Cumulative(middle) >= share)
                enough = middle;
            else
                below = middle;
        }

        return enough;
    }

    private static Observable[]? NoiseIfKnown(FitResult fit, CancellationToken cancellation)
    {
        bool hasResiduals = fit.Problem.Points.Count > fit.Problem.Objective.Fitted.Length;
        bool isMeasured = hasResiduals && fit.Loss.Kind != LossKind.LogGrowth;
        if (fit.Loss.IsOnIncrements || !(FittedNoise.IsTheModels(fit) || isMeasured))
            return null;
        return FittedNoise.Of(fit, onIncrements: false, "", cancellation);
    }

    /// <summary>
    /// Each observable's mean, by time. A count covers the interval since the row before, so a finer grid would make it smaller.
    /// Instead, the data's own grid slides forward, a fraction of its shortest step at a time.
    /// </summary>
    private static SortedDictionary<double, double[]> FineCurves(FitResult fit, CancellationToken cancellation)
    {
        var times = fit.Data.Times;
        var curves = new SortedDictionary<double, double[]>();
        foreach (var (row, time) in times.Index())
            curves[time] = [.. fit.Problem.Objective.Observables.Select(one => fit.Fitted[one.Name][row])];

        // Counts that each cover a window of their own have no value between their times.
        if (times.Count < 3 || times is ReportTimes)
            return curves;

        Expr[] means = [.. fit.Problem.Objective.Observables.Select(observable => observable.Mean)];
        var system = new OdeSystem(fit.Model.Definition, means, []);
        double[] inputs = fit.Model.Definition.InputValues();
        double shortest = times.Zip(times.Skip(1), (before, after) => after - before).Min();
        int slides = (int)Math.Ceiling((double)SmoothPoints / times.Count);
        for (int slide = 1; slide < slides; slide++)
        {
            // The last row is left out, so that nothing is solved beyond the data.
            double[] shifted = [.. times.SkipLast(1).Select(time => time + (shortest * slide / slides))];
            double[][] values = Simulator.Evaluate(system, means, inputs, shifted, cancellation);
            foreach (var (row, time) in shifted.Index())
                curves[time] = [.. values.Select(series => series[row])];
        }

        return curves;
    }
}
