using System.Globalization;
using Epident.Estimation;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Many plausible sets of values for a model's unknowns: a bootstrap's estimates, or a posterior's draws.</summary>
public abstract class Ensemble
{
    private readonly EstimateTable table;

    private protected Ensemble(FitResult fit, EstimateTable table, double level)
    {
        (Fit, this.table, Level) = (fit, table, level);
        Values = table.Named(fit.Problem.Model.Definition);
    }

    /// <summary>The fit that it started from.</summary>
    public FitResult Fit { get; }

    /// <summary>The number of sets.</summary>
    public int Count => table.Count;

    /// <summary>The share of the sets that each interval holds.</summary>
    public double Level { get; }

    /// <summary>The unknowns, then the derived quantities.</summary>
    public IReadOnlyList<string> Names => Values.Keys;

    /// <summary>Each quantity's interval: between percentiles for a bootstrap, and around the highest density for a posterior. NaN where there is no estimate.</summary>
    public abstract IReadOnlyDictionary<string, Interval> Intervals { get; }

    /// <summary>What to know before trusting the intervals.</summary>
    public abstract IReadOnlyList<string> Warnings { get; }

    /// <summary>A few words that must go with every picture of the result, or nothing.</summary>
    internal virtual string Caveat => "";

    /// <summary>The quantities that have values to show.</summary>
    internal IEnumerable<string> Estimated => Names.Where(name => Array.Exists(Values[name], double.IsFinite));

    internal string LevelInWords => Percent(Level);

    private protected OrderedDictionary<string, double[]> Values { get; }

    /// <summary>One quantity in every set, with NaN where it has no value.</summary>
    public IReadOnlyList<double> this[string name] => Column(name).AsReadOnly();

    /// <summary>The value below which this share of a quantity lies: 0.5 gives the median.</summary>
    public double Quantile(string name, double share) =>
        share is >= 0 and <= 1
            ? Quantile(Sorted(name), share)
            : throw new InputException(
                $"A quantile's share must be between 0 and 1, not {ExpressionText.Number(share)}."
            );

    /// <summary>The correlation between two quantities across the sets.</summary>
    public double Correlation(string first, string second)
    {
        var pairs = Column(first).Zip(Column(second)).Where(pair => double.IsFinite(pair.First + pair.Second)).ToList();
        return Math.Clamp(
            MathNet.Numerics.Statistics.Correlation.Pearson(
                pairs.Select(pair => pair.First),
                pairs.Select(pair => pair.Second)
            ),
            -1,
            1
        );
    }

    /// <summary>Solves the model for every set, and gives bands for each state and observable. They hold no observation noise.</summary>
    /// <param name="times">When, which may be beyond the data.</param>
    /// <param name="level">The share of the curves within the band at each time. By default, <see cref="Level"/>.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public Prediction Predict(IReadOnlyList<double> times, double? level = null, RunControl? control = null)
    {
        Levels.Check(level ?? Level);
        using var job = new Job("Predicting", Count, control);
        return new Prediction(this, new Trajectories(Fit.Problem, table, times, job), level ?? Level);
    }

    /// <summary>As <see cref="Predict"/>, but the observables' bands are for new data: each set's curve gets that set's noise.</summary>
    /// <param name="times">When, which may be beyond the data.</param>
    /// <param name="level">The share of new data within the band at each time. By default, <see cref="Level"/>.</param>
    /// <param name="seed">Chooses the noise.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    public Prediction PredictData(
        IReadOnlyList<double> times,
        double? level = null,
        int seed = 1,
        RunControl? control = null
    )
    {
        Levels.Check(level ?? Level);
        using var job = new Job("Predicting", Count, control);
        var curves = new Trajectories(Fit.Problem, table, times, job);
        NewData.AddNoise(this, curves, seed, job);
        return new Prediction(this, curves, level ?? Level);
    }

    /// <summary>A loss on the fit's own data, at every set. It need not be the loss that was fitted.</summary>
    public IReadOnlyList<double> Losses(Loss loss, RunControl? control = null)
    {
        ArgumentNullException.ThrowIfNull(loss);
        using var job = new Job("Evaluating the loss", Count, control);
        var problem = Fit.Problem.With(Curvature.None, loss);
        double[][] columns = [.. problem.Objective.Unknowns.Select(unknown => Values[unknown.Name])];
        return PointSums
            .At(
                problem.Objective,
                problem.Series,
                Count,
                row => [.. columns.Select(column => column[row])],
                job,
                (sums, _) => problem.WholeLoss(sums[0])
            )
            .AsReadOnly();
    }

    /// <summary>A row for each quantity.</summary>
    public abstract DataFrame ToDataFrame();

    internal static string Percent(double share) => string.Create(CultureInfo.InvariantCulture, $"{100 * share:G4}%");

    internal static double Quantile(double[] sorted, double share) => Percentiles.Of(sorted, share);

    internal double[] Sorted(string name) => Percentiles.Sorted(Column(name));

    private protected OrderedDictionary<string, T> ByName<T>(Func<string, T> value) =>
        new(Names.Select(name => KeyValuePair.Create(name, value(name))));

    private double[] Column(string name) => Values.Named(name, "unknown or derived quantity");
}
