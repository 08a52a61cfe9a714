using Epident.Identifiability;

namespace Epident.Storage;

/// <summary>A Monte Carlo study. The errors and the warnings are for other programs, since they follow from the replicates.</summary>
internal sealed record MonteCarloRecord(
    Model Model,
    MonteCarloOptions Options,
    IReadOnlyDictionary<string, double> Truth,
    IReadOnlyDictionary<string, double> Are,
    IReadOnlyDictionary<string, double> AreStandardError,
    IReadOnlyList<string> Warnings,
    ReplicatesRecord Replicates
) : Document
{
    public static MonteCarloRecord Of(MonteCarloResult study) =>
        new(
            study.Model,
            study.Options,
            study.TrueValues,
            study.Are,
            study.AreStandardError,
            study.Warnings,
            ReplicatesRecord.Of(study.Refits, study.Model)
        );

    public MonteCarloResult Restore()
    {
        var run = new MonteCarloRun(Model, Options, CancellationToken.None);
        return new MonteCarloResult(run, ReplicatesRecord.Join([Replicates], run.Objective));
    }
}
