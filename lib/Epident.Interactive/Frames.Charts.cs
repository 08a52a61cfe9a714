using Epident.Charts;
using Epident.Tidy;
using Microsoft.Data.Analysis;

namespace Epident;

public static partial class Frames
{
    /// <summary>Curves through the rows, in their order.</summary>
    /// <param name="frame">The table.</param>
    /// <param name="x">A column or a formula.</param>
    /// <param name="y">A column or a formula. Several make a column "name", which colours them unless it is given another use.</param>
    /// <param name="color">A colour for each value of these columns.</param>
    /// <param name="panels">A panel for each value. Two columns make the rows and the columns of a grid.</param>
    /// <param name="tabs">A chart for each value, chosen from a list.</param>
    /// <param name="slider">A step of a slider for each value.</param>
    /// <param name="group">A thin curve for each value, with no entry in the legend.</param>
    /// <param name="title">It may hold formulas in braces, which are filled for each tab and step.</param>
    public static TidyChart Line(
        this DataFrame frame,
        string x,
        ColumnNames y,
        ColumnNames? color = null,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        ColumnNames? group = null,
        string? title = null
    ) => Chart(frame, new Lines(x, ColumnNames.Of(group)), y, color, new Facets(panels, tabs, slider), title);

    /// <summary>A dot for each row. <paramref name="label"/> shows under the pointer. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Points(
        this DataFrame frame,
        string x,
        ColumnNames y,
        ColumnNames? color = null,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? label = null,
        string? title = null
    ) => Chart(frame, new Dots(x, label), y, color, new Facets(panels, tabs, slider), title);

    /// <summary>A box plot of <paramref name="y"/> for each value of <paramref name="x"/>. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Box(
        this DataFrame frame,
        string x,
        ColumnNames y,
        ColumnNames? color = null,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? title = null
    ) => Chart(frame, new Spreads(x, AsViolins: false), y, color, new Facets(panels, tabs, slider), title);

    /// <summary>A violin of <paramref name="y"/> for each value of <paramref name="x"/>. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Violin(
        this DataFrame frame,
        string x,
        ColumnNames y,
        ColumnNames? color = null,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? title = null
    ) => Chart(frame, new Spreads(x, AsViolins: true), y, color, new Facets(panels, tabs, slider), title);

    /// <summary>The share of the rows in each of 50 bins of <paramref name="x"/>. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Histogram(
        this DataFrame frame,
        ColumnNames x,
        ColumnNames? color = null,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? title = null
    ) => Chart(frame, new Bins(), x, color, new Facets(panels, tabs, slider), title);

    /// <summary>The area between <paramref name="low"/> and <paramref name="high"/>. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Band(
        this DataFrame frame,
        string x,
        string low,
        string high,
        ColumnNames? color = null,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? title = null
    ) => Chart(frame, new Ribbon(x, high), low, color, new Facets(panels, tabs, slider), title);

    /// <summary>A cell for each row, coloured by <paramref name="z"/>. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Heatmap(
        this DataFrame frame,
        string x,
        string y,
        string z,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? title = null
    ) => Chart(frame, Surface.Of("heatmap", Rows.Of(frame), x, z), y, null, new Facets(panels, tabs, slider), title);

    /// <summary>Contours of <paramref name="z"/>, from a row for each point of a grid. The rest is as for <see cref="Line"/>.</summary>
    public static TidyChart Contour(
        this DataFrame frame,
        string x,
        string y,
        string z,
        ColumnNames? panels = null,
        ColumnNames? tabs = null,
        ColumnNames? slider = null,
        string? title = null
    ) => Chart(frame, Surface.Of("contour", Rows.Of(frame), x, z), y, null, new Facets(panels, tabs, slider), title);

    private static TidyChart Chart(
        DataFrame frame,
        Geometry geometry,
        ColumnNames measures,
        ColumnNames? color,
        Facets facets,
        string? title
    )
    {
        var plan = ChartPlan.Of(Rows.Of(frame), geometry, ColumnNames.Of(measures), ColumnNames.Of(color), facets);
        return new TidyChart(plan with { Title = title, Warnings = [.. Failures(frame)] });
    }

    private static string[] Failures(DataFrame frame) =>
        frame is StudyResult { Failed: > 0 } study ? [$"{study} Those are not shown."] : [];
}
