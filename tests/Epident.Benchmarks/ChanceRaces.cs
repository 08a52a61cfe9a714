using MathNet.Numerics.Statistics;
using static Epident.Benchmarks.Timing;

namespace Epident.Benchmarks;

/// <summary>Stochastic SEIR outbreaks on one thread: beside a direct method in C, and in ever larger populations.</summary>
internal static class ChanceRaces
{
    private const int Days = 200;
    private const int Rounds = 5;

    // Two means of the same distribution are this many standard errors apart once in 16,000 times.
    private const double BeyondChance = 4;

    private static readonly double[] Populations = [1e4, 1e5, 1e6, 1e7, 1e8];

    private static readonly Model Seir = Model.Parse(
        """
        known N = 1000
        known I0 = 10
        param beta = 0.6
        param sigma = 0.3
        param gamma = 0.2
        S -> E : beta*S*I/N
        E -> I : sigma*E
        I -> R : gamma*I
        S(0) = N - I0
        E(0) = 0
        I(0) = I0
        R(0) = 0
        """
    );

    public static bool All()
    {
        using var peer = new Peer();
        peer.Run("gcc", "-O3", "-march=native", "direct_method.c", "-o", "direct", "-lm");
        bool[] met =
        [
            Race(peer, 763, replicates: 10_000),
            Race(peer, 1e4, replicates: 2000),
            Race(peer, 1e5, replicates: 400),
            Growth("10 first cases", _ => 10),
            Growth("first cases of 1 in 1,000", population => population / 1000),
        ];
        return met.All(one => one);
    }

    private static StochasticSimulation Outbreaks(Model model, int replicates) =>
        model.Simulate(Times.Range(1, Days), Chance.AllOutbreaks, replicates, control: OneThread);

    private static double Microseconds(Model model, int replicates) =>
        1e6 * Seconds(() => Outbreaks(model, replicates)) / replicates;

    private static bool Race(Peer peer, double population, int replicates)
    {
        var model = Seir.With("N", population);
        double[] Theirs() => Peer.Numbers(peer.Run(peer["direct"], $"{population}", "10", $"{Days}", $"{replicates}"));

        var sizes = Outbreaks(model, replicates).Outbreaks.Select(outbreak => outbreak["R"][^1]);
        var (ourMean, ourVariance) = sizes.MeanVariance();
        double[] theirs = Theirs();
        double standardError = Math.Sqrt((ourVariance + (theirs[2] * theirs[2])) / replicates);
        Peer.RequireAgreement(
            Math.Abs(ourMean - theirs[1]) < BeyondChance * standardError,
            $"Of {population:N0}, the mean final size is {ourMean:F1} and {theirs[1]:F1}, with a standard error of {standardError:G2}"
        );
        return Timing.Race(
            "µs an outbreak",
            target: 1,
            () => Microseconds(model, replicates),
            () => 1e6 * Theirs()[0] / replicates
        );
    }

    private static bool Growth(string start, Func<double, double> firstCases)
    {
        var models = Array.ConvertAll(Populations, size => Seir.With(("N", size), ("I0", firstCases(size))));
        var rounds = Enumerable
            .Range(0, Rounds)
            .Select(_ => Array.ConvertAll(models, model => Microseconds(model, 2000)))
            .ToList();
        double[] medians = [.. Populations.Select((_, place) => Median(rounds.Select(round => round[place])))];
        var cells = Populations.Zip(medians, (size, time) => $"{size:0e0}: {time:F0}");
        Console.WriteLine($"  From {start}, µs an outbreak by population: {string.Join(", ", cells)}");
        return medians[^1] <= medians[0];
    }
}
