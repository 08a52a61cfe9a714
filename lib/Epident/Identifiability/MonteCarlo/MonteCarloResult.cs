using System.Globalization;
using Epident.Estimation;
using Epident.Identifiability;
using Epident.Models;
using MathNet.Numerics.Statistics;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The estimates from every replicate of a Monte Carlo study, and how far they stray from the truth.</summary>
public sealed class MonteCarloResult
{
    private readonly Truth truth;
    private readonly EstimateTable table;
    private readonly OrderedDictionary<string, double[]> estimates;

    internal MonteCarloResult(MonteCarloRun run, Refits fits)
    {
        var objective = run.Objective;
        truth = run.Truth;
        table = fits.Table;
        Options = run.Options;
        Refits = fits;
        Loss = objective.Loss;
        var model = Model.Definition;
        var inputs = model.Inputs.Zip(truth.Inputs).ToDictionary();
        estimates = table.Named(model);
        TrueValues = ByName(name =>
            inputs.TryGetValue(name, out double value)
                ? value
                : model.Derived.First(derived => derived.Name == name).Value.Evaluate(input => inputs[input])
        );
        var errors = Names.ToDictionary(name => name, name => RelativeErrors(estimates[name], TrueValues[name]));
        Are = ByName(name => errors[name].Mean);
        AreStandardError = ByName(name => errors[name].StandardError);
        AtBounds = objective
            .Unknowns.Select(unknown => new Axis(unknown))
            .ToDictionary(axis => axis.Unknown.Name, axis => estimates[axis.Unknown.Name].Count(axis.Touches));
        Failed = table.Stops.Count(stop => stop == StopReason.Failed);
        Unconverged = table.Stops.Count(stop => stop != StopReason.Converged) - Failed;
        FailedSolves = fits.Failures.Counts;
        Warnings =
        [
            .. objective.Warnings(),
            .. fits.OutbreakWarnings(Chance),
            .. OwnWarnings(objective),
            .. fits.Failures.Warnings(),
        ];
    }

    /// <summary>The model, whose values are the truth.</summary>
    public Model Model => truth.Model;

    /// <summary>When it was observed.</summary>
    public IReadOnlyList<double> Times => truth.Times.AsReadOnly();

    /// <summary>The relative noise level, or null if the model's own noise was used.</summary>
    public double? Noise => Options.Noise;

    /// <summary>Whether each data set had an outbreak of its own.</summary>
    public Chance Chance => Options.Chance;

    /// <summary>How many of those outbreaks died out early, whether they were kept or replaced.</summary>
    public int DiedOut => Refits.DiedOut;

    /// <summary>What each fit minimised.</summary>
    public Loss Loss { get; }

    /// <summary>The number of data sets.</summary>
    public int Replicates => table.Count;

    /// <summary>The unknowns, then the derived quantities.</summary>
    public IReadOnlyList<string> Names => estimates.Keys;

    /// <summary>The average relative error of each estimate, in percent. It is NaN where the truth is zero or there is no estimate.</summary>
    public IReadOnlyDictionary<string, double> Are { get; }

    /// <summary>The standard error of each ARE, in percentage points: how much another seed would move it.</summary>
    public IReadOnlyDictionary<string, double> AreStandardError { get; }

    /// <summary>Each replicate's loss at its estimates. A likelihood of counts is given relative to a perfect Poisson fit.</summary>
    public IReadOnlyList<double> Losses => table.Losses.AsReadOnly();

    /// <summary>Each replicate's loss at the true values, on the scale of <see cref="Losses"/>.</summary>
    public IReadOnlyList<double> LossesAtTruth => table.FirstLosses.AsReadOnly();

    /// <summary>How many times each replicate's loss was evaluated on a real solution of the model.</summary>
    public IReadOnlyList<int> Evaluations => table.Evaluations.AsReadOnly();

    /// <summary>The replicates that gave no estimate. They are left out of the ARE.</summary>
    public int Failed { get; }

    /// <summary>The replicates whose search stalled or ran out of evaluations. Their best points count in the ARE.</summary>
    public int Unconverged { get; }

    /// <summary>For each fitted unknown, the number of replicates whose estimate lies on a bound.</summary>
    public IReadOnlyDictionary<string, int> AtBounds { get; }

    /// <summary>How many of the points tried could not be solved, by cause. A search steps back from such a point.</summary>
    public IReadOnlyDictionary<SolveFailure, long> FailedSolves { get; }

    /// <summary>What to know before trusting the errors.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal MonteCarloOptions Options { get; }

    internal Refits Refits { get; }

    internal IReadOnlyDictionary<string, double> TrueValues { get; }

    internal string Summary =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Replicates:N0} {Chance.DataSets} of {Times.Count} times with {(Noise is { } level ? $"{(100 * level).ToString("G4", CultureInfo.InvariantCulture)}% relative" : "the model's")} noise, "
                + $"each fitted by its {Loss}. {Failed:N0} failed."
        );

    /// <summary>Every replicate's estimate of an unknown or a derived quantity, with NaN where there is none.</summary>
    public IReadOnlyList<double> this[string name] => estimates.Named(name, "unknown or derived quantity").AsReadOnly();

    /// <summary>The Fisher information at each replicate's estimates, as its analyst would compute it. Null where the fit or that solve failed.</summary>
    public IReadOnlyList<FisherInformation?> FisherAtEstimates(RunControl? control = null)
    {
        using var job = new Job("Fisher information", Replicates, control);
        var batch = new FisherBatch(truth);

        // A sum of squares does not estimate the noise, so its argument stays at the truth.
        double[] Column(string name) =>
            AtBounds.ContainsKey(name) ? estimates[name] : [.. Enumerable.Repeat(TrueValues[name], Replicates)];
        return batch.At([.. batch.Objective.Unknowns.Select(unknown => Column(unknown.Name))], Replicates, job);
    }

    /// <summary>A row for each unknown and derived quantity: the truth, the middle 95% of the estimates, and the ARE.</summary>
    public DataFrame ToDataFrame()
    {
        var sorted = Names.Select(name => Percentiles.Sorted(estimates[name])).ToList();
        IEnumerable<double> Quantile(double level) => sorted.Select(values => Percentiles.Of(values, level));
        return new DataFrame(
            Columns.Of("name", Names),
            Columns.Of("true", TrueValues.Values),
            Columns.Of("2.5%", Quantile(0.025)),
            Columns.Of("median", Quantile(0.5)),
            Columns.Of("97.5%", Quantile(0.975)),
            Columns.Of("ARE %", Are.Values),
            Columns.Of("its standard error", AreStandardError.Values)
        ).WithGroups(Model.Definition.Groups, "name");
    }

    private static (double Mean, double StandardError) RelativeErrors(double[] values, double truth)
    {
        var errors = new RunningStatistics(
            values
                .Where(value => !double.IsNaN(value) && truth != 0)
                .Select(value => 100 * Math.Abs((value - truth) / truth))
        );
        return (errors.Mean, errors.StandardDeviation / Math.Sqrt(errors.Count));
    }

    private OrderedDictionary<string, double> ByName(Func<string, double> value) =>
        new(Names.Select(name => KeyValuePair.Create(name, value(name))));

    private IEnumerable<string> OwnWarnings(Objective objective)
    {
        if (objective.DataCount < objective.Fitted.Length)
            yield return $"There are {objective.Fitted.Length} unknowns but only {objective.DataCount} data points. Each search stops at the fit nearest the truth, so these errors are too small.";
        foreach (string name in Names.Where(name => TrueValues[name] == 0))
            yield return $"The true value of {name} is zero, so it has no relative error.";
        if (Failed > 0)
            yield return $"{Failed} of {Replicates} fits failed: their loss could not be computed at the true values.";
        if (Unconverged > 0)
            yield return $"{Unconverged} of {Replicates} fits did not converge. Their best points are included.";
        if (AtBounds.Values.Any(count => count > 0))
            yield return $"Estimates on a bound, which limits their error: {string.Join(", ", AtBounds.Where(pair => pair.Value > 0).Select(pair => $"{pair.Key} in {pair.Value} fits"))}.";
    }
}
