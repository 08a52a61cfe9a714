using System.Globalization;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Epident.Charts;

/// <summary>Turns panels into one Plotly.NET chart.</summary>
internal sealed class Composer
{
    private const int RowHeight = 270,
        Margins = 90;

    private readonly List<string> names;
    private readonly List<Trace> traces = [];
    private readonly Layout layout = new();
    private readonly HashSet<string> inLegend = [];

    private Composer(IReadOnlyList<Panel> panels)
    {
        if (panels.Count == 0)
            throw new InputException("A chart needs at least one figure, and the list is empty.");
        var layers = panels.SelectMany(panel => panel.Layers).ToList();
        names = [.. layers.Select(layer => layer.Name ?? "").Distinct()];
        string mode = panels.Any(panel =>
            panel
                .Layers.Where(layer => layer.Category is not null)
                .CountBy(layer => layer.Category!)
                .Any(count => count.Value > 1)
        )
            ? "group"
            : "overlay";
        Set(
            layout,
            new
            {
                showlegend = names.Exists(name => name != ""),
                barmode = "overlay",
                violinmode = mode,
                boxmode = mode,
                violingap = 0.15,
                violingroupgap = 0.05,
                legend = new { tracegroupgap = 0 },
            }
        );
    }

    public static GenericChart Single(Panel panel)
    {
        var composer = new Composer([panel]);
        composer.Draw(panel, "");
        composer.SetAxes(panel, "");
        Set(composer.layout, new { shapes = Shapes(panel, "") });
        return composer.Finish(panel.Title, panel, ChartStyle.Height);
    }

    public static GenericChart Panels(string title, IReadOnlyList<Panel> panels, int columns)
    {
        if (columns < 1)
            throw new InputException($"Panels need at least one column, not {columns}.");
        var composer = new Composer(panels);
        columns = Math.Min(columns, panels.Count);
        int rows = (panels.Count + columns - 1) / columns;
        var placed = panels.Select((panel, index) => (Panel: panel, Axis: index == 0 ? "" : $"{index + 1}")).ToList();
        foreach (var (panel, axis) in placed)
        {
            composer.Draw(panel, axis);
            composer.SetAxes(panel, axis);
        }

        Set(
            composer.layout,
            new
            {
                grid = new
                {
                    rows,
                    columns,
                    pattern = "independent",
                    xgap = 0.08 + (0.07 * columns),
                    ygap = 0.36,
                },
                legend = new
                {
                    tracegroupgap = 0,
                    orientation = "h",
                    yref = "container",
                    y = 0,
                    yanchor = "bottom",
                },
                margin = new { t = 64 },
                shapes = placed.SelectMany(place => Shapes(place.Panel, place.Axis)).ToArray(),
                annotations = placed
                    .Where(place => place.Panel.Title != "")
                    .Select(place => new
                    {
                        text = Labels.Plain(place.Panel.Title),
                        xref = $"x{place.Axis} domain",
                        yref = $"y{place.Axis} domain",
                        x = 0.5,
                        y = 1,
                        yanchor = "bottom",
                        showarrow = false,
                    })
                    .ToArray(),
            }
        );
        return composer.Finish(title, panels[0], rows == 1 ? 380 : (rows * RowHeight) + Margins);
    }

    public static GenericChart Slider(string label, IReadOnlyList<(string Value, Panel Panel)> steps)
    {
        var composer = new Composer([.. steps.Select(step => step.Panel)]);
        foreach (var (_, panel) in steps)
        {
            composer.inLegend.Clear();
            composer.Draw(panel, "");
        }

        int[] owners = [.. steps.SelectMany((step, index) => step.Panel.Layers.Select(_ => index))];
        foreach (var (trace, owner) in composer.traces.Zip(owners))
            trace.SetProperty("visible", owner == 0);
        object[] Changes(Panel panel, int index) =>
            [
                new { visible = Array.ConvertAll(owners, owner => owner == index) },
                new Dictionary<string, object>
                {
                    ["shapes"] = Shapes(panel, ""),
                    ["title.text"] = Labels.Plain(panel.Title),
                },
            ];
        var slider = new
        {
            pad = new { t = 50 },
            currentvalue = new { prefix = Labels.Plain($"{label}: ") },
            steps = steps
                .Select(
                    (step, index) =>
                        new
                        {
                            label = Labels.Plain(step.Value),
                            method = "update",
                            args = Changes(step.Panel, index),
                        }
                )
                .ToArray(),
        };
        var first = steps[0].Panel;
        composer.SetAxes(first, "");
        Set(composer.layout, new { shapes = Shapes(first, ""), sliders = new[] { slider } });
        return composer.Finish(first.Title, first, ChartStyle.Height + Margins);
    }

    /// <summary>Six digits are more than a screen shows, and a third of the bytes.</summary>
    public static double? Rounded(double value) =>
        double.IsFinite(value)
            ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : null;

    private static T Set<T>(T target, object properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var property in properties.GetType().GetProperties())
        {
            if (property.Name != "type" || target is not Trace)
                SetIfGiven(target, property.Name, property.GetValue(properties));
        }

        return target;
    }

    private static void SetIfGiven(DynamicObj.DynamicObj target, string name, object? value)
    {
        if (value is not null)
            target.SetProperty(name, value);
    }

    private static object? Place(Scale scale, double value) =>
        scale.Origin is { } origin && Math.Abs(value) < 1e5 ? Data.Wording.Iso(origin.AddDays(value)) : Rounded(value);

    // Values that differ only in their later digits, such as log-likelihoods near their maximum, keep them all.
    private static object?[] Places(Scale scale, IReadOnlyList<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        bool narrow = scale.Origin is null && finite.Max() - finite.Min() < 1e-3 * Math.Abs(finite[0]);
        return [.. values.Select(value => narrow && double.IsFinite(value) ? value : Place(scale, value))];
    }

    private static object[] Shapes(Panel panel, string axis) =>
        [
            .. panel
                .Rules.Where(rule => double.IsFinite(rule.At))
                .Select(rule => new
                {
                    type = "line",
                    xref = rule.Upright ? $"x{axis}" : $"x{axis} domain",
                    yref = rule.Upright ? $"y{axis} domain" : $"y{axis}",
                    x0 = rule.Upright ? Place(panel.X, rule.At) : 0,
                    x1 = rule.Upright ? Place(panel.X, rule.At) : 1,
                    y0 = rule.Upright ? 0 : rule.At,
                    y1 = rule.Upright ? 1 : rule.At,
                    line = new
                    {
                        color = "#888",
                        width = 1.2,
                        dash = "dot",
                    },
                    label = new
                    {
                        text = Labels.Plain(rule.Label),
                        textposition = "end",
                        textangle = 0,
                        xanchor = rule.Upright ? "left" : "right",
                        yanchor = rule.Upright ? "top" : "bottom",
                        font = new { size = 11 },
                    },
                }),
        ];

    private static double Decades(IEnumerable<double> values) =>
        values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1).ToList() is var shown
            ? Math.Log10(shown.Max() / shown.Min())
            : 0;

    private void Draw(Panel panel, string axis)
    {
        foreach (var layer in panel.Layers)
        {
            string name = layer.Name ?? "";
            object look = layer.Look(ChartStyle.Palette[names.IndexOf(name) % ChartStyle.Palette.Count]);
            traces.Add(
                Set(
                    Set(new Trace2D((string)look.GetType().GetProperty("type")!.GetValue(look)!), look),
                    new
                    {
                        x = layer.Category is null ? Places(panel.X, layer.X) : null,
                        x0 = layer.Category is null ? null : Labels.Plain(layer.Category),
                        y = layer.Row is { } row
                            ? [.. layer.X.Select(_ => Labels.Plain(row))]
                            : Places(panel.Y, layer.Y),
                        xaxis = $"x{axis}",
                        yaxis = $"y{axis}",
                        name = Labels.Plain(name),
                        legendgroup = Labels.Plain(name),
                        offsetgroup = layer.Category is null ? null : Labels.Plain(name),
                        alignmentgroup = layer.Category is null ? null : "spreads",
                        scalegroup = layer.Category is null ? null : $"{traces.Count}",
                        showlegend = name != "" && inLegend.Add(name),
                    }
                )
            );
        }
    }

    private void SetAxes(Panel panel, string axis)
    {
        LinearAxis Axis(Scale scale, bool categories, IEnumerable<double> values) =>
            Set(
                new LinearAxis(),
                new
                {
                    dtick = scale.Log && Decades(values) is > 1.5 and < 8 ? (int?)1 : null,
                    tickformat = scale.Log && Decades(values) <= 1.5 ? "~g" : null,
                    title = Set(new Title(), new { text = Labels.Plain(scale.Label) }),
                    type = scale.Log ? "log"
                    : categories ? "category"
                    : null,
                    range = scale.Range is var (from, to)
                        ? Array.ConvertAll([from, to], end => scale.Log ? Math.Log10(end) : Place(scale, end))
                        : null,
                }
            );

        layout.SetProperty(
            $"xaxis{axis}",
            Axis(
                panel.X,
                panel.Layers.Exists(layer => layer.Category is not null),
                panel.Layers.SelectMany(layer => layer.X)
            )
        );
        layout.SetProperty(
            $"yaxis{axis}",
            Axis(
                panel.Y,
                panel.Layers.Exists(layer => layer.Row is not null),
                panel.Layers.SelectMany(layer => layer.Y)
            )
        );
    }

    private GenericChart Finish(string title, Panel first, int height)
    {
        var chart = GenericChart.combine(
            traces.DefaultIfEmpty(new Trace2D("scatter")).Select(trace => GenericChart.ofTraceObject(false, trace))
        );
        return GenericChart
            .setLayout(layout, chart)
            .Styled(title == "" ? null : title, first.X.Label, first.Y.Label, height);
    }
}
