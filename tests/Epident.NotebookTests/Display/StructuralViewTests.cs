using System.Text.Json.Nodes;
using System.Xml.Linq;
using Epident.Display;
using Plotly.NET;

namespace Epident.NotebookTests;

public sealed class StructuralViewTests
{
    private static readonly StructuralResult UnderReported = Model
        .Parse(
            """
            param b = 0.0005
            param g = 0.2
            param k = 0.25
            param S(0) = 1000
            param I(0) = 4
            S -> I : b*S*I
            I -> : g*I
            derive R0 = b*S(0)/g
            observe y = k*I
            """
        )
        .Structural();

    [Fact]
    public void TheDiagramHasTheColoursOfItsLegend()
    {
        var spans = XElement.Parse(Html.Output(Views.Of(UnderReported).Html)).Descendants().ToList();
        string Colour(string name) =>
            (string)spans.First(span => span.Name == "tspan" && span.Value == name).Attribute("fill")!;
        string Meaning(string colour) =>
            ((XText)spans.Single(span => (string?)span.Attribute("style") == $"background:{colour}").NextNode!).Value;

        Assert.Equal(
            ("global", "unidentifiable", "unidentifiable"),
            (Meaning(Colour("g")), Meaning(Colour("b")), Meaning(Colour("S")))
        );
    }

    [Fact]
    public void AValueThatAFamilyKeepsIsDrawnFlat()
    {
        var layout = JsonNode.Parse(GenericChart.toFigureJson(UnderReported.Family("k").Plot("R0", "b")))!["layout"]!;

        Assert.Equal([0, 5], layout["yaxis"]!["range"]!.AsArray().Select(end => (double)end!));
        Assert.Null(layout["yaxis2"]!["range"]);
    }

    [Fact]
    public void ACellSpellsAVerdictAsTheCommandLineDoes() =>
        Assert.Equal("at-least-local", ValueText.Of(Verdict.AtLeastLocal));
}
