using Epident.Estimation;
using MathNet.Numerics.Distributions;

namespace Epident.Tests.Estimation;

public sealed class DiagnosticsTests
{
    // From rhat, ess_bulk, ess_tail and rhat_basic(split = FALSE) of R's posterior 1.4.0, on the same sequences.
    [Theory]
    [InlineData(4, 1000, 0, 0, 0, 0, 1.000394449, 4009.498227, 3929.76444, 1.000349904)]
    [InlineData(4, 1000, 0.9, 0, 0, 0, 1.020132482, 206.5145606, 418.506787, 1.016937208)]
    [InlineData(3, 501, 0.5, 0.2, 0, 0, 1.141447652, 17.54308806, 206.1412681, 1.166498623)]
    [InlineData(4, 1000, 0, 0, 1, 0, 1.206382797, 4127.02505, 54.99229344, 1.000735594)]
    [InlineData(4, 400, -0.6, 0, 0, 0, 1.000177962, 5126.591972, 1527.799769, 0.9990239159)]
    [InlineData(2, 3000, 0.998, 0, 0, 0, 1.102191082, 15.81452743, 15.43386215, 1.150267643)]
    [InlineData(4, 500, 0.7, 0, 0, 8, 1.00793076, 357.2191988, 872.2772439, 1.001972251)]
    [InlineData(16, 8, 0.3, 0, 0, 0, 1.098857532, 64, 64, 1.019201925)]
    [InlineData(8, 14, 0.3, 0, 0, 0, 1.103660395, 79.4017605, 87.44781888, 1.011779138)]
    public void DiagnosticsAgreeWithR(
        int chains,
        int length,
        double memory,
        double shift,
        double spread,
        int levels,
        double rHat,
        double bulk,
        double tail,
        double psrf
    )
    {
        // Autoregressive chains on Lehmer's generator, each shifted and widened more than the last, and rounded to make ties.
        double[] draws = new double[chains * length];
        double x = 0;
        for (long i = 0, state = 1; i < draws.Length; i++)
        {
            state = state * 16807 % int.MaxValue;
            x = (i % length == 0 ? 0 : memory * x) + ((double)state / int.MaxValue) - 0.5;
            double value = (x * (1 + (spread * (i / length)))) + (shift * (i / length));
            draws[i] = levels > 0 ? Math.Floor(value * levels) : value;
        }

        var found = new Convergence(draws, chains);

        Close.Relative(rHat, found.RHat, 1e-6, "R-hat");
        Close.Relative(bulk, found.BulkEss, 1e-8, "bulk");
        Close.Relative(tail, found.TailEss, 1e-8, "tail");
        Close.Relative(psrf, found.Psrf, 1e-8, "PSRF");
        Assert.Equal(rHat <= 1.01 && bulk >= 400 && tail >= 400, found.Converged);
    }

    [Fact]
    public void ChainsThatNeverMovedHaveNotConverged() => Assert.False(new Convergence(new double[4000], 4).Converged);

    [Fact]
    public void TheHpdiOfAFallingDensityStartsAtItsBound()
    {
        var piece = Assert.Single(HighestDensity.Pieces(Even(p => Exponential.InvCDF(1, p), 10_000), 0.95, 10_000));

        Assert.Equal(0, piece.Low, 1e-4);
        Assert.Equal(Math.Log(20), piece.High, 0.002);
    }

    [Fact]
    public void SeparateModesGivePiecesThatEndAtOneDensity()
    {
        double[] draws = [.. Even(p => Normal.InvCDF(0, 1, p), 7000), .. Even(p => Normal.InvCDF(10, 0.5, p), 3000)];
        double Density(double x) => (0.7 * Normal.PDF(0, 1, x)) + (0.3 * Normal.PDF(10, 0.5, x));

        var pieces = HighestDensity.Pieces(draws, 0.95, 10_000);

        Assert.Equal(2, pieces.Length);
        Assert.Equal(0.95, draws.Count(draw => pieces.Any(piece => piece.Contains(draw))) / 10_000.0, 0.001);
        Assert.All(pieces.SelectMany(piece => new[] { piece.Low, piece.High }), end =>
            Close.Relative(Density(pieces[0].Low), Density(end), 0.08)
        );
        foreach (double x in new[] { 0, 1.5, 10 })
            Close.Relative(Density(x), KernelDensity.At(draws, pieces, [x])[0], 0.04);
    }

    [Theory]
    [InlineData(400, 0.95)]
    [InlineData(4000, 0.95)]
    [InlineData(4000, 0.5)]
    public void ChanceGapsMakeNoPieces(int count, double level)
    {
        var random = new KeyedRandom(1);
        Func<double>[] shapes =
        [
            random.NextDouble,
            random.NextNormal,
            () => Math.Exp(2 * random.NextNormal()),
            () => random.NextNormal() / random.NextNormal(),
        ];
        foreach (var shape in shapes.SelectMany(shape => Enumerable.Repeat(shape, 10)))
            Assert.Single(
                HighestDensity.Pieces([.. Enumerable.Range(0, count).Select(_ => shape()).Order()], level, count)
            );
    }

    private static double[] Even(Func<double, double> quantile, int count) =>
        [.. Enumerable.Range(0, count).Select(i => quantile((i + 0.5) / count))];
}
