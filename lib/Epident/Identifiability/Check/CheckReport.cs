using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Every method's answer, reconciled, with what to do next. The result of a method that failed is null, and <see cref="Methods"/> says why.</summary>
public sealed class CheckReport
{
    private readonly Evidence evidence;
    private readonly OrderedDictionary<string, CheckRow> rows;

    internal CheckReport(Evidence evidence, IEnumerable<string> remarks)
    {
        this.evidence = evidence;
        var judge = new Judge(evidence);
        rows = new(evidence.Names.Select(name => KeyValuePair.Create(name, new CheckRow(name, evidence, judge))));
        (Finding, Conclusion) = judge.Overall(Rows);
        Disagreements = Identifiability.Disagreements.Of(evidence, Rows);
        Advice = [.. NoiseAdvice(judge), .. DataAdvice()];
        Warnings =
        [
            .. remarks,
            .. Methods
                .Where(method => method.Problem is not null)
                .Select(method => $"{method.Name} gave no result. {method.Problem}"),
            .. new[] { Model.Warnings, Structural?.Warnings, Fit?.Warnings, Profiles?.Warnings, Posterior?.Warnings }
                .SelectMany(warnings => warnings ?? [])
                .Distinct()
                .Except(Fit?.NoiseWarnings ?? []),
        ];
    }

    /// <summary>The model that was checked, without the observables that had no data.</summary>
    public Model Model => evidence.Model;

    /// <summary>The gravest finding.</summary>
    public Finding Finding { get; }

    /// <summary>The answer, in plain words.</summary>
    public string Conclusion { get; }

    /// <summary>One for each unknown and derived quantity, and for each combination that is determined where its parts are not.</summary>
    public IReadOnlyList<CheckRow> Rows => rows.Values;

    /// <summary>Where a method taken alone would mislead, and why.</summary>
    public IReadOnlyList<string> Disagreements { get; }

    /// <summary>What would make the estimates as precise as was wanted.</summary>
    public IReadOnlyList<string> Advice { get; }

    /// <summary>Precision against the last time observed.</summary>
    public PrecisionCurve? Precision => evidence.NextSteps?.Precision;

    /// <summary>Each method's time, and why it failed if it did.</summary>
    public IReadOnlyList<MethodOutcome> Methods => evidence.Outcomes;

    /// <summary>What else to know.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What perfect data would determine.</summary>
    public StructuralResult? Structural => evidence.Structural;

    /// <summary>The fit. In a planned study it is to the Monte Carlo data set that the true values fit most nearly as well as any.</summary>
    public FitResult? Fit => evidence.Fit;

    /// <summary>The profiles of that fit.</summary>
    public ProfileResult? Profiles => evidence.Profiles;

    /// <summary>Its bootstrap. Null in a planned study.</summary>
    public BootstrapResult? Bootstrap => evidence.Bootstrap;

    /// <summary>The Monte Carlo study of a planned one.</summary>
    public MonteCarloResult? MonteCarlo => evidence.MonteCarlo;

    /// <summary>The posterior, under priors that are flat within the bounds.</summary>
    public Posterior? Posterior => evidence.Posterior;

    internal bool IsPlan => evidence.IsPlan;

    internal CheckOptions Options => evidence.Options;

    /// <summary>One quantity's row.</summary>
    public CheckRow this[string name] => rows.Named(name, "quantity");

    /// <summary>A row for each quantity, with a column for each number and its finding.</summary>
    public DataFrame ToDataFrame()
    {
        DataFrameColumn[] Ends(string title, Func<CheckRow, Interval?> interval) =>
            [
                Columns.Of($"{title} low", Rows.Select(row => interval(row)?.Low ?? double.NaN)),
                Columns.Of($"{title} high", Rows.Select(row => interval(row)?.High ?? double.NaN)),
            ];
        return new([
            Columns.Of("name", rows.Keys),
            Columns.Of("estimate", Rows.Select(row => row.Estimate)),
            Columns.Of("finding", Rows.Select(row => Words.Of(row.Finding))),
            Columns.Of("structural", Rows.Select(row => row.Structural?.Label() ?? "")),
            Columns.Of("standard error", Rows.Select(row => row.StandardError)),
            Columns.Of("correlation", Rows.Select(row => row.Correlation)),
            Columns.Of("with", Rows.Select(row => row.CorrelatedWith ?? "")),
            .. Ends("profile", row => row.Profile),
            .. Ends("spread", row => row.Spread),
            Columns.Of("ARE %", Rows.Select(row => row.Are)),
            .. Ends("HPDI", row => row.Hpdi),
            Columns.Of("HPDI converged", Rows.Select(row => row.HpdiConverged)),
        ]);
    }

    /// <summary>The conclusion.</summary>
    public override string ToString() => Conclusion;

    private IEnumerable<string> NoiseAdvice(Judge judge)
    {
        if (evidence.Refit is { } refit)
        {
            var changed = Rows.Where(row => row.Finding is not (Finding.NoEffect or Finding.OnlyInCombination))
                .Select(row => $"{row.Name} in {refit[row.Name].Interval}");
            yield return $"Write {evidence.NegativeBinomial} in place of poisson. That changes AIC from {Math.Round(Fit!.Aic)} to {Math.Round(refit.Fit.Aic)}, and the profiles then put {Words.List(changed)}.";
        }
        else if (judge.Misfit is not null && Fit!.IsOverdispersed)
        {
            yield return evidence.HasPoissonNoise
                ? $"Write {evidence.NegativeBinomial} in place of poisson."
                : "Make the noise model's argument an unknown, so that the data set their own noise level.";
        }

        if (judge.Streaks.Count > 0)
            yield return $"Look at the residuals of {Words.List(judge.Streaks)}. If the series is a running total, fit its increments. Otherwise the model misses something, such as a change in contacts or in testing.";
    }

    private List<string> DataAdvice()
    {
        if (evidence.NextSteps is not { } steps)
            return [];
        string[] widened =
            steps.Precision is not null && Fit!.IsOverdispersed
                ? ["These precisions allow for the overdispersion, which the intervals do not."]
                : [];

        // The Fisher information may be content where the profile is not. Its advice to stop must then not stand.
        return
            steps.IsEnough
            && Rows.Any(row => row.Finding == Finding.TooLittleData && !evidence.NoiseNames.Contains(row.Name))
            ?
            [
                .. steps.Advice.SkipLast(1),
                "The Fisher information already promises the precision wanted, which the profiles deny, so it cannot say how much more is needed. Check a longer planned study.",
            ]
            : [.. steps.Advice, .. widened, .. steps.Premise is { } premise ? [premise] : Array.Empty<string>()];
    }
}
