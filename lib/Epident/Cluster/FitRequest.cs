using Epident.Estimation;

namespace Epident.Cluster;

/// <summary>A fit, whose starts can be shared out.</summary>
internal sealed record FitRequest(Model Model, Observations Data, Loss Loss, Optimizer Optimizer, int Starts, int Seed)
    : Request
{
    private const int ProgressOfStart = 100;

    public override (int, string) Pieces()
    {
        Problem();
        return (Starts, "starts");
    }

    public override FitResult Run() => Within(double.PositiveInfinity);

    public FitResult Within(double seconds) => Model.FitWithin(seconds, Data, Starts, Seed, Loss, Optimizer);

    public override PartWork Run(Part part)
    {
        var problem = Problem();
        var logbook = new Logbook();
        using var job = new Job("Fitting", ProgressOfStart * (1 + (Starts / part.Count)), null);
        var search = new MultiStart(problem, Optimizer, Starts, Seed)
        {
            Logbook = logbook,
            Part = part,
            ProgressOfStart = ProgressOfStart,
        };
        search.Run(job);
        return new() { Searches = [.. logbook.Logs] };
    }

    public override FitResult Merge(IReadOnlyList<PartWork> parts) =>
        Replay(new Logbook(parts.SelectMany(part => part.Searches!)));

    public FitResult Replay(Logbook logbook)
    {
        var problem = Problem();
        using var job = new Job("Merging", Starts, null);
        var search = new MultiStart(problem, Optimizer, Starts, Seed) { Logbook = logbook };
        return Fitting.Finish(problem, search, job, SecondOpinion.SeedFor(Starts, Seed));
    }

    public FitProblem Problem()
    {
        Fitting.CheckStarts(Starts, 1);
        return new FitProblem(Model, Data, Loss, Search.Needs(Optimizer));
    }
}
