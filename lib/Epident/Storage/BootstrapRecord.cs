using Epident.Identifiability;

namespace Epident.Storage;

/// <summary>A bootstrap. The intervals and the warnings are for other programs, since they follow from the replicates.</summary>
internal sealed record BootstrapRecord(
    FitResult Fit,
    BootstrapOptions Options,
    string Noise,
    IReadOnlyDictionary<string, Interval> Intervals,
    IReadOnlyList<string> Warnings,
    ReplicatesRecord Replicates
) : Document
{
    public static BootstrapRecord Of(BootstrapResult bootstrap) =>
        new(
            bootstrap.Fit,
            bootstrap.Options,
            bootstrap.Noise,
            bootstrap.Intervals,
            bootstrap.Warnings,
            ReplicatesRecord.Of(bootstrap.Refits, bootstrap.Fit.Problem.Model)
        );

    public BootstrapResult Restore() =>
        new(Fit, ReplicatesRecord.Join([Replicates], Fit.Problem.Objective), Noise, Options);
}
