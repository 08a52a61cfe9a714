using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>Whole analyses beside R with compiled right-hand sides. Neither side's start-up or compiling is timed.</summary>
internal static class ScriptRaces
{
    private static readonly string[] Rates = ["beta", "kappa", "gamma", "mu"];

    private static Observations London => Observations.Read(DataFile("london-2020.csv"));

    /// <summary>The same 100 starts, and then four profiles that each follow one valley.</summary>
    public static bool Profiles()
    {
        var (model, data, random) = (Models.Seird, London, new Random(1));
        var starts = Enumerable
            .Range(0, 100)
            .Select(_ => Rates.ToDictionary(name => name, _ => random.NextDouble()))
            .ToList();
        using var peer = new Peer();
        peer.BuildModels();
        peer.Write("starts.txt", starts.SelectMany(start => start.Values));
        double[] Theirs() => Peer.Numbers(peer.Run("Rscript", "london.R"));
        ProfileResult Ours() =>
            model.FitFrom(data, starts, control: OneThread).Profile(Rates, new() { Starts = 0 }, OneThread);

        var (profiles, answer) = (Ours(), Theirs());
        double worst = profiles
            .Curves.SelectMany(curve => new[] { curve.Interval.Low, curve.Interval.High })
            .Zip(answer[2..], (ours, theirs) => ours == theirs ? 0 : Math.Abs((theirs / ours) - 1))
            .Max();
        Peer.RequireAgreement(
            Math.Abs(profiles.Fit.LogLikelihood - answer[1]) < 0.002 && worst < 0.01,
            $"Log-likelihood {profiles.Fit.LogLikelihood:F4} and {answer[1]:F4}; interval ends differ by at most {100 * worst:G2}%"
        );
        return Race("s", 50, () => Seconds(() => Ours()), () => Theirs()[0], rounds: 3);
    }

    /// <summary>Ten starts for each replicate, as in the paper. The peer fits only the first few of our data sets.</summary>
    public static bool Bootstrap()
    {
        const int OurSets = 200,
            PeerSets = 4,
            Starts = 10,
            Seed = 2;
        const double Noise = 0.05;
        var days = Times.Range(0, 90);
        var fit = Models.Fourth.Fit(Models.Fourth.Synthesize(days, Noise), loss: Loss.Relative);
        var sets = Enumerable
            .Range(0, PeerSets)
            .Select(set => fit.Model.Synthesize(days, Noise, Seed, set)["D"])
            .ToList();
        using var peer = new Peer();
        peer.BuildModels();
        peer.Write(
            "unknowns.txt",
            fit.Model.Unknowns.SelectMany(unknown => new[] { fit[unknown.Name], unknown.Lower, unknown.Upper })
        );
        peer.Write("data.txt", sets.SelectMany(deaths => deaths));

        BootstrapResult? ours = null;
        double ourSeconds = Seconds(() =>
            ours = fit.Bootstrap(OurSets, Starts, $"relative({Noise})", seed: Seed, control: OneThread)
        );
        double[] theirs = Peer.Numbers(peer.Run("Rscript", "fourth.R", $"{Starts}"));
        double[] ratios =
        [
            .. sets.Select(
                (deaths, set) =>
                    fit.Model.With(ours!.Names.ToDictionary(name => name, name => ours[name][set]))
                        .Simulate(days)["D"]
                        .Zip(deaths, (mean, y) => Math.Pow((y / mean) - 1, 2))
                        .Sum() / theirs[1 + set]
            ),
        ];
        Peer.RequireAgreement(
            Array.TrueForAll(ratios, ratio => Math.Abs(ratio - 1) < 0.01),
            $"Our loss over the peer's: {string.Join(' ', ratios.Select(ratio => $"{ratio:F5}"))}"
        );
        return Race("s a replicate", 50, () => ourSeconds / OurSets, () => theirs[0] / PeerSets, rounds: 1);
    }
}
