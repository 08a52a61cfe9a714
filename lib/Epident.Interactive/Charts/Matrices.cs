using Plotly.NET;

namespace Epident.Charts;

/// <summary>Tables of numbers as coloured cells.</summary>
internal static class Matrices
{
    public static readonly object[][] Diverging =
    [
        [0, ChartStyle.Palette[0]],
        [0.5, "#f2f2f2"],
        [1, ChartStyle.Palette[3]],
    ];

    public static GenericChart Correlations(
        string title,
        IReadOnlyList<string> names,
        Func<string, string, double> correlation
    ) => Signed(title, names, names, correlation, "", "");

    /// <summary>Values between −1 and 1.</summary>
    public static GenericChart Signed(
        string title,
        IReadOnlyList<string> rows,
        IReadOnlyList<string> columns,
        Func<string, string, double> value,
        string xLabel,
        string yLabel
    )
    {
        var trace = new Trace2D("heatmap");
        trace.SetProperty("x", columns.Select(Labels.Plain).ToArray());
        trace.SetProperty("y", rows.Reverse().Select(Labels.Plain).ToArray());
        trace.SetProperty(
            "z",
            rows.Reverse()
                .Select(row => columns.Select(column => Composer.Rounded(value(row, column))).ToArray())
                .ToArray()
        );
        trace.SetProperty("zmin", -1);
        trace.SetProperty("zmax", 1);
        trace.SetProperty("colorscale", Diverging);
        trace.SetProperty("texttemplate", columns.Count <= 14 ? "%{z:.2f}" : "");
        var chart = GenericChart
            .ofTraceObject(false, trace)
            .Styled(title, xLabel, yLabel, Math.Clamp(140 + (45 * rows.Count), 280, 800));
        var layout = GenericChart.getLayout(chart);
        layout.SetProperty("width", Math.Clamp(280 + (70 * columns.Count), 460, 1000));
        foreach (string axis in new[] { "xaxis", "yaxis" })
            ((DynamicObj.DynamicObj)layout.GetPropertyValue(axis)).SetProperty("type", "category");
        return chart;
    }
}
