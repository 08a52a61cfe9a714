using Epident.Estimation;
using static Epident.Tests.Data.Fixture;
using static Epident.Tests.Examples;

namespace Epident.Tests.Identifiability;

public sealed class MonteCarloTests
{
    private static readonly IReadOnlyList<double> Weeks = Times.Range(7, 365, 7);

    [Fact]
    public void TheErrorOfAMeanIsThatOfAFoldedNormal()
    {
        var study = Inline("param m = 5; X' = 0; X(0) = m; observe X; derive twice = 2*m")
            .MonteCarlo(Times.Range(1, 25), 0.1, 20_000, loss: Loss.LeastSquares);

        Assert.Equal(2 * Math.Sqrt(2 / Math.PI), study.Are["m"], 3.3 * study.AreStandardError["m"]);
        Close.Relative(2 * Math.Sqrt((1 - (2 / Math.PI)) / 20_000), study.AreStandardError["m"], 0.03);
        Close.Relative(study.Are["m"], study.Are["twice"]);
    }

    // Tables 5, 9 and 13 of Saucedo and others, at 10% noise.
    [Theory]
    [InlineData("I", 7, 2.50, 11.20, 1.25)]
    [InlineData("y = increase(C, 1)", 30, 1.97, 23.36, 5.47)]
    [InlineData("C", 1, 7.08, 30.59, 6.80)]
    public void ErrorsMatchThePaper(string observable, int spacing, double beta, double gamma, double alpha)
    {
        var study = Seir.Observe(observable).MonteCarlo(Times.Range(spacing, 365, spacing), 0.1, 4000);

        Assert.All(study.Are.Values.Zip([beta, gamma, alpha]), pair => Close.Relative(pair.Second, pair.First, 0.1));
        Assert.Equal((0, 0), (study.Failed, study.Unconverged));
    }

    [Theory]
    [InlineData(1, 0.1)]
    [InlineData(30, 0.3)]
    public void EachReplicateIsTheMinimumThatASimplexFinds(int spacing, double noise)
    {
        var times = Times.Range(spacing, 365, spacing);
        var study = Seir.MonteCarlo(times, noise, 24);
        for (int replicate = 0; replicate < study.Replicates; replicate++)
        {
            var fit = Seir.Fit(
                Seir.Synthesize(times, noise, replicate: replicate),
                1,
                loss: Loss.Relative,
                optimizer: Optimizer.NelderMead
            );
            Close.Relative(fit.LossValue, study.Losses[replicate], 1e-5);
            Close.Relative(fit["beta"], study["beta"][replicate], 2e-3);
            Close.Relative(fit.Path[0].Loss, study.LossesAtTruth[replicate]);
        }
    }

    [Theory]
    [InlineData(Optimizer.LevenbergMarquardt, 1)]
    [InlineData(Optimizer.NelderMead, 30)]
    public void NumbersDependOnTheSeedAndTheReplicateAlone(Optimizer optimizer, int spacing)
    {
        IReadOnlyList<double> Estimates(int threads, int first = 0, int seed = 7) =>
            Seir.MonteCarlo(
                Times.Range(spacing, 365, spacing),
                0.3,
                203 - first,
                seed,
                optimizer: optimizer,
                firstReplicate: first,
                control: new() { Threads = threads }
            )["gamma"];

        var alone = Estimates(1);
        Assert.Equal(alone, Estimates(3));
        Assert.Equal(alone.Skip(101), Estimates(2, first: 101));
        Assert.NotEqual(alone, Estimates(1, seed: 8));
    }

    [Fact]
    public void TheInnerLoopAllocatesNothing()
    {
        long Allocated(int replicates)
        {
            using var job = new Job("", replicates, new() { Threads = 1 });
            var truth = new Truth(Seir, Weeks, 0.2, default);
            var objective = new Objective(Seir, truth.Observables, Weeks, Loss.Relative, Curvature.ForSearch);
            var fits = new Epident.Identifiability.ReplicateFits(
                objective,
                Optimizer.LevenbergMarquardt,
                truth.Noise(1, false),
                replicates,
                0
            );
            long before = GC.GetAllocatedBytesForCurrentThread();
            fits.Run(job);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(100);
        Assert.InRange(Allocated(4100) - Allocated(100), -4000, 4000);
    }

    [Fact]
    public void CancellationStopsAStudy() =>
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Seir.MonteCarlo(
                Weeks,
                0.1,
                10_000_000,
                control: new() { Cancellation = new CancellationTokenSource(200).Token }
            )
        );

    [Fact]
    public void AnImpossibleStudyIsRefusedAtOnce()
    {
        Refused(() => Seir.MonteCarlo(Weeks, 0.1, 1_000_000_000), "between 1 and");
        Refused(() => Seir.Fix("beta", "gamma", "alpha").MonteCarlo(Weeks, 0.1), "nothing to estimate");
    }
}
