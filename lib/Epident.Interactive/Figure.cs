using System.Collections.Immutable;
using Epident.Charts;
using Epident.Estimation;
using Plotly.NET;

namespace Epident;

/// <summary>
/// A chart in a few words. Each call returns a new figure with one more layer. Layers of one name share a colour and a
/// place in the legend, and all words are plain text.
/// </summary>
public sealed class Figure
{
    private const int Quantiles = 200,
        Bins = 50;

    /// <summary>An empty figure.</summary>
    public Figure(string title, string xLabel, string yLabel)
        : this(new Panel(title, new Scale(xLabel), new Scale(yLabel), [], [])) { }

    internal Figure(Panel panel) => Panel = panel;

    internal Panel Panel { get; }

    /// <summary>Figures side by side in one chart, with one legend.</summary>
    public static GenericChart Panels(string title, IEnumerable<Figure> figures, int columns = 2) =>
        Composer.Compose([new Step("", title, [.. figures.Select(figure => figure.Panel)])], columns);

    /// <summary>One figure at a time, chosen with a slider. The axes are those of the first.</summary>
    public static GenericChart Slider<T>(
        string label,
        IEnumerable<T> items,
        Func<T, object> value,
        Func<T, Figure> figure
    ) => Composer.Compose([.. items.Select(item => figure(item).AsStep(Display.ValueText.Of(value(item))))], 1, label);

    /// <summary>A curve.</summary>
    public Figure Line(IEnumerable<double> x, IEnumerable<double> y, string? name = null, bool dashed = false) =>
        Add(name, x, y, colour => new
        {
            type = "scatter",
            mode = "lines",
            line = new
            {
                color = colour,
                width = 2,
                dash = dashed ? "dash" : "solid",
            },
        });

    /// <summary>Many thin curves on the same x.</summary>
    public Figure Lines(IEnumerable<double> x, IEnumerable<IEnumerable<double>> curves, string? name = null)
    {
        var (once, all) = (x.Append(double.NaN).ToList(), curves.ToList());
        return Add(name, all.SelectMany(_ => once), all.SelectMany(curve => curve.Append(double.NaN)), colour => new
        {
            type = "scatter",
            mode = "lines",
            opacity = 0.7,
            hoverinfo = "skip",
            line = new { color = colour, width = 1 },
        });
    }

    /// <summary>Dots, with an optional label for each that shows under the pointer.</summary>
    public Figure Points(
        IEnumerable<double> x,
        IEnumerable<double> y,
        string? name = null,
        IEnumerable<string>? labels = null
    )
    {
        var all = x.ToList();
        string[]? text = labels?.Select(Labels.Plain).ToArray();
        bool many = all.Count > 400;
        return Add(name, all, y, colour => new
        {
            type = "scatter",
            mode = "markers",
            text,
            marker = new
            {
                color = colour,
                size = many ? 3 : 6,
                opacity = many ? 0.4 : 0.85,
            },
        });
    }

    /// <summary>The area that an interval at each x covers.</summary>
    public Figure Band(IEnumerable<double> x, IEnumerable<Interval> intervals, string? name = null)
    {
        var rows = x.Zip(intervals).Where(row => double.IsFinite(row.Second.Width)).ToList();
        var outline = rows.Select(row => (X: row.First, Y: row.Second.Low))
            .Concat(rows.Select(row => (X: row.First, Y: row.Second.High)).Reverse())
            .ToList();
        return Add(name, outline.Select(point => point.X), outline.Select(point => point.Y), colour => new
        {
            type = "scatter",
            mode = "lines",
            fill = "toself",
            fillcolor = colour,
            opacity = 0.38,
            hoverinfo = "skip",
            line = new { width = 0 },
        });
    }

    /// <summary>The spread of some values as a violin. A large sample is thinned to 200 evenly spaced quantiles, to keep pages small.</summary>
    public Figure Violin(string category, IEnumerable<double> values, string? name = null) =>
        Add(
            new Layer(
                name,
                [],
                Thinned(Finite(values)),
                colour => new
                {
                    type = "violin",
                    points = false,
                    spanmode = "hard",
                    scalemode = "width",
                    line = new { color = colour, width = 1 },
                },
                category
            )
        );

    /// <summary>The spread of some values as a box plot, with Tukey's whiskers. The dots beyond them are thinned as a violin is.</summary>
    public Figure Box(string category, IEnumerable<double> values, string? name = null)
    {
        double[] sorted = Finite(values);
        if (sorted.Length == 0)
            return Add(new Layer(name, [], [], _ => new { type = "box" }, category));

        // plotly.js has quartiles of its own, which are not those of the tables.
        var box = Percentiles.Middle(sorted, 0.5);
        var reach = new Interval(box.Low - (1.5 * box.Width), box.High + (1.5 * box.Width));
        double median = Percentiles.Of(sorted, 0.5);
        var shown = Thinned(sorted);
        return Add(
            new Layer(
                name,
                [],
                shown,
                colour => new
                {
                    type = "box",
                    x = new[] { Labels.Plain(category) },
                    // A box with no values at all is not drawn, and the median is never shown as an outlier.
                    y = new[] { shown.Where(value => !reach.Contains(value)).Append(median).ToArray() },
                    lowerfence = new[] { sorted.FirstOrDefault(reach.Contains, box.Low) },
                    q1 = new[] { box.Low },
                    median = new[] { median },
                    q3 = new[] { box.High },
                    upperfence = new[] { sorted.LastOrDefault(reach.Contains, box.High) },
                    boxpoints = "outliers",
                    marker = new { color = colour, size = 3 },
                    line = new { width = 1.5 },
                },
                category
            )
        );
    }

    /// <summary>The share of the values that falls in each of 50 bins.</summary>
    public Figure Histogram(IEnumerable<double> values, string? name = null)
    {
        double[] all = [.. values];
        return Histogram(all, name, SpanOf(all));
    }

    /// <summary>A dotted line across the figure, at this y.</summary>
    public Figure Level(double y, string label = "") =>
        new(Panel with { Rules = Panel.Rules.Add(new Rule(false, y, label)) });

    /// <summary>A dotted line up the figure, at this x.</summary>
    public Figure Mark(double x, string label = "") =>
        new(Panel with { Rules = Panel.Rules.Add(new Rule(true, x, label)) });

    /// <summary>A logarithmic x axis.</summary>
    public Figure LogX() => new(Panel with { X = Panel.X with { Log = true } });

    /// <summary>A logarithmic y axis.</summary>
    public Figure LogY() => new(Panel with { Y = Panel.Y with { Log = true } });

    /// <summary>Shows only this stretch of x.</summary>
    public Figure XRange(double from, double to) => new(Panel with { X = Panel.X with { Range = (from, to) } });

    /// <summary>Shows only this stretch of y.</summary>
    public Figure YRange(double from, double to) => new(Panel with { Y = Panel.Y with { Range = (from, to) } });

    /// <summary>Applies a step for each item, as a loop would.</summary>
    public Figure Each<T>(IEnumerable<T> items, Func<Figure, T, Figure> step) => items.Aggregate(this, step);

    /// <summary>The figure as a Plotly.NET chart, to restyle.</summary>
    public GenericChart ToChart() => Composer.Compose([AsStep("")], 1);

    /// <summary>Labels the x axis with dates, if the data have them.</summary>
    internal Figure Dated(Observations data) =>
        data.Dates is [var first, ..]
            ? new(Panel with { X = Panel.X with { Label = "Date", Origin = first.AddDays(-data.Times[0]) } })
            : this;

    /// <summary>Intervals as thick lines, on a row of their own.</summary>
    internal Figure Bars(string row, IEnumerable<Interval> intervals)
    {
        ImmutableArray<double> ends =
        [
            .. intervals.SelectMany(interval => new[] { interval.Low, interval.High, double.NaN }),
        ];
        return Add(new Layer(null, ends, [], colour => new
            {
                type = "scatter",
                mode = "lines",
                line = new { color = colour, width = 7 },
            }) { Row = row });
    }

    /// <summary>From the least to the greatest finite value.</summary>
    internal static Interval SpanOf(IEnumerable<double> values)
    {
        var finite = values.Where(double.IsFinite).DefaultIfEmpty().ToList();
        return new Interval(finite.Min(), finite.Max());
    }

    /// <summary>A histogram whose bins divide a given span, so that several can be compared.</summary>
    internal Figure Histogram(IEnumerable<double> values, string? name, Interval span)
    {
        var all = values.Where(double.IsFinite).ToList();
        double width = Math.Max(span.Width / Bins, (1e-4 * Math.Abs(span.Low)) + 1e-300);
        var bins = all.CountBy(value => Math.Min((int)((value - span.Low) / width), Bins - 1)).ToList();
        return Add(
            name,
            bins.Select(bin => span.Low + ((bin.Key + 0.5) * width)),
            bins.Select(bin => (double)bin.Value / all.Count),
            colour => new
            {
                type = "bar",
                width,
                opacity = 0.65,
                marker = new { color = colour },
            }
        );
    }

    internal Figure Add(Layer layer) => new(Panel with { Layers = Panel.Layers.Add(layer) });

    private Step AsStep(string value) => new(value, Panel.Title, [Panel with { Title = "" }]);

    private Figure Add(string? name, IEnumerable<double> x, IEnumerable<double> y, Func<string, object> look)
    {
        ImmutableArray<double> across = [.. x],
            up = [.. y];
        if (across.Length != up.Length)
            throw new InputException(
                $"A layer of '{Panel.Title}' has {across.Length} values of x but {up.Length} of y."
            );
        return Add(new Layer(name, across, up, look));
    }

    private static double[] Finite(IEnumerable<double> values) => Percentiles.Sorted(values.Where(double.IsFinite));

    private static ImmutableArray<double> Thinned(double[] sorted) =>
        sorted.Length <= Quantiles
            ? [.. sorted]
            : [.. Enumerable.Range(0, Quantiles).Select(i => Percentiles.Of(sorted, (i + 0.5) / Quantiles))];
}
