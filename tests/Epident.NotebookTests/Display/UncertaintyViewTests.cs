using Epident.Display;

namespace Epident.NotebookTests;

public sealed class UncertaintyViewTests
{
    private static readonly FitResult Fit = Model
        .Parse("X' = b\nX(0) = a\nobserve y = X ~ poisson")
        .Fit(Observations.From([1.0, 2, 3], "y", [12.0, 19, 33]));

    [Theory]
    [InlineData(128, true)]
    [InlineData(4000, false)]
    public void EveryPictureOfUnconvergedChainsSaysSo(int draws, bool warned)
    {
        var posterior = Fit.Sample(draws);
        var bands = posterior.Predict([1, 5]);

        object[] shown =
        [
            posterior,
            posterior.Plot("a"),
            posterior.PlotTraces(),
            posterior.PlotPairs(),
            posterior.PlotCorrelations(),
            bands,
            bands.Plot("y"),
            bands.ToDataFrame(),
        ];
        Assert.All(shown, thing => Assert.Equal(warned, Views.Of(thing).Text.Contains("not converged")));
    }

    [Fact]
    public void ABootstrapShowsItsNoiseAndItsChart()
    {
        string text = Views.Of(Fit.Bootstrap(100)).Text;

        Assert.Contains("100 data sets with poisson noise", text);
        Assert.Contains("Chart: Bootstrap estimates", text);
    }
}
