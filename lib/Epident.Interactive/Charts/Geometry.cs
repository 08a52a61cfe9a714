using Epident.Tidy;

namespace Epident.Charts;

/// <summary>How some rows are drawn. The measure is what goes up the y axis, or into a histogram's bins.</summary>
internal abstract record Geometry(string? X)
{
    public virtual string? XLabel(string measure) => X;

    public virtual string? YLabel(string measure) => measure;

    /// <summary>Throws if these rows cannot be drawn.</summary>
    public virtual void Check(Rows rows, string measure) => Draw(new Figure("", "", ""), rows, measure, null);

    /// <summary>This, told of all the rows of a panel before their colours are drawn one by one.</summary>
    public virtual Geometry ForPanel(Rows rows, string measure) => this;

    public abstract Figure Draw(Figure figure, Rows rows, string measure, string? name);

    protected static double[] Numbers(string formula, Rows rows) =>
        Formula.Column(formula, rows).Numbers($"Drawing '{formula}'");

    /// <summary>The rows' places on both axes, and the figure whose axes know any labels or dates among them.</summary>
    protected (Figure Figure, double[] X, double[] Y) Place(Figure figure, Rows rows, string y)
    {
        var (across, xs) = figure.Panel.X.Place(Formula.Column(X!, rows));
        var (up, ys) = figure.Panel.Y.Place(Formula.Column(y, rows));
        return (new Figure(figure.Panel with { X = across, Y = up }), xs, ys);
    }
}

internal sealed record Lines(string X, string[] Group, bool Dashed = false) : Geometry(X)
{
    public override Figure Draw(Figure figure, Rows rows, string measure, string? name)
    {
        var (placed, x, y) = Place(figure, rows, measure);
        var curves = rows.Partition(Group);

        // A gap parts one curve from the next, so that any number of them is one trace.
        IEnumerable<double> Joined(double[] values) =>
            curves.SelectMany(curve => curve.Select(row => values[row]).Append(double.NaN)).SkipLast(1);
        return Group.Length == 0 || Dashed
            ? placed.Line(Joined(x), Joined(y), name, Dashed)
            : placed.Lines(Joined(x), [Joined(y)], name);
    }
}

internal sealed record Dots(string X, string? Label) : Geometry(X)
{
    // More dots than this only cover each other, and make the page slow.
    private const int Most = 2000;

    public override Figure Draw(Figure figure, Rows rows, string measure, string? name)
    {
        var (placed, x, y) = Place(figure, rows, measure);
        var labels = Label is null ? null : Formula.Column(Label, rows);
        int[] shown = [.. Plots.Spaced(rows.Count, Most)];
        if (shown.Length < rows.Count)
            placed = new Figure(placed.Panel with { Note = $"{Most} of {rows.Count} drawn" });
        return placed.Points(
            shown.Select(row => x[row]),
            shown.Select(row => y[row]),
            name,
            labels is null ? null : shown.Select(labels.Text)
        );
    }
}

internal sealed record TrendLine(string X) : Geometry(X)
{
    public override Figure Draw(Figure figure, Rows rows, string measure, string? name)
    {
        var points = Numbers(X!, rows)
            .Zip(Numbers(measure, rows))
            .Where(point => double.IsFinite(point.First + point.Second))
            .ToList();
        if (points.Count < 2)
            return figure;
        double[] x = [.. points.Select(point => point.First)];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(x, [.. points.Select(point => point.Second)]);

        // Many points, because a straight line bends on a logarithmic axis.
        double[] along = MathNet.Numerics.Generate.LinearSpaced(50, x.Min(), x.Max());
        return figure.Line(along, along.Select(at => intercept + (slope * at)), name);
    }
}

internal sealed record Ribbon(string X, string High) : Geometry(X)
{
    public override string? YLabel(string measure) => null;

    public override Figure Draw(Figure figure, Rows rows, string measure, string? name)
    {
        var (placed, x, _) = Place(figure, rows, measure);
        double[] low = Numbers(measure, rows);
        double[] high = Numbers(High, rows);
        int[] order = [.. Enumerable.Range(0, rows.Count).OrderBy(row => x[row])];
        return placed.Band(order.Select(row => x[row]), order.Select(row => new Interval(low[row], high[row])), name);
    }
}

internal sealed record Spreads(string X, bool AsViolins) : Geometry(X)
{
    public override Figure Draw(Figure figure, Rows rows, string measure, string? name)
    {
        var categories = Formula.Column(X!, rows);
        double[] values = Numbers(measure, rows);
        foreach (var same in Enumerable.Range(0, rows.Count).GroupBy(row => categories[row]))
        {
            string category = categories.Text(same.First());
            var sample = same.Select(row => values[row]);
            figure = AsViolins ? figure.Violin(category, sample, name) : figure.Box(category, sample, name);
        }

        return figure;
    }
}

internal sealed record Bins(Interval Span = default) : Geometry((string?)null)
{
    public override string XLabel(string measure) => measure;

    public override string YLabel(string measure) => "Share";

    public override Geometry ForPanel(Rows rows, string measure) => new Bins(Figure.SpanOf(Numbers(measure, rows)));

    public override Figure Draw(Figure figure, Rows rows, string measure, string? name) =>
        figure.Histogram(Numbers(measure, rows), name, Span);
}

/// <summary>A heat map or contours. All panels share the <paramref name="Span"/> of the colours.</summary>
internal sealed record Surface(string Type, string X, string Z, Interval Span) : Geometry(X)
{
    // Up to this many cells each have room for their number.
    private const int MostNumbered = 150;

    public static Surface Of(string type, Rows rows, string x, string z) =>
        new(type, x, z, Figure.SpanOf(Numbers(z, rows)));

    public override Figure Draw(Figure figure, Rows rows, string measure, string? name)
    {
        var (placed, x, y) = Place(figure, rows, measure);
        double[] z = Numbers(Z, rows);
        var cells = new Dictionary<(double X, double Y), double>();
        for (int row = 0; row < rows.Count; row++)
        {
            if (!cells.TryAdd((x[row], y[row]), z[row]))
                throw new InputException(
                    $"Several rows have {X} = {Formula.Column(X!, rows).Text(row)} and {measure} = {Formula.Column(measure, rows).Text(row)}. Summarize them first, or give them panels of their own."
                );
        }

        double[] across = [.. x.Where(double.IsFinite).Distinct().Order()];
        double[] up = [.. y.Where(double.IsFinite).Distinct().Order()];
        double?[] Line(double height) =>
            Array.ConvertAll(across, place => Composer.Rounded(cells.GetValueOrDefault((place, height), double.NaN)));
        bool hasBothSigns = Span.Low < 0 && Span.High > 0;
        double reach = Math.Max(-Span.Low, Span.High);
        var look = new
        {
            type = Type,
            z = Array.ConvertAll(up, Line),
            zmin = hasBothSigns ? -reach : Span.Low,
            zmax = hasBothSigns ? reach : Span.High,
            colorscale = hasBothSigns ? (object)Matrices.Diverging : "Viridis",
            texttemplate = Type == "heatmap" && cells.Count <= MostNumbered ? "%{z:.3~g}" : null,
            colorbar = new
            {
                title = new { text = Labels.Plain(Z), side = "right" },
                len = 0.8,
                y = 0.4,
            },
        };
        return placed.Add(new Layer(name, [.. across], [.. up], _ => look));
    }
}
