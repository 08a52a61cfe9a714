namespace Epident.Calibration;

/// <summary>How often each method's 95% interval holds the truth, in percent, by quantity. An analysis that fails counts as a miss.</summary>
internal sealed record Coverage(double[] Profile, double[] Wald, double[] Bootstrap, int Failed)
{
    public const int Replicates = 199;

    private static readonly RunControl OneThread = new() { Threads = 1 };

    public static Coverage Of(Study study, int outbreaks, int seed)
    {
        var hits = Enumerable
            .Range(0, outbreaks)
            .AsParallel()
            .Select(outbreak => Hits(study, outbreak, seed))
            .OfType<bool[][]>()
            .ToList();
        double[] Percent(int method) =>
            [.. study.Quantities.Select((_, quantity) => 100.0 * hits.Count(hit => hit[method][quantity]) / outbreaks)];
        return new(Percent(0), Percent(1), Percent(2), outbreaks - hits.Count);
    }

    private static bool[][]? Hits(Study study, int outbreak, int seed)
    {
        try
        {
            var fit = study.Fitted.Fit(
                study.Truth.Synthesize(study.Times, null, seed, outbreak),
                starts: 8,
                control: OneThread
            );
            var profiles = fit.Profile(study.Quantities, new() { Starts = 0 }, OneThread);
            var wald = profiles.Fit.Wald(study.Quantities).Intervals;
            var bootstrap = profiles
                .Fit.Bootstrap(Replicates, starts: 1, seed: seed + 1 + outbreak, control: OneThread)
                .Intervals;
            bool[] Holds(Func<string, IEnumerable<Interval>> pieces) =>
                [.. study.Quantities.Select(name => pieces(name).Any(piece => piece.Contains(study.Truth[name])))];
            return
            [
                Holds(name => profiles[name].Pieces),
                Holds(name => [wald[name]]),
                Holds(name => [bootstrap[name]]),
            ];
        }
        catch (InputException)
        {
            return null;
        }
    }
}
