namespace Epident.Storage;

/// <summary>A fit. Its model has the values that it started from.</summary>
internal sealed record FitRecord(
    Model Model,
    Observations Data,
    FitOptions Options,
    IReadOnlyDictionary<string, double> Estimates,
    double LogLikelihood,
    double Aic,
    double Loss,
    double Dispersion,
    IReadOnlyList<string> AtBounds,
    IReadOnlyList<string> Warnings,
    IReadOnlyDictionary<string, double[]> Fitted,
    IReadOnlyDictionary<string, double[]> Residuals,
    PointsRecord Searches,
    int BestSearch,
    PointsRecord Path,
    IReadOnlyDictionary<SolveFailure, long> FailedSolves,
    FitFindings Findings
) : Document
{
    public static FitRecord Of(FitResult fit)
    {
        static Dictionary<string, double[]> ByName(Observations data) =>
            data.Names.ToDictionary(name => name, name => data[name].ToArray());

        var findings = new FitFindings(
            fit.Doubts,
            fit.NoiseWarnings,
            fit.Problem.Mismatches,
            fit.Problem.InputWarnings,
            fit.Totals,
            fit.Runaways,
            fit.IsOverdispersed,
            fit.Pace.Rough.MostSteps,
            NeedsFullAccuracy: fit.Pace.Fine.Floor == 0
        );
        return new(
            fit.Problem.Model,
            fit.Data,
            new(fit.Loss, fit.Settings.Optimizer, fit.Settings.Starts, fit.Settings.Seed),
            fit.Estimates,
            fit.LogLikelihood,
            fit.Aic,
            fit.LossValue,
            fit.Dispersion,
            fit.AtBounds,
            fit.Warnings,
            ByName(fit.Fitted),
            ByName(fit.Residuals),
            PointsRecord.Of(fit.Searches),
            fit.Searches.ToList().IndexOf(fit.Optima[0].Point),
            PointsRecord.Of(fit.Path),
            fit.FailedSolves,
            findings
        );
    }
}

/// <summary>How a fit was asked for. It has no seed if the user gave the starting points.</summary>
internal sealed record FitOptions(Loss Loss, Optimizer Optimizer, int Starts, int? Seed = null);

/// <summary>What a fit learned besides its estimates, which the methods that build on it need.</summary>
internal sealed record FitFindings(
    IReadOnlyList<string> Doubts,
    IReadOnlyList<string> NoiseWarnings,
    IReadOnlyList<string> DataMismatches,
    IReadOnlyList<string> InputWarnings,
    IReadOnlyList<string> RunningTotals,
    IReadOnlyList<string> Runaways,
    bool Overdispersed,
    int SolverSteps,
    bool NeedsFullAccuracy
);
