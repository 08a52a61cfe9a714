using System.Globalization;
using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>The study of Saucedo and others, Comparative analysis of practical identifiability methods for an SEIR model.</summary>
internal static class FirstPaper
{
    private const int OurFits = 100_000,
        PeerFits = 500;

    private static readonly Model Seir = Models.Seir;

    /// <summary>Scenario 1, daily prevalence, 10% noise. Our time includes setting up and making the noise; the peer's does not.</summary>
    public static bool BesideYardstick()
    {
        string shared = Environment.GetEnvironmentVariable("EPIDENT_SHARED")
            ?? throw new PeerException("EPIDENT_SHARED must name the folder that holds yardstick/mc_fit.c.");
        using var peer = new Peer();
        peer.Run(
            "gcc",
            "-O3",
            "-march=native",
            "-DCVODES",
            Path.GetFullPath("yardstick/mc_fit.c", shared),
            "-o",
            "fit",
            "-lm",
            "-lsundials_cvodes",
            "-lsundials_nvecserial"
        );
        double[] Theirs() =>
            [
                .. peer.Run(peer["fit"], "I", "0.0001", "365", "1", "0.1", $"{PeerFits}")
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Take(4)
                    .Select(word => double.Parse(word, CultureInfo.InvariantCulture)),
            ];
        MonteCarloResult Ours() => Seir.MonteCarlo(Times.Range(1, 365), 0.1, OurFits, control: OneThread);

        var (study, errors) = (Ours(), Theirs()[..3]);
        Console.WriteLine(
            $"  ARE: Epident {string.Join(' ', study.Are.Values.Select(are => $"{are:F2}"))}, peer {string.Join(' ', errors)}"
        );
        if (
            study
                .Names.Zip(errors)
                .Any(pair =>
                    Math.Abs(study.Are[pair.First] - pair.Second)
                    > 4 * study.AreStandardError[pair.First] * Math.Sqrt(OurFits / PeerFits)
                )
        )
            throw new PeerException("the two disagree by more than four standard errors.");
        return Race("µs a fit", 300, () => Seconds(() => Ours()) * 1e6 / OurFits, () => Theirs()[3]);
    }

    public static bool WholeStudy()
    {
        string[] observables = ["I", "y = increase(C, 1)", "C"];
        (double Beta, int Span)[] scenarios = [(1e-4, 365), (1e-3, 50), (1e-4, 100), (1e-3, 20)];
        int[] spacings = [1, 7, 30];
        double[] noises = [0, 0.01, 0.05, 0.1, 0.2, 0.3];
        var studies =
            from observable in observables
            from scenario in scenarios
            from spacing in spacings
            where scenario.Span / spacing >= 3
            from noise in noises
            select Seir.Observe(observable)
                .With("beta", scenario.Beta)
                .MonteCarlo(Times.Range(spacing, scenario.Span, spacing), noise, 10_000);

        List<MonteCarloResult> results = [];
        double seconds = Seconds(() => results = [.. studies]);
        Console.WriteLine(
            $"  {results.Sum(study => study.Replicates):N0} fits in {seconds:F1} s and {PeakMegabytes:F0} MB (target 120 s and 1,000 MB)"
        );
        Console.WriteLine(
            $"  {results.Sum(study => study.Failed)} failed and {results.Sum(study => study.Unconverged)} did not converge"
        );
        return seconds <= 120 && PeakMegabytes <= 1000;
    }
}
