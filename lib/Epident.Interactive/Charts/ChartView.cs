using System.Net;
using System.Text.Json;
using Epident.Display;
using Epident.Hosting;
using Plotly.NET;

namespace Epident.Charts;

/// <summary>A chart as an element that <c>epident.js</c> draws. Its figure is an attribute, so no label can end a script.</summary>
internal static class ChartView
{
    public static View Of(GenericChart chart)
    {
        string json = GenericChart.toFigureJson(chart);
        using var figure = JsonDocument.Parse(json);
        string text =
            figure.RootElement.TryGetProperty("layout", out var layout)
            && layout.TryGetProperty("title", out var title)
            && title.ValueKind == JsonValueKind.Object
            && title.TryGetProperty("text", out var words)
                ? $"Chart: {WebUtility.HtmlDecode(words.GetString())}"
                : "Chart";
        return new View(
            $"<div class=\"ep-chart\" role=\"figure\" aria-label=\"{Html.Escape(text)}\" data-figure='{Html.InSingleQuotes(json)}'>"
                + $"{PageAssets.Undrawn(text)}</div>",
            text
        );
    }
}
