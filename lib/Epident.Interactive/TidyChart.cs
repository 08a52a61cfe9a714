using System.Diagnostics.CodeAnalysis;
using Epident.Charts;
using Epident.Display;
using Epident.Tidy;
using Plotly.NET;

namespace Epident;

/// <summary>
/// A chart of a data frame, by the names of its columns. Each call returns a new chart. Charts add up as layers, and a layer
/// whose frame lacks the column of the panels, tabs or slider is drawn in each.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their first, required, parameter.")]
public sealed class TidyChart
{
    private readonly ChartPlan plan;

    internal TidyChart(ChartPlan plan) => this.plan = plan;

    /// <summary>The second chart's layers on top of the first's.</summary>
    public static TidyChart operator +(TidyChart first, TidyChart second) => first.Add(second);

    /// <summary>Another chart's layers on top of these.</summary>
    public TidyChart Add(TidyChart other) => new(plan.Add(other.plan));

    /// <summary>Gives these layers a name in the legend, and a colour of their own.</summary>
    public TidyChart Named(string name) => EachLayer(layer => layer with { Name = name });

    /// <summary>Draws the curves dashed.</summary>
    public TidyChart Dashed() =>
        EachLayer(layer =>
            layer.Geometry is Lines lines ? layer with { Geometry = lines with { Dashed = true } } : layer
        );

    /// <summary>Adds the least-squares line through each set of points.</summary>
    public TidyChart Trend()
    {
        var trends = plan
            .Layers.Where(layer => layer.Geometry is Dots)
            .Select(layer =>
                layer with
                {
                    Geometry = new TrendLine(layer.Geometry.X!),
                    Name = layer.Color.Length > 0 ? layer.Name : "trend",
                }
            )
            .ToList();
        if (trends.Count == 0)
            throw new InputException("Trend draws a line through points, and this chart has none.");
        return new(plan with { Layers = plan.Layers.AddRange(trends) });
    }

    /// <summary>Words for the axes and the title. Formulas in braces are filled for each panel, as in <c>y: "{name}"</c>.</summary>
    public TidyChart Labels(string? x = null, string? y = null, string? title = null) =>
        new(
            plan with
            {
                X = plan.X with { Label = x ?? plan.X.Label },
                Y = plan.Y with { Label = y ?? plan.Y.Label },
                Title = title ?? plan.Title,
            }
        );

    /// <summary>A logarithmic x axis.</summary>
    public TidyChart LogX() => new(plan with { X = plan.X with { Log = true } });

    /// <summary>A logarithmic y axis.</summary>
    public TidyChart LogY() => new(plan with { Y = plan.Y with { Log = true } });

    /// <summary>Shows only this stretch of x.</summary>
    public TidyChart XRange(double from, double to) => new(plan with { X = plan.X with { Range = (from, to) } });

    /// <summary>Shows only this stretch of y.</summary>
    public TidyChart YRange(double from, double to) => new(plan with { Y = plan.Y with { Range = (from, to) } });

    /// <summary>Gives the same stretch of y to all panels, or to those that agree in some of their columns.</summary>
    public TidyChart SameY(ColumnNames? by = null) => new(plan with { SameYBy = ColumnNames.Of(by) });

    /// <summary>How many panels stand side by side.</summary>
    public TidyChart Columns(int count) =>
        count > 0
            ? new(plan with { Columns = count })
            : throw new InputException($"Panels need at least one column, not {count}.");

    /// <summary>A dotted line across each panel, at this y.</summary>
    public TidyChart Level(double y, string label = "") => With(new Guide(Upright: false, y, null, label));

    /// <summary>A dotted line across each panel, at each value that a column or a formula has there.</summary>
    public TidyChart Level(string y, string label = "") => With(new Guide(Upright: false, 0, y, label));

    /// <summary>A dotted line up each panel, at this x.</summary>
    public TidyChart Mark(double x, string label = "") => With(new Guide(Upright: true, x, null, label));

    /// <summary>A dotted line up each panel, at each value that a column or a formula has there.</summary>
    public TidyChart Mark(string x, string label = "") => With(new Guide(Upright: true, 0, x, label));

    /// <summary>The Plotly.NET chart, to restyle. A chart with tabs has one for each, so name the <paramref name="tab"/>.</summary>
    public GenericChart ToChart(string? tab = null)
    {
        var charts = new ChartBuilder(plan).Tabs();
        if (tab is not null)
            return charts.Named(tab, "tab");
        return charts.Count == 1
            ? charts.Values.First()
            : throw new InputException($"Name the tab to make a chart of. {Spelling.Hint("", charts.Keys)}");
    }

    internal View ToView()
    {
        var charts = new ChartBuilder(plan).Tabs();
        var view =
            plan.Facets.Tabs.Length == 0
                ? Views.Of(charts.Values.First())
                : Tabs.Of(charts, tab => tab.Key, tab => tab.Value);
        return View.Of(view, View.Warnings(plan.Warnings))
            .Holding(() => Rows.Stack([.. plan.Layers.Select(layer => layer.Source).Distinct()]).ToDataFrame());
    }

    private TidyChart EachLayer(Func<ChartLayer, ChartLayer> change) =>
        new(plan with { Layers = plan.Layers.ConvertAll(change) });

    private TidyChart With(Guide guide) => new(plan with { Guides = plan.Guides.Add(guide) });
}
