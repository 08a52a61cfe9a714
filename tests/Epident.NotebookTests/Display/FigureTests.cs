using System.Text.Json.Nodes;
using Plotly.NET;

namespace Epident.NotebookTests;

public sealed class FigureTests
{
    private static readonly Figure Empty = new("Title", "x", "y");

    [Fact]
    public void AViolinKeepsTheQuantilesOfALargeSample()
    {
        var drawn = Json(Empty.Violin("a", Times.Range(1, 100_000)).ToChart())["data"]![0]!["y"]!.AsArray();

        Assert.Equal(200, drawn.Count);
        Assert.Equal(25_000, (double)drawn[50]!, 300.0);
    }

    // R: quantile(c(1:6, 50), type = 6), and boxplot's rule of one and a half boxes.
    [Fact]
    public void ABoxHasTheQuartilesOfTheTables()
    {
        var box = Json(Empty.Box("a", [1, 2, 3, 4, 5, 6, 50]).ToChart())["data"]![0]!;
        string[] parts = ["lowerfence", "q1", "median", "q3", "upperfence"];

        Assert.Equal([1, 2, 4, 6, 6], parts.Select(part => (double)box[part]![0]!));
    }

    [Fact]
    public void AFitIsASmoothCurveWithinItsNoise()
    {
        var model = Model.Parse("param r = 0.5\nI' = -r*I\nI(0) = 100\nobserve I ~ normal(2)");
        var traces = Json(model.Fit(model.Synthesize([1, 2, 3, 4], noise: 0), starts: 1).Plot())["data"]!;
        double[] Numbers(int trace, string axis) =>
            [.. traces[trace]![axis]!.AsArray().Select(value => (double)value!)];

        Assert.InRange(Numbers(0, "x").Length, 100, 300);
        Assert.All(Numbers(0, "x").Zip(Numbers(0, "y")), point =>
            Assert.Equal(100 * Math.Exp(-point.First / 2), point.Second, 0.01)
        );
        Assert.Equal((100 * Math.Exp(-0.5)) + (1.96 * 2), Numbers(1, "y").Max(), 0.01);
    }

    [Fact]
    public void PanelsShareColoursAndOneLegendEntry()
    {
        var traces = Json(
            Figure.Panels("", [Empty.Line([1], [2], "a").Line([1], [2], "b"), Empty.Line([1], [2], "b")])
        )["data"]!.AsArray();

        Assert.Equal([true, true, false], traces.Select(trace => (bool)trace!["showlegend"]!));
        Assert.Equal((string?)traces[1]!["line"]!["color"], (string?)traces[2]!["line"]!["color"]);
        Assert.Equal("x2", (string?)traces[2]!["xaxis"]);
    }

    [Fact]
    public void EachStepOfASliderShowsItsOwnLayers()
    {
        var steps = Json(
            Figure.Slider(
                "n",
                [1, 2],
                n => n,
                n => Empty.Each(Enumerable.Range(0, n), (figure, _) => figure.Points([1], [2]))
            )
        )["layout"]!["sliders"]![0]!["steps"]!;
        Assert.Equal("[false,true,true]", steps[1]!["args"]![0]!["visible"]!.ToJsonString());
    }

    [Fact]
    public void WordsStayTextAndGapsStayGaps()
    {
        string json = GenericChart.toFigureJson(
            new Figure("<i>", "<i>", "<i>")
                .Points([1, 2], [double.NaN, 3], "<i>", ["<i>", ""])
                .Mark(1, "<i>")
                .Box("<i>", [1], "<i>")
                .ToChart()
        );

        Assert.DoesNotContain("<i>", json);
        Assert.Null(JsonNode.Parse(json)!["data"]![0]!["y"]![0]);
    }

    [Fact]
    public void UnevenLayersAreRefused() =>
        Assert.Contains(
            "2 values of x but 1 of y",
            Assert.Throws<InputException>(() => Empty.Line([1, 2], [1])).Message
        );

    private static JsonNode Json(GenericChart chart) => JsonNode.Parse(GenericChart.toFigureJson(chart))!;
}
