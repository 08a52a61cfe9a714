using Epident.Estimation;
using Epident.Identifiability;
using Epident.Storage;

namespace Epident.Cluster;

/// <summary>A fit and its bootstrap, whose replicates can be shared out.</summary>
internal sealed record BootstrapRequest(FitRequest Fit, BootstrapOptions Options) : Request
{
    // In the coordinates of the search, so 0.1% of a value: far above rounding, and far below any interval.
    private const double SameEstimate = 1e-3;

    public override (int, string) Pieces()
    {
        Options.Check(Fit.Problem());
        return (Options.Replicates, "replicates");
    }

    public override BootstrapResult Run() => From(Fit.Run());

    public BootstrapResult From(FitResult fit) => BootstrapRun.Whole(fit, Options, null);

    public override PartWork Run(Part part)
    {
        var fit = Fit.Run();
        var (first, count) = part.Run(Options.Replicates);
        using var job = new Job("Bootstrap", count, null);
        var fits = new BootstrapRun(fit, Options, job.Cancellation).Fit(first, count, job);
        return new()
        {
            Fit = part.Number == 1 ? fit : null,
            Estimates = fit.Point,
            Replicates = ReplicatesRecord.Of(fits, fit.Problem.Model),
        };
    }

    public override BootstrapResult Merge(IReadOnlyList<PartWork> parts)
    {
        var fit = parts[0].Fit!;
        RequireOneFit(fit, parts);
        var run = new BootstrapRun(fit, Options, CancellationToken.None);
        return run.Result(ReplicatesRecord.Join([.. parts.Select(part => part.Replicates!)], run.Objective));
    }

    // Another processor may round otherwise, and along a ridge that can end a search far away.
    private static void RequireOneFit(FitResult fit, IReadOnlyList<PartWork> parts)
    {
        Axis[] axes = [.. fit.Problem.Objective.Unknowns.Select(unknown => new Axis(unknown))];
        double[] own = fit.Point;
        bool IsElsewhere(double[] other) =>
            axes.Index()
                .Any(axis =>
                    Math.Abs(axis.Item.Coordinate(other[axis.Index]) - axis.Item.Coordinate(own[axis.Index]))
                    > SameEstimate
                );

        var strays = Enumerable
            .Range(1, parts.Count)
            .Where(number => IsElsewhere(parts[number - 1].Estimates!))
            .ToList();
        if (strays.Count > 0)
            throw new InputException(
                $"The fit has other estimates in {PartNumbers.InWords(strays)} than in part 1, so their replicates cannot be pooled. Run all parts on one kind of machine."
            );
    }
}
