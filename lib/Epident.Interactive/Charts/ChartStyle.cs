using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Epident.Charts;

/// <summary>The one look of all charts. Text takes the page's colour when a chart is drawn.</summary>
internal static class ChartStyle
{
    public const int Height = 400;
    private const string Clear = "rgba(0,0,0,0)";

    /// <summary>Okabe and Ito's colour-blind-safe palette, with a lighter blue, grey for black and a darker yellow, so that all show on light and dark pages.</summary>
    public static IReadOnlyList<string> Palette { get; } =
    ["#2B8CD6", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#4FC3D9", "#8C8C8C", "#B5A800"];

    public static Color Colour(int index) => Color.fromString(Palette[index % Palette.Count]);

    /// <summary>Gives a chart the style, a title and axis labels. The words are plain text.</summary>
    public static GenericChart Styled(
        this GenericChart chart,
        string? title,
        string xLabel,
        string yLabel,
        int height = Height
    )
    {
        var layout = new Layout();
        layout.SetProperty("height", height);
        layout.SetProperty("xaxis", Titled(new LinearAxis(), xLabel));
        layout.SetProperty("yaxis", Titled(new LinearAxis(), yLabel));
        var styled = GenericChart.addLayout(title is null ? layout : Titled(layout, title), chart);
        GenericChart.getLayout(styled).SetProperty("template", NewTemplate());
        return styled;
    }

    /// <summary>Gives the same look to the charts that a notebook makes for itself.</summary>
    public static void MakeDefault() => (Defaults.DefaultTemplate, Defaults.DefaultHeight) = (NewTemplate(), Height);

    private static T Titled<T>(T owner, string text)
        where T : DynamicObj.DynamicObj
    {
        var title = new Title();
        title.SetProperty("text", Labels.Plain(text));
        owner.SetProperty("title", title);
        return owner;
    }

    private static Template NewTemplate()
    {
        var axis = new
        {
            automargin = true,
            gridcolor = "rgba(136,136,136,0.2)",
            linecolor = "#888",
            showline = true,
            zeroline = false,
            ticks = "outside",
            tickcolor = "#888",
            exponentformat = "e",
            minexponent = 4,
            title = new { standoff = 8 },
        };
        var layout = new Layout();
        layout.SetProperty("colorway", Palette);
        layout.SetProperty("paper_bgcolor", Clear);
        layout.SetProperty("plot_bgcolor", Clear);
        layout.SetProperty(
            "margin",
            new
            {
                l = 55,
                r = 15,
                t = 48,
                b = 45,
            }
        );
        layout.SetProperty("title", new { x = 0.01, font = new { size = 15 } });
        layout.SetProperty("xaxis", axis);
        layout.SetProperty("yaxis", axis);
        return Template.init<Trace>(layout, null);
    }
}
