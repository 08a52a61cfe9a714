using System.Text.Json.Nodes;
using System.Xml.Linq;
using Epident.Charts;
using Epident.Display;
using Microsoft.Data.Analysis;
using Plotly.NET.CSharp;

namespace Epident.NotebookTests;

public sealed class ViewsTests
{
    private const string Hostile = "</script><b a='\"'>$x$ %{y} &amp;";

    [Fact]
    public void AResultWithoutAnEntryShowsAsItsFrame() => Assert.Equal("n\n7", Views.Of(new Result(7)).Text);

    [Fact]
    public void AListOfDisplaysIsStacked() =>
        Assert.Equal("a\n\nb", Views.Of(new[] { View.Of("a"), View.Of("b") }).Text);

    [Fact]
    public void AnInputErrorShowsAsItsMessage()
    {
        var error = Assert.Throws<ModelException>(() => Model.Parse("S -> <"));
        Assert.Equal(error.Message, XElement.Parse(Views.Of(error).Html).Value);
    }

    [Fact]
    public void AChartsWordsStayText()
    {
        var view = Views.Of(Chart.Line<int, int, string>([1], [2]).Styled(Hostile, "Day", "a < b"));

        var element = XElement.Parse(view.Html);
        var layout = JsonNode.Parse(element.Attribute("data-figure")!.Value)!["layout"]!;
        Assert.StartsWith($"[Chart: {Hostile}]", Assert.Single(element.Descendants()).Value);
        Assert.Equal($"Chart: {Hostile}", view.Text);
        Assert.DoesNotMatch(@"[<>$]|%\{", (string)layout["title"]!["text"]!);
        Assert.Equal("a &lt; b", (string?)layout["yaxis"]!["title"]!["text"]);
        Assert.Equal(ChartStyle.Palette[0], (string?)layout["template"]!["layout"]!["colorway"]![0]);
    }

    [Fact]
    public void StylingKeepsAChartsOwnAxisSettings()
    {
        var chart = Chart
            .Line<int, int, string>([1], [2])
            .WithYAxisStyle<int, int, string>(AxisType: Plotly.NET.StyleParam.AxisType.Log)
            .Styled(null, "x", "y");
        Assert.Equal(
            "log",
            (string?)JsonNode.Parse(Plotly.NET.GenericChart.toFigureJson(chart))!["layout"]!["yaxis"]!["type"]
        );
    }

    [Fact]
    public void TabsAndGridsKeepTextAsText() =>
        Assert.DoesNotContain("<b ", Tabs.Of([Hostile], text => text, text => Grid.Of([text])).Html);

    private sealed record Result(int Value)
    {
        public DataFrame ToDataFrame() => new(new Int32DataFrameColumn("n", new[] { Value }));
    }
}
