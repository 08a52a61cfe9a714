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

    public static bool Contacts() =>
        Run("CONTACTS", Models.Contacts, Times.Range(1, 150), ourFits: 1000, peerFits: 40, target: 30);

    /// <summary>Whole calls of <c>Fit</c>, one data set at a time, from values that are out by a factor of two or three.</summary>
    public static bool SingleFit()
    {
        const int Fits = 100;
        // With the latent period put below the infectious one, either side could end on their mirror image.
        double[] factors = [2, 3, 0.5];
        var truth = Models.Seir;
        var times = Times.Range(1, 365);
        var poor = truth.With(
            truth.Unknowns.Zip(factors, (unknown, factor) =>
                KeyValuePair.Create(unknown.Name, factor * truth[unknown.Name])
            )
        );
        List<Observations> sets =
        [
            .. Enumerable.Range(0, Fits).Select(set => truth.Synthesize(times, Noise, replicate: set)),
        ];
        using var peer = Prepared("SEIR", times, sets);
        double Theirs() =>
            Peer.Numbers(peer.Run(peer["fit"], [$"{Fits}", .. factors.Select(factor => $"{factor}")]))[0];
        List<FitResult> Ours() =>
            sets.ConvertAll(data => poor.Fit(data, starts: 1, loss: Loss.LeastSquares, control: OneThread));

        Theirs();
        var ours = Ours().SelectMany(fit => truth.Unknowns.Select(unknown => fit[unknown.Name]));
        double worst = ours.Zip(Peer.Numbers(File.ReadAllText(peer["estimates.txt"])), (one, other) =>
                Math.Abs((one / other) - 1)
            )
            .Max();
        Peer.RequireAgreement(
            worst < 1e-3,
            $"On {Fits} data sets, estimates differ by at most {worst:G2} of their value"
        );
        return Race("µs a fit", 10, () => Seconds(() => Ours()) * 1e6 / Fits, Theirs);
    }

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
        using var peer = Prepared(
            name,
            times,
            Enumerable.Range(0, peerFits).Select(set => model.Synthesize(times, Noise, replicate: set))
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

    private static Peer Prepared(string name, IReadOnlyList<double> times, IEnumerable<Observations> sets)
    {
        var peer = new Peer();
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
        peer.Write("data.txt", sets.SelectMany(data => data.Names.SelectMany(series => data[series])));
        return peer;
    }
}
