using Epident.Estimation;

namespace Epident.Storage;

/// <summary>A posterior's draws. The intervals, the verdict and the warnings are for other programs, since they follow from those.</summary>
internal sealed record SampleRecord(
    FitResult Fit,
    SampleOptions Options,
    IReadOnlyDictionary<string, Interval> Intervals,
    bool Converged,
    IReadOnlyList<string> Warnings,
    int WarmUp,
    int Thin,
    double Acceptance,
    IReadOnlyList<string> SamplerWarnings,
    PointsRecord Draws
) : Document
{
    public static SampleRecord Of(Posterior posterior)
    {
        var kept = posterior.Kept;
        var values = posterior.Names.ToDictionary(name => name, name => posterior[name].ToArray());
        return new(
            posterior.Fit,
            posterior.Options,
            posterior.Intervals,
            posterior.Converged,
            posterior.Warnings,
            kept.WarmUp,
            kept.Thin,
            kept.Acceptance,
            kept.Warnings,
            new(values, kept.Table.Losses)
        );
    }

    public Posterior Restore()
    {
        var problem = Fit.Problem.With(Curvature.None, Fit.Loss.AsLogDensity());
        var table = new EstimateTable(problem.Objective, Draws.Losses.Length);
        foreach (var (unknown, column) in problem.Objective.Unknowns.Zip(table.Values))
            Draws.Values[unknown.Name].CopyTo(column, 0);
        Draws.Losses.CopyTo(table.Losses, 0);
        double[]? variances = Draws.Values.GetValueOrDefault(Posterior.NoiseVariance);
        var kept = new KeptDraws(table, variances, WarmUp, Thin, Acceptance, SamplerWarnings);
        return new Posterior(Fit, problem, kept, Options, CancellationToken.None);
    }
}
