using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>Monte Carlo fits beside C with CVODES, on the same data sets. Our time includes setting up and making the noise; the peer's does not.</summary>
internal static class CvodesRaces
{
    private const double Noise = 0.1;

    public static bool Seir() =>
        Run("SEIR", Models.Seir, Times.Range(1, 365), ourFits: 100_000, peerFits: 500, target: 300);

    public static bool Ages() =>
        Run("AGES", Models.Ages(5), Times.Range(1, 200), ourFits: 10_000, peerFits: 200, target: 30);

    public static bool Stiff() =>
        Run(
            "ROBERTSON",
            Models.Robertson,
            [.. Enumerable.Range(-8, 25).Select(power => Math.Pow(10, power / 4.0))],
            ourFits: 2000,
            peerFits: 100,
            target: 5
        );

    private static bool Run(
        string name,
        Model model,
        IReadOnlyList<double> times,
        int ourFits,
        int peerFits,
        double target
    )
    {
        using var peer = new Peer();
        peer.Run(
            "gcc",
            "-O3",
            "-march=native",
            $"-D{name}",
            "cvodes_fit.c",
            "-o",
            "fit",
            "-lm",
            "-lsundials_cvodes",
            "-lsundials_nvecserial"
        );
        peer.Write("times.txt", times);
        peer.Write(
            "data.txt",
            Enumerable
                .Range(0, peerFits)
                .Select(set => model.Synthesize(times, Noise, replicate: set))
                .SelectMany(data => data.Names.SelectMany(series => data[series]))
        );
        double Theirs() => Peer.Numbers(peer.Run(peer["fit"], $"{peerFits}"))[0];
        MonteCarloResult Ours() => model.MonteCarlo(times, Noise, ourFits, control: OneThread);

        Theirs();
        var study = Ours();
        double worst = Peer.Numbers(File.ReadAllText(peer["estimates.txt"]))
            .Chunk(study.Names.Count)
            .Index()
            .Max(set =>
                study
                    .Names.Zip(set.Item, (unknown, theirs) =>
                        100 * Math.Abs(theirs - study[unknown][set.Index]) / model[unknown] / study.Are[unknown]
                    )
                    .Max()
            );
        Peer.RequireAgreement(
            worst < 0.02,
            $"On {peerFits} data sets, estimates differ by at most {worst:G2} of the average error"
        );
        return Race("µs a fit", target, () => Seconds(() => Ours()) * 1e6 / ourFits, Theirs);
    }
}
