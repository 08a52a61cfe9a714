using Epident.Identifiability;

namespace Epident;

/// <summary>What every method says about one quantity. Where a method gave nothing, its entry is null or NaN.</summary>
public sealed class CheckRow
{
    internal CheckRow(string name, Evidence evidence, Judge judge)
    {
        var (design, level) = (evidence.Design, evidence.Options.Level);
        (Name, Structural) = (name, evidence.Structural?[name]);
        Curve = evidence.Profiles?[name];
        Estimate = design?.Value(name)
            ?? Curve?.Estimate
            ?? evidence.Fit?.Estimates.GetValueOrDefault(name, double.NaN)
            ?? double.NaN;
        Yardstick = evidence.Yardsticks?.Of(name, Estimate) ?? Math.Abs(Estimate);
        IsUnseen = evidence.Fit is not null && double.IsNaN(Estimate) && Curve?.Shape != ProfileShape.Unfinished;
        if (!IsUnseen)
        {
            StandardError = design?.StandardError(name) ?? double.NaN;
            (CorrelatedWith, Correlation) = design?.StrongestCorrelation(name) ?? (null!, double.NaN);
            Profile = Curve?.Interval;
            ChanceCoverage = evidence.ChanceCoverage?[name] ?? double.NaN;
            if ((Draws(evidence.Bootstrap, evidence) ?? Draws(evidence.MonteCarlo, evidence)) is [_, ..] sorted)
            {
                Spread = new Interval(
                    Ensemble.Quantile(sorted, (1 - level) / 2),
                    Ensemble.Quantile(sorted, (1 + level) / 2)
                );
                double[] errors = [.. sorted.Select(value => Math.Abs(value - Estimate)).Order()];
                Stray = Ensemble.Quantile(errors, level);
                Are =
                    Estimate == 0 ? double.NaN : sorted.Average(value => 100 * Math.Abs((value - Estimate) / Estimate));
            }

            if (
                evidence.Posterior is { } posterior
                && posterior.Intervals.TryGetValue(name, out var hpdi)
                && !double.IsNaN(hpdi.Low)
            )
                (Hpdi, HpdiConverged) = (hpdi, posterior.Converged);
        }

        (Finding, Sentence) = judge.Of(this);
        Sentence +=
            evidence.NoiseNames.Contains(name) && Finding != Finding.Trustworthy ? " It only describes the noise." : "";
    }

    /// <summary>An unknown, a derived quantity, or a combination that is determined where its parts are not.</summary>
    public string Name { get; }

    /// <summary>The estimate, or in a planned study the model's value.</summary>
    public double Estimate { get; }

    /// <summary>The verdict that reconciles the methods.</summary>
    public Finding Finding { get; }

    /// <summary>That verdict in words.</summary>
    public string Sentence { get; }

    /// <summary>What perfect data would allow.</summary>
    public Verdict? Structural { get; }

    /// <summary>From the Fisher information.</summary>
    public double StandardError { get; } = double.NaN;

    /// <summary>The unknown with the strongest Fisher correlation to this quantity.</summary>
    public string? CorrelatedWith { get; }

    /// <summary>That correlation.</summary>
    public double Correlation { get; } = double.NaN;

    /// <summary>The profile interval.</summary>
    public Interval? Profile { get; }

    /// <summary>The middle of the bootstrap's estimates, or in a planned study of the Monte Carlo estimates.</summary>
    public Interval? Spread { get; }

    /// <summary>The average relative error of those estimates, in percent.</summary>
    public double Are { get; } = double.NaN;

    /// <summary>The highest posterior density interval, under flat priors.</summary>
    public Interval? Hpdi { get; }

    /// <summary>Whether the chains behind <see cref="Hpdi"/> converged.</summary>
    public bool HpdiConverged { get; }

    /// <summary>How often the profile interval holds the truth with chance in the outbreak itself. It is measured where counts are small, or chance was asked for.</summary>
    public double ChanceCoverage { get; } = double.NaN;

    /// <summary>How far from the truth the estimates of <see cref="Spread"/> fall, at the level of the intervals.</summary>
    internal double Stray { get; } = double.NaN;

    internal ProfileCurve? Curve { get; }

    internal bool IsUnseen { get; }

    /// <summary>What its precision is a share of.</summary>
    internal double Yardstick { get; }

    internal bool IsRelative =>
        Yardstick.Equals(Math.Abs(Estimate)) || Math.Abs((Yardstick / Math.Abs(Estimate)) - 1) < 1e-9;

    private double[]? Draws(Ensemble? sets, Evidence evidence) =>
        sets is null ? null : Draws(sets.Names, name => sets[name], evidence);

    private double[]? Draws(MonteCarloResult? study, Evidence evidence) =>
        study is null ? null : Draws(study.Names, name => study[name], evidence);

    // A combination is not among a method's own results, so it is computed from the unknowns in them.
    private double[] Draws(IReadOnlyList<string> names, Func<string, IReadOnlyList<double>> column, Evidence evidence)
    {
        if (names.Contains(Name))
            return [.. column(Name).Where(value => !double.IsNaN(value)).Order()];
        var formula = Models.AskedExpression.Constant(Name, evidence.Model);
        var known = evidence.Model.Definition.Inputs.Zip(evidence.Model.Definition.InputValues()).ToDictionary();
        return
        [
            .. column(names[0])
                .Select(
                    (_, row) =>
                        Models.Evaluation.Evaluate(formula, name =>
                            names.Contains(name) ? column(name)[row] : known[name]
                        )
                )
                .Where(value => !double.IsNaN(value))
                .Order(),
        ];
    }
}
