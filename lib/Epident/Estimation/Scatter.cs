using System.Globalization;
using Epident.Models;
using MathNet.Numerics.Distributions;

namespace Epident.Estimation;

/// <summary>How the data scatter about a fit, beside how its noise model says that they should.</summary>
internal sealed class Scatter
{
    private const double NotableDispersion = 1.5,
        FalseAlarms = 0.001;

    private readonly bool hasPoisson;

    public Scatter(FitProblem problem, Model model, Observations fitted)
    {
        var (observables, loss) = (problem.Objective.Observables, problem.Objective.Loss);
        bool hasOwnNoise = loss.Kind == LossKind.Likelihood;
        double[] arguments =
        [
            .. observables.Select(observable =>
                hasOwnNoise ? observable.NoiseArgument?.Evaluate(name => model[name]) ?? 1 : 1
            ),
        ];
        double[][] residuals = [.. observables.Select(_ => fitted.Times.Select(_ => double.NaN).ToArray())];
        foreach (
            var (series, row, y, mean) in problem.Pairs([.. observables.Select(observable => fitted[observable.Name])])
        )
            residuals[series][row] = Pearson(problem.NoiseOf(series), y, mean, arguments[series]);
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
        Dispersion = hasOwnNoise ? dispersion : double.NaN;

        // One stray count where the mean is tiny can make the sum as large as it likes, so the test leaves the largest out.
        IsTooWide =
            Dispersion > NotableDispersion && 1 - ChiSquared.CDF(freedom, squares.Sum() - squares.Max()) < FalseAlarms;
        hasPoisson = observables.Any(observable => observable.Noise == NoiseKind.Poisson);
    }

    public Observations Residuals { get; }

    public double Dispersion { get; }

    public bool IsTooWide { get; }

    public IEnumerable<string> Warnings()
    {
        if (IsTooWide)
        {
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The data are overdispersed: their variance about the fit is {Dispersion:0.#} times what the noise model allows, so intervals will be too narrow. "
            )
                + (hasPoisson ? "Try negbin(k) in place of poisson" : "Make the noise model's argument an unknown")
                + ", and look for a pattern in the residuals.";
        }
    }

    private static double Pearson(NoiseKind noise, double y, double mean, double argument) =>
        y == 0 && mean <= 0 && noise is not (NoiseKind.None or NoiseKind.Normal)
            ? 0
            : noise switch
            {
                NoiseKind.Poisson => (y - mean) / Math.Sqrt(mean),
                NoiseKind.NegativeBinomial => (y - mean) / Math.Sqrt(mean + (mean * mean / argument)),
                NoiseKind.Relative => (y - mean) / (argument * Math.Abs(mean)),
                NoiseKind.LogNormal => Math.Log(y / mean) / argument,
                _ => (y - mean) / argument,
            };
}
