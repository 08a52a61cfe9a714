using System.Globalization;
using Epident.Models;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary>How the data scatter about a fit, beside how its noise model says that they should.</summary>
internal sealed class Scatter
{
    // At this dispersion a 95% interval holds the truth only 89% of the time.
    private const double NotableDispersion = 1.5;
    private const double FalseAlarms = 0.001;

    // Of a series' variance. A level series leaves all of it unexplained under the best of models, but never several times that.
    private const double PoorShare = 0.25;
    private const double MissedShare = 4;

    private readonly string remedy;

    public Scatter(FitProblem problem, double[] point, Observations fitted, CancellationToken cancellation)
    {
        var observables = problem.Objective.Observables;
        bool hasOwnNoise = problem.Objective.Loss.Kind == LossKind.Likelihood;
        double[][] arguments = problem.NoiseArgumentsAt(point, cancellation);
        double[][] Blank() => [.. observables.Select(_ => fitted.Times.Select(_ => double.NaN).ToArray())];
        double[][] residuals = Blank();
        double[][] deviations = Blank();
        var pairs = problem.Pairs([.. observables.Select(observable => fitted[observable.Name])]).ToList();
        foreach (var (series, row, y, mean) in pairs)
        {
            var noise = problem.NoiseOf(series).Meaning();
            residuals[series][row] = noise.Residual(y, mean, arguments[series][row]);
            deviations[series][row] = noise.Deviation(mean, arguments[series][row]);
        }

        var squares = residuals
            .SelectMany(series => series)
            .Where(double.IsFinite)
            .Select(residual => residual * residual)
            .ToList();
        int freedom = squares.Count - problem.Objective.Fitted.Length;
        double dispersion = freedom > 0 ? squares.Sum() / freedom : double.NaN;

        // A sum of squares has no noise level but the one that its residuals show.
        double unit = hasOwnNoise || !(dispersion > 0) ? 1 : Math.Sqrt(dispersion);
        Residuals = new Observations(
            [.. fitted.Times],
            observables.Zip(residuals, (observable, series) =>
                KeyValuePair.Create(observable.Name, Array.ConvertAll(series, value => value / unit))
            )
        );
        Deviations = Array.ConvertAll(deviations, series => Array.ConvertAll(series, value => value * unit));
        Dispersion = hasOwnNoise ? dispersion : double.NaN;

        // One stray count where the mean is tiny can make the sum as large as it likes, so the test leaves the largest out.
        IsTooWide =
            Dispersion > NotableDispersion && 1 - ChiSquared.CDF(freedom, squares.Sum() - squares.Max()) < FalseAlarms;
        var mostRigid = observables.FirstOrDefault(
            observable => observable.Noise is NoiseKind.Poisson or NoiseKind.Binomial,
            observables[0]
        );
        remedy = mostRigid.Noise.Meaning().WiderNoise;
        var unexplained = pairs
            .GroupBy(pair => pair.Series)
            .ToDictionary(series => observables[series.Key].Name, Unexplained);
        Missed = [.. unexplained.Where(series => series.Value > MissedShare).Select(series => series.Key)];
        ExplainsLittle = unexplained.Values.Any(share => share > PoorShare);
    }

    public Observations Residuals { get; }

    /// <summary>The noise's standard deviation, for each series and row.</summary>
    public double[][] Deviations { get; }

    public double Dispersion { get; }

    public bool IsTooWide { get; }

    /// <summary>The series that the fit misses altogether: a level line would lie far closer to them.</summary>
    public IReadOnlyList<string> Missed { get; }

    public bool ExplainsLittle { get; }

    public IEnumerable<string> Warnings()
    {
        if (IsTooWide)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The data are overdispersed: their variance about the fit is {Dispersion:0.#} times what the noise model allows, so intervals will be too narrow. "
            )
                + remedy
                + ", and look for a pattern in the residuals.";
        }
    }

    /// <summary>The squares about the fit, as a share of those about the data's own average.</summary>
    private static double Unexplained(IEnumerable<(int Series, int Row, double Value, double Mean)> series)
    {
        // A few points can lie close to their own average by chance.
        const int FewestPoints = 6;

        var points = series.ToList();
        double average = points.Average(point => point.Value);
        double aboutLevel = points.Sum(point => Math.Pow(point.Value - average, 2));
        double aboutFit = points.Sum(point => Math.Pow(point.Value - point.Mean, 2));
        return points.Count >= FewestPoints && aboutLevel > 0 ? aboutFit / aboutLevel : 0;
    }
}
