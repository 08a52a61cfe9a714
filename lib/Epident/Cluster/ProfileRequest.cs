using Epident.Identifiability;

namespace Epident.Cluster;

/// <summary>A fit and its profiles, whose quantities can be shared out.</summary>
internal sealed record ProfileRequest(FitRequest Fit, IReadOnlyList<string> Quantities, ProfileOptions Options)
    : Request
{
    public override (int, string) Pieces()
    {
        var problem = Fit.Problem();
        Cutoff.For(problem, lowest: 1, Options);
        return (Quantity.Read(Quantities, problem).Count, "quantities");
    }

    public override ProfileResult Run() => From(Fit.Run());

    public ProfileResult From(FitResult fit) => fit.Profile(Quantities, Options);

    public override PartWork Run(Part part)
    {
        var fit = Fit.Run();
        var memory = new HeldFitMemory([]);
        using var job = new Job("Profiling", Errands(fit) / part.Count, null);
        Search(fit, memory, part, job);
        return new() { Fit = part.Number == 1 ? fit : null, HeldFits = [.. memory.Entries] };
    }

    public override ProfileResult Merge(IReadOnlyList<PartWork> parts) =>
        Replay(parts[0].Fit!, new HeldFitMemory(parts.SelectMany(part => part.HeldFits!)));

    public ProfileResult Replay(FitResult fit, HeldFitMemory memory)
    {
        using var job = new Job("Merging", Errands(fit), null);
        return new ProfileResult(Search(fit, memory, null, job), Options, job);
    }

    private int Errands(FitResult fit) =>
        (Quantities.Count > 0 ? Quantities.Count : fit.Estimates.Count) * ProfileSearch.Errands(Options);

    private ProfileSearch Search(FitResult fit, HeldFitMemory memory, Part? part, Job job)
    {
        var search = new ProfileSearch(
            fit,
            problem => Quantity.Read(Quantities, problem),
            Options,
            endsOnly: false,
            job
        )
        {
            Memory = memory,
            Part = part,
        };
        search.Run();
        return search;
    }
}
