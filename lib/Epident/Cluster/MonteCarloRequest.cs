using Epident.Identifiability;
using Epident.Storage;

namespace Epident.Cluster;

/// <summary>A Monte Carlo study, whose replicates can be shared out.</summary>
internal sealed record MonteCarloRequest(Model Model, MonteCarloOptions Options) : Request
{
    public override (int, string) Pieces() =>
        (new MonteCarloRun(Model, Options, CancellationToken.None).Options.Replicates, "replicates");

    public override MonteCarloResult Run() => MonteCarloRun.Whole(Model, Options, null);

    public override PartWork Run(Part part)
    {
        var (first, count) = part.Run(Options.Replicates);
        using var job = new Job("Monte Carlo", count, null);
        var fits = new MonteCarloRun(Model, Options, job.Cancellation).Fit(first, count, job);
        return new() { Replicates = ReplicatesRecord.Of(fits, Model) };
    }

    public override MonteCarloResult Merge(IReadOnlyList<PartWork> parts)
    {
        var run = new MonteCarloRun(Model, Options, CancellationToken.None);
        return new(run, ReplicatesRecord.Join([.. parts.Select(part => part.Replicates!)], run.Objective));
    }
}
