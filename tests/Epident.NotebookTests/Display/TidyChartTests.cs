using System.Text.Json.Nodes;
using Epident.Charts;
using Epident.Display;
using Microsoft.Data.Analysis;
using Plotly.NET;

namespace Epident.NotebookTests;

public sealed class TidyChartTests
{
    private static readonly DataFrame Curves = Frames.Of(
        from town in new[] { "north", "south" }
        from rate in new[] { 2, 1 }
        from t in new[] { 1, 2, 3 }
        select new
        {
            town,
            rate,
            t,
            cases = (rate * t) + (town == "south" ? 10 : 0),
            deaths = t,
        }
    );

    [Fact]
    public void RowsGoToTheirPanelAndColourAndALayerWithoutTheColumnRepeats()
    {
        var data = Frames.Parse("t, cases\n1, 7");
        var chart = Json(
            Curves.Line("t", "cases", color: "rate", panels: "town") + data.Points("t", "cases").Named("data")
        );

        Assert.Equal(
            [
                "x rate = 2 [2,4,6]",
                "x rate = 1 [1,2,3]",
                "x data [7]",
                "x2 rate = 2 [12,14,16]",
                "x2 rate = 1 [11,12,13]",
                "x2 data [7]",
            ],
            Traces(chart).Select(trace => $"{trace["xaxis"]} {trace["name"]} {Values(trace["y"])}")
        );
        Assert.Equal(
            ["north", "south"],
            chart["layout"]!["annotations"]!.AsArray().Select(note => (string?)note!["text"])
        );
    }

    [Fact]
    public void SeveralMeasuresAreColoursOrElsePanels()
    {
        var north = Curves.Filter("town == 'north'");
        Assert.Equal(
            ["cases", "deaths"],
            Traces(Json(north.Points("t", ["cases", "deaths"]))).Select(trace => (string?)trace["name"])
        );
        var layout = Json(north.Line("t", ["cases", "deaths"], color: "rate"))["layout"]!;
        Assert.Equal("deaths", (string?)layout["yaxis2"]!["title"]!["text"]);
        Assert.Empty(layout["annotations"]!.AsArray());
    }

    [Fact]
    public void ASliderIsInOrderAndItsAxesCoverEveryStep()
    {
        var layout = Json(Curves.Line("t", "cases", panels: "town", slider: "rate", title: "Up to {max(cases)}"))[
            "layout"
        ]!;
        var steps = layout["sliders"]![0]!["steps"]!.AsArray();

        Assert.Equal(
            ["1: Up to 13", "2: Up to 16"],
            steps.Select(step => $"{step!["label"]}: {step["args"]![1]!["title.text"]}")
        );
        Assert.Equal("[false,false,true,true]", steps[1]!["args"]![0]!["visible"]!.ToJsonString());
        Assert.Equal("[10.75,16.25]", Values(layout["yaxis2"]!["range"]));
    }

    [Fact]
    public void PanelsOfOneRowCanShareTheirYAxis()
    {
        var layout = Json(Curves.Line("t", "cases", panels: ["town", "rate"]).SameY(by: "town"))["layout"]!;
        Assert.Equal(
            ("[0.75,6.25]", "[10.75,16.25]"),
            (Values(layout["yaxis2"]!["range"]), Values(layout["yaxis4"]!["range"]))
        );
    }

    [Fact]
    public void ANameKeepsItsColourInEveryTab()
    {
        var chart = Curves.Filter("town == 'north' | rate == 1").Line("t", "cases", color: "rate", tabs: "town");
        Assert.Equal(ChartStyle.Palette[1], (string?)Traces(Json(chart, "south"))[0]["line"]!["color"]);
        Assert.Contains("<option>south</option>", Views.Of(chart).Html);
        Assert.Contains("north, south", Error(() => chart.ToChart()));
    }

    [Fact]
    public void AGuideFollowsItsPanelAndItsLabelStaysOutside()
    {
        var layout = Json(Curves.Points("t", "cases", panels: "town").Level("min(cases)", "least").Mark(2, "day"))[
            "layout"
        ]!;
        var shapes = layout["shapes"]!.AsArray();

        Assert.Equal(
            [1, 11],
            shapes.Where(shape => (string?)shape!["name"] == "least").Select(shape => (double)shape!["y0"]!)
        );
        Assert.Single(shapes, shape => (bool)shape!["showlegend"]!);
        Assert.All(layout["annotations"]!.AsArray(), note =>
            Assert.Equal("1 bottom", $"{note!["y"]} {note["yanchor"]}")
        );
    }

    [Fact]
    public void AHeatMapPutsEachRowInItsCell()
    {
        var trace = Traces(Json(Curves.Filter("rate == 1 & cases != 2").Heatmap("t", "town", "cases")))[0];
        Assert.Equal("""["north","south"]""", trace["y"]!.ToJsonString());
        Assert.Equal("[[1,null,3],[11,12,13]]", Values(trace["z"]));
    }

    [Fact]
    public void TheColoursOfAHistogramShareTheirBins()
    {
        var traces = Traces(Json(Frames.Parse("who, x\na, 0\na, 1\nb, 50\nb, 100").Histogram("x", color: "who")));
        Assert.Equal(
            ["[1] [1]", "[51,99] [0.5,0.5]"],
            traces.Select(trace => $"{Values(trace["x"])} {Values(trace["y"])}")
        );
    }

    [Fact]
    public void ATrendIsTheLeastSquaresLine()
    {
        var line = Traces(Json(Frames.Parse("x, y\n0, 0\n1, 3\n2, 0").Points("x", "y + x").Trend()))[1]["y"]!.AsArray();
        Assert.Equal((1, 3), ((double)line[0]!, (double)line[^1]!));
    }

    [Fact]
    public void AStudyShowsItsCasesAndSaysThatSomeFailed()
    {
        var study = Model.Parse("param r = 0\nI' = r*I^2\nI(0) = 1").Study([2]).Vary("r", 0, 0.25, 1).Simulate();

        Assert.StartsWith("3 cases, by r. 1 failed.", Views.Of(study).Text);
        Assert.Equal("[1,2]", Values(Traces(Json(study.Points("r", "value")))[0]["y"]));
        Assert.Contains("1 failed. Those are not shown.", Views.Of(study.Points("r", "value")).Text);
        Assert.Contains("1 failed. Those are not shown.", study.Pivot("r", "t", "value").Text);
        Assert.Contains("<option>r = 0.25</option>", Tabs.Of(study).Html);
    }

    [Fact]
    public void MistakesAreNamedAtTheCall()
    {
        Assert.Contains("no column 'case'. Did you mean 'cases'?", Error(() => Curves.Line("t", "case")));
        Assert.Contains("no column 'city'", Error(() => Curves.Box("t", "cases", panels: "city")));
        Assert.Contains("no column 'top'", Error(() => Curves.Band("t", "cases", "top")));
        Assert.Contains("'town' needs numbers", Error(() => Curves.Violin("t", "town")));
        Assert.Contains("no rows", Error(() => Curves.Filter("t > 9").Histogram("t")));
        Assert.Contains(
            "Several rows have t = 1 and town = north",
            Error(() => Curves.Heatmap("t", "town", "cases").ToChart())
        );
        Assert.Contains(
            "one layer only",
            Error(() => Curves.Line("t", "cases", tabs: "town") + Curves.Line("t", "cases", tabs: "rate"))
        );
        Assert.Contains(
            "would make 100 colours",
            Error(() => Frames.Of(("t", Times.Range(1, 100))).Points("t", "t", color: "t").ToChart())
        );
    }

    [Fact]
    public void AFramesWordsStayText()
    {
        var frame = Frames.Parse("<i>, z\n<i>{z}, 1");
        var chart =
            frame.Points("<i>", "z", "<i>", "<i>", slider: "<i>", label: "<i>", title: "{<i>}")
            + frame.Heatmap("<i>", "z", "z");
        Assert.DoesNotContain("<i>", GenericChart.toFigureJson(chart.ToChart()));
    }

    // The contrast ratio of WCAG 2, against white and against VS Code's dark background.
    [Fact]
    public void EveryColourShowsOnLightAndDark()
    {
        static double Luminance(string colour) =>
            Convert
                .FromHexString(colour[1..])
                .Zip([0.2126, 0.7152, 0.0722], (level, weight) =>
                    weight * Math.Pow(((level / 255.0) + 0.055) / 1.055, 2.4)
                )
                .Sum() + 0.05;

        Assert.All(ChartStyle.Palette, colour => Assert.True(Luminance("#ffffff") / Luminance(colour) > 2, colour));
        Assert.All(ChartStyle.Palette, colour => Assert.True(Luminance(colour) / Luminance("#1e1e1e") > 4, colour));
    }

    private static JsonNode Json(TidyChart chart, string? tab = null) =>
        JsonNode.Parse(GenericChart.toFigureJson(chart.ToChart(tab)))!;

    private static List<JsonNode> Traces(JsonNode chart) => [.. chart["data"]!.AsArray().OfType<JsonNode>()];

    private static string Values(JsonNode? array) => array!.ToJsonString().Replace(".0", "");

    private static string Error(Func<object> make) => Assert.Throws<InputException>(make).Message;
}
