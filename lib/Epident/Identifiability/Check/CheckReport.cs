using Epident.Estimation;
using Epident.Identifiability;
using Epident.Models;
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
        (Finding, string verdict) = judge.Overall(Rows);
        string?[] sentences = [verdict, .. CurveSpans.Of(evidence, rows, Finding), evidence.ChanceCoverage?.Sentence];
        Conclusion = string.Join(' ', sentences.OfType<string>());
        Disagreements = Identifiability.Disagreements.Of(evidence, Rows);
        Advice = Identifiability.Advice.Of(evidence, Rows);
        Warnings = [.. AllWarnings(remarks)];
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

    internal Refits? Replicates => MonteCarlo?.Refits ?? Bootstrap?.Refits;

    internal bool IsTooNarrowForChance => evidence.IsTooNarrowForChance;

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
        return new DataFrame([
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
            Columns.Of("coverage under chance", Rows.Select(row => row.ChanceCoverage)),
        ]).WithGroups(Model.Definition.Groups, "name");
    }

    /// <summary>The conclusion.</summary>
    public override string ToString() => Conclusion;

    private IEnumerable<string> AllWarnings(IEnumerable<string> remarks)
    {
        var failures = Methods
            .Where(method => method.Problem is not null)
            .Select(method => $"{method.Name} gave no result. {method.Problem}");
        IReadOnlyList<string>?[] others =
        [
            Model.Warnings,
            Structural?.Warnings,
            Fit?.Warnings,
            Profiles?.Warnings,
            Posterior?.Warnings,
            Replicates?.OutbreakWarnings(Options.Chance).ToList(),
        ];

        // The conclusion has its own words for the noise, and the fit has said that some points could not be solved.
        var all = remarks.Concat(failures).Concat(others.SelectMany(warnings => warnings ?? []));
        return all.Except(Fit?.NoiseWarnings ?? [])
            .Except(Profiles?.Fit.NoiseWarnings ?? [])
            .DistinctBy(warning => FailureTally.IsWarning(warning) ? "" : warning);
    }
}
