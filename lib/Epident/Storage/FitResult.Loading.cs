using Epident.Estimation;
using Epident.Solvers;
using Epident.Storage;

namespace Epident;

public sealed partial class FitResult
{
    /// <summary>A fit as it was saved. Nothing is searched for again.</summary>
    internal FitResult(FitRecord saved)
    {
        var (options, findings) = (saved.Options, saved.Findings);
        Problem = new FitProblem(saved.Model, saved.Data, options.Loss, Search.Needs(options.Optimizer))
        {
            Mismatches = findings.DataMismatches,
            InputWarnings = findings.InputWarnings,
        };
        Settings = new(options.Optimizer, options.Starts, options.Seed);
        Pace = Scouting.Within(findings.SolverSteps, findings.NeedsFullAccuracy ? Accuracy.Full : Accuracy.Floored);

        var unknowns = Problem.Objective.Unknowns;
        Searches = saved.Searches.Restore(unknowns);
        Path = saved.Path.Restore(unknowns);
        var best = Searches[saved.BestSearch];
        Optima = Optimum.Group(Searches, best, Problem);
        Model = unknowns.Count == 0 ? Problem.Model : Problem.Model.With(best.Values);
        Stop = best.Stop!.Value;
        WasStopped = Searches.Any(end => end.Stop == StopReason.Stopped);

        Estimates = new OrderedDictionary<string, double>(saved.Estimates);
        LossValue = saved.Loss;
        LogLikelihood = saved.LogLikelihood;
        Dispersion = saved.Dispersion;
        Fitted = new Observations([.. Data.Times], saved.Fitted);
        Residuals = new Observations([.. Data.Times], saved.Residuals);
        AtBounds = saved.AtBounds;
        FailedSolves = saved.FailedSolves;
        Warnings = saved.Warnings;

        Doubts = findings.Doubts;
        NoiseWarnings = findings.NoiseWarnings;
        Totals = findings.RunningTotals;
        Runaways = findings.Runaways;
        IsOverdispersed = findings.Overdispersed;
    }
}
