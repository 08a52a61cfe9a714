using System.Globalization;
using Plotly.NET;
using Plotly.NET.LayoutObjects;

namespace Epident.Charts;

/// <summary>Turns panels, and the steps of a slider, into one Plotly.NET chart.</summary>
internal sealed class Composer
{
    private const int RowHeight = 270,
        OneRowHeight = 380,
        Margins = 90;

    // More labels than these run together.
    private const int MostLogTicks = 8,
        MostLogTicksAcrossAPanel = 3;

    private readonly IReadOnlyList<Step> steps;
    private readonly List<string> colours;
    private readonly List<(Trace Trace, Step Step)> traces = [];
    private readonly Layout layout = new();

    private Composer(IReadOnlyList<Step> steps, IEnumerable<string> colours)
    {
        this.steps = steps;
        this.colours =
        [
            .. colours.Union(AllPanels.SelectMany(panel => panel.Layers).Select(layer => layer.Name ?? "")),
        ];
    }

    private IEnumerable<Panel> AllPanels => steps.SelectMany(step => step.Panels);

    /// <summary>A chart whose axes are those of the first step.</summary>
    /// <param name="steps">Each with the same number of panels.</param>
    /// <param name="columns">How many panels stand side by side.</param>
    /// <param name="slider">The slider's label, if there is one.</param>
    /// <param name="colours">Names in the order of the palette. Others follow as they are met.</param>
    public static GenericChart Compose(
        IReadOnlyList<Step> steps,
        int columns,
        string? slider = null,
        IEnumerable<string>? colours = null
    )
    {
        if (columns < 1)
            throw new InputException($"Panels need at least one column, not {columns}.");
        if (steps.Count == 0 || steps[0].Panels.Count == 0)
            throw new InputException("A chart needs at least one figure, and the list is empty.");
        return new Composer(steps, colours ?? []).Chart(Math.Min(columns, steps[0].Panels.Count), slider);
    }

    /// <summary>Three panels to a row, unless two fill every row.</summary>
    public static int ColumnsFor(int panels) => panels is 2 or 4 ? 2 : 3;

    /// <summary>Six digits are more than a screen shows, and a third of the bytes.</summary>
    public static double? Rounded(double value) =>
        double.IsFinite(value)
            ? double.Parse(value.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            : null;

    /// <summary>What plotly.js adds to "x" and "y" for the axes of a panel.</summary>
    public static string AxisNumber(int panel) => panel == 0 ? "" : $"{panel + 1}";

    /// <summary>A value as its axis reads it: a number, a date or a label.</summary>
    public static object? Place(Scale scale, double value)
    {
        if (scale.Categories is { } labels && double.IsInteger(value) && value >= 0 && value < labels.Count)
            return Labels.Plain(labels[(int)value]);
        if (scale.Origin is { } origin && Math.Abs(value) < 1e5)
            return Data.Wording.Iso(origin.AddDays(value));
        return double.IsFinite(value) ? value : null;
    }

    private static object?[] Places(Scale scale, IReadOnlyList<double> values)
    {
        // Values that differ only in their later digits, such as log-likelihoods near their maximum, keep them all.
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        bool keepsDigits = scale.Origin is not null || finite.Max() - finite.Min() < 1e-3 * Math.Abs(finite[0]);
        return [.. values.Select(value => Place(scale, keepsDigits ? value : Rounded(value) ?? double.NaN))];
    }

    private static T Set<T>(T target, object properties)
        where T : DynamicObj.DynamicObj
    {
        foreach (var property in properties.GetType().GetProperties())
        {
            bool isTraceType = property.Name == "type" && target is Trace;
            if (!isTraceType && property.GetValue(properties) is { } value)
                target.SetProperty(property.Name, value);
        }

        return target;
    }

    private static LinearAxis Axis(Scale scale, bool categories, IEnumerable<double> values, int mostTicks)
    {
        var positive = values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1).ToList();
        double decades = Math.Log10(positive.Max() / positive.Min());
        string? type = categories || scale.Categories is not null ? "category" : null;
        object? End(double end) => scale.Log ? Rounded(Math.Log10(end)) : Place(scale, end);
        return Set(
            new LinearAxis(),
            new
            {
                dtick = scale.Log && decades is > 1.5 and < 8 ? (int?)Math.Ceiling(decades / mostTicks) : null,
                tickformat = scale.Log && decades <= 1.5 ? "~g" : null,
                title = Set(new Title(), new { text = Labels.Plain(scale.Label) }),
                type = type ?? (scale.Log ? "log" : null),
                range = scale.Range is { } range ? new[] { End(range.From), End(range.To) } : null,
            }
        );
    }

    private static bool SharesACategory(Panel panel) =>
        panel
            .Layers.Select(layer => layer.Category)
            .OfType<string>()
            .CountBy(category => category)
            .Any(count => count.Value > 1);

    private GenericChart Chart(int columns, string? slider)
    {
        var first = steps[0];
        foreach (var step in steps)
            Draw(step);
        foreach (var (place, panel) in first.Panels.Index())
            SetAxes(panel, AxisNumber(place));

        string spreads = AllPanels.Any(SharesACategory) ? "group" : "overlay";
        Set(
            layout,
            new
            {
                showlegend = AllPanels.Any(panel =>
                    panel.Layers.Exists(layer => layer.Name is not (null or "")) || Marks.HasLegend(panel)
                ),
                barmode = "overlay",
                violinmode = spreads,
                boxmode = spreads,
                violingap = 0.15,
                violingroupgap = 0.05,
                legend = new { tracegroupgap = 0 },
                shapes = Marks.Shapes(first),
                annotations = Marks.Annotations(first),
                margin = new { t = Marks.TopMargin(steps) },
            }
        );

        int rows = (first.Panels.Count + columns - 1) / columns;
        int height = first.Panels.Count == 1 ? ChartStyle.Height : Math.Max(OneRowHeight, (rows * RowHeight) + Margins);
        if (first.Panels.Count > 1)
            SetGrid(rows, columns, legendBelow: slider is null);
        if (slider is not null)
            SetSlider(slider);

        var drawn = traces.Select(entry => entry.Trace).DefaultIfEmpty(new Trace2D("scatter"));
        var chart = GenericChart.combine(drawn.Select(trace => GenericChart.ofTraceObject(false, trace)));
        return GenericChart
            .setLayout(layout, chart)
            .Styled(
                first.Title == "" ? null : first.Title,
                first.Panels[0].X.Label,
                first.Panels[0].Y.Label,
                slider is null ? height : height + Margins
            );
    }

    private void Draw(Step step)
    {
        HashSet<string> inLegend = [];
        foreach (var (place, panel) in step.Panels.Index())
        {
            foreach (var layer in panel.Layers)
            {
                var trace = Trace(panel, layer, AxisNumber(place));
                trace.SetProperty("showlegend", layer.Name is not (null or "") && inLegend.Add(layer.Name));
                if (steps.Count > 1)
                    trace.SetProperty("visible", ReferenceEquals(step, steps[0]));
                traces.Add((trace, step));
            }
        }
    }

    private Trace2D Trace(Panel panel, Layer layer, string axis)
    {
        string name = Labels.Plain(layer.Name ?? "");
        object look = layer.Look(ChartStyle.Palette[colours.IndexOf(layer.Name ?? "") % ChartStyle.Palette.Count]);
        string type = (string)look.GetType().GetProperty("type")!.GetValue(look)!;
        var trace = new Trace2D(type);
        object?[] y = layer.Row is { } row ? [.. layer.X.Select(_ => Labels.Plain(row))] : Places(panel.Y, layer.Y);
        Set(
            trace,
            new
            {
                y,
                xaxis = $"x{axis}",
                yaxis = $"y{axis}",
                name,
                legendgroup = name,
            }
        );
        if (layer.Category is null)
            trace.SetProperty("x", Places(panel.X, layer.X));
        else
            Set(
                trace,
                new
                {
                    x0 = Labels.Plain(layer.Category),
                    offsetgroup = name,
                    alignmentgroup = "spreads",
                    scalegroup = $"{traces.Count}",
                }
            );

        // The look comes last, so that a box can give its own statistics in place of the values.
        return Set(trace, look);
    }

    private void SetAxes(Panel panel, string axis)
    {
        bool hasSpreads = panel.Layers.Exists(layer => layer.Category is not null);
        bool hasRows = panel.Layers.Exists(layer => layer.Row is not null);
        int ticksAcross = steps[0].Panels.Count > 1 ? MostLogTicksAcrossAPanel : MostLogTicks;
        layout.SetProperty(
            $"xaxis{axis}",
            Axis(panel.X, hasSpreads, panel.Layers.SelectMany(layer => layer.X), ticksAcross)
        );
        layout.SetProperty(
            $"yaxis{axis}",
            Axis(panel.Y, hasRows, panel.Layers.SelectMany(layer => layer.Y), MostLogTicks)
        );
    }

    private void SetGrid(int rows, int columns, bool legendBelow)
    {
        var grid = new
        {
            rows,
            columns,
            pattern = "independent",
            xgap = 0.08 + (0.07 * columns),
            ygap = 0.38,
        };
        Set(layout, new { grid, meta = new { columns } });
        if (legendBelow)
            layout.SetProperty(
                "legend",
                new
                {
                    tracegroupgap = 0,
                    orientation = "h",
                    yref = "container",
                    y = 0,
                    yanchor = "bottom",
                }
            );
    }

    private void SetSlider(string label)
    {
        object Stop(Step step)
        {
            var shown = new { visible = traces.ConvertAll(entry => ReferenceEquals(entry.Step, step)) };
            var changes = new Dictionary<string, object>
            {
                ["shapes"] = Marks.Shapes(step),
                ["annotations"] = Marks.Annotations(step),
                ["title.text"] = Labels.Plain(step.Title),
            };
            return new
            {
                label = Labels.Plain(step.Value),
                method = "update",
                args = new object[] { shown, changes },
            };
        }

        var slider = new
        {
            pad = new { t = 50 },
            currentvalue = new { prefix = Labels.Plain($"{label}: ") },
            steps = steps.Select(Stop).ToArray(),
        };
        layout.SetProperty("sliders", new[] { slider });
    }
}
