using Plotly.NET;

namespace Epident.NotebookTests;

public sealed class SavedDisplayTests : IDisposable
{
    private readonly Scratch scratch = new();

    private readonly FitResult fit = Model
        .Parse("param a = 0.2\nparam b = 90\nX' = -a*X\nX(0) = b\nobserve X ~ poisson")
        .Fit(Observations.From([new DateTime(2024, 1, 1), new(2024, 1, 2), new(2024, 1, 3)], "X", [97, 83, 60]));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void LoadedResultsPlotAsBefore()
    {
        AssertSameCharts(fit, Saved.Save, one => [one.Plot(), one.PlotResiduals(), one.PlotWaterfall()]);
        AssertSameCharts(fit.Profile(), Saved.Save, one => [one.Plot()]);
        AssertSameCharts(fit.ProfileBand("X", [1, 5]), Saved.Save, one => [one.Plot()]);
        AssertSameCharts(fit.Model.MonteCarlo([1, 2, 3], replicates: 20), Saved.Save, one => [one.Plot()]);
        AssertSameCharts(fit.Bootstrap(20), Saved.Save, one => [one.Plot(), one.Predict([1, 5]).Plot()]);
        AssertSameCharts(fit.Sample(128), Saved.Save, one => [one.Plot(), one.PlotTraces(), one.PlotPairs()]);
    }

    private void AssertSameCharts<T>(T result, Action<T, string> save, Func<T, GenericChart[]> charts)
        where T : class
    {
        save(result, scratch["result.json"]);
        var loaded = Saved.Load<T>(scratch["result.json"]);

        Assert.Equal(
            charts(result).Select(GenericChart.toFigureJson),
            charts(loaded).Select(GenericChart.toFigureJson)
        );
    }
}
