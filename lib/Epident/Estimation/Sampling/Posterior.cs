using System.Globalization;
using Epident.Estimation;
using Epident.Models;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>Draws from a posterior, chain after chain, with their intervals and the evidence that the chains converged.</summary>
public sealed class Posterior : Ensemble
{
    /// <summary>The name under which the variance of a sum of squares' errors is reported.</summary>
    public const string NoiseVariance = "noise variance";

    // No proper posterior in an epidemic model has draws this many times its median.
    private const double Runaway = 1e8;

    internal Posterior(
        FitResult fit,
        FitProblem problem,
        KeptDraws kept,
        SampleOptions options,
        CancellationToken cancellation
    )
        : base(fit, kept.Table, options.Level)
    {
        Kept = kept;
        Options = options;
        if (kept.Variances is { } variances)
            Values[NoiseVariance] = variances;
        Diagnostics = ByName(name =>
        {
            cancellation.ThrowIfCancellationRequested();
            return new Convergence(Values[name], Chains);
        });
        Pieces = ByName<IReadOnlyList<Interval>>(name =>
            HighestDensity.Pieces(Sorted(name), Level, Diagnostics[name].BulkEss).AsReadOnly()
        );
        Intervals = ByName(name =>
            Pieces[name] is [var first, ..] pieces
                ? new Interval(first.Low, pieces[^1].High)
                : new(double.NaN, double.NaN)
        );

        // A derived quantity may be constant or have no value, but an unknown without diagnostics never moved.
        var unknowns = problem.Objective.Unknowns;
        Unmixed =
        [
            .. Names.Where(name =>
                !Diagnostics[name].Converged
                && (!double.IsNaN(Diagnostics[name].RHat) || unknowns.Any(unknown => unknown.Name == name))
            ),
        ];
        Escaped =
        [
            .. unknowns
                .Where((unknown, i) => !problem.Objective.Priors.Covers(i) && RunsAway(unknown))
                .Select(unknown => unknown.Name),
        ];
        Warnings =
        [
            .. OwnWarnings(),
            .. problem.Data.Warnings,
            .. problem.Objective.Warnings(),
            .. fit.NoiseWarnings,
            .. kept.Warnings,
        ];
    }

    /// <summary>How the chains moved.</summary>
    public Sampler Sampler => Options.Sampler;

    /// <summary>The number of chains. Each holds an equal run of the draws.</summary>
    public int Chains => Options.Chains;

    /// <summary>The steps that each chain took before its first draw.</summary>
    public int WarmUp => Kept.WarmUp;

    /// <summary>The steps from one draw to the next.</summary>
    public int Thin => Kept.Thin;

    /// <summary>The share of proposals that were accepted, after the warm-up.</summary>
    public double Acceptance => Kept.Acceptance;

    /// <summary>R-hat and the effective sample sizes of each quantity.</summary>
    public IReadOnlyDictionary<string, Convergence> Diagnostics { get; }

    /// <summary>Whether every quantity passed its diagnostics, and none ran off to infinity. Chains cannot report a mode that none of them saw.</summary>
    public bool Converged => Unmixed.Count + Escaped.Count == 0;

    /// <summary>Each quantity's highest posterior density region: one interval, or several in rising order where it has several modes.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Interval>> Pieces { get; }

    /// <summary>Each quantity's highest posterior density interval (HPDI), from the start of its first piece to the end of its last.</summary>
    public override IReadOnlyDictionary<string, Interval> Intervals { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<string> Warnings { get; }

    internal SampleOptions Options { get; }

    internal KeptDraws Kept { get; }

    internal override string Caveat => Converged ? "" : " (not converged)";

    internal string Summary =>
        string.Create(
            CultureInfo.InvariantCulture,
            $"{Count:N0} draws from {Chains} chains of {Sampler}, one in every {Thin:N0} steps after a warm-up of {WarmUp:N0}. "
                + $"{100 * Acceptance:0.#}% of proposals were accepted. The chains have {(Converged ? "" : "NOT ")}converged."
        );

    private List<string> Unmixed { get; }

    private List<string> Escaped { get; }

    /// <summary>A kernel estimate of one quantity's marginal density at these values. It is zero beyond the draws, and NaN if they are all equal.</summary>
    public IReadOnlyList<double> Density(string name, IEnumerable<double> values) =>
        KernelDensity.At(Sorted(name), Pieces[name], values).AsReadOnly();

    /// <summary>A row for each quantity: its median, its HPDI, and its diagnostics.</summary>
    public override DataFrame ToDataFrame() =>
        new DataFrame([
            Columns.Of("name", Names),
            Columns.Of("median", Names.Select(name => Quantile(name, 0.5))),
            Columns.Of($"{LevelInWords} HPDI from", Intervals.Values.Select(interval => interval.Low)),
            Columns.Of("to", Intervals.Values.Select(interval => interval.High)),
            .. Pieces.Values.Any(pieces => pieces.Count > 1)
                ? [Columns.Of("pieces", Pieces.Values.Select(pieces => string.Join(" and ", pieces)))]
                : Array.Empty<DataFrameColumn>(),
            Columns.Of("R-hat", Diagnostics.Values.Select(one => one.RHat)),
            Columns.Of("bulk ESS", Diagnostics.Values.Select(one => Math.Round(one.BulkEss))),
            Columns.Of("tail ESS", Diagnostics.Values.Select(one => Math.Round(one.TailEss))),
            new BooleanDataFrameColumn("converged", Names.Select(HasConverged)),
        ]).WithGroups(Fit.Model.Definition.Groups, "name");

    // What was never drawn, as an unknown that affects nothing, has neither converged nor failed to.
    private bool? HasConverged(string name) =>
        Array.TrueForAll(Values[name], double.IsNaN) ? null : !Unmixed.Contains(name) && Escaped.Count == 0;

    private bool RunsAway(Unknown unknown)
    {
        double[] sizes = [.. Values[unknown.Name].Select(Math.Abs).Order()];
        return double.IsInfinity(unknown.Upper - unknown.Lower)
            && sizes[^1] > Math.Min(Runaway * sizes[sizes.Length / 2], SamplingAxis.Farthest / Runaway);
    }

    private IEnumerable<string> OwnWarnings()
    {
        if (Escaped.Count > 0)
            yield return $"The chains have not converged: they ran off towards infinity in {string.Join(", ", Escaped)}. A flat prior with no bound leaves no proper posterior here. Give bounds or a prior.";
        if (Unmixed.Count > 0)
        {
            var unmixed = Unmixed.ConvertAll(name => Diagnostics[name]);
            yield return string.Create(
                CultureInfo.InvariantCulture,
                $"The chains have not converged for {string.Join(", ", Unmixed)}, so do not trust these intervals. R-hat is up to {unmixed.Max(one => one.RHat):F3} "
                    + $"and the effective sample size down to {unmixed.Min(one => Math.Min(one.BulkEss, one.TailEss)):F0}, where {Convergence.MostRHat} and {Convergence.LeastEss} are needed. "
                    + $"Take more draws or thin more{(Sampler == Sampler.AdaptiveMixture ? "" : ", or use the default sampler")}."
            );
        }

        if (Names.Where(name => Pieces[name].Count > 1).ToList() is [_, ..] split)
            yield return $"The posterior has several modes: the HPDI of {string.Join(", ", split)} is in pieces, and values between them are unlikely.";
    }
}
