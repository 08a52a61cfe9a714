using Epident.Tidy;
using Plotly.NET;

namespace Epident.Charts;

/// <summary>Splits a plan's rows into tabs, steps, panels and colours, and draws each part.</summary>
internal sealed class ChartBuilder
{
    // More parts than these cannot be read, and come from naming a measurement where a factor was meant.
    private const int MostColours = 24,
        MostPanels = 48,
        MostChoices = 300,
        MostGuides = 24;

    private readonly ChartPlan plan;
    private readonly List<Piece> pieces = [];
    private readonly List<string> colours;

    public ChartBuilder(ChartPlan plan)
    {
        this.plan = plan;
        foreach (var layer in plan.Layers)
        {
            string[] split = [.. plan.Facets.All.Where(layer.Rows.Has)];
            Require(layer.Rows.Partition(layer.Color).Count, MostColours, "colours", layer.Color);
            pieces.AddRange(layer.Rows.Groups(split).Select(rows => new Piece(layer, rows.KeyOf(split), rows)));
        }

        // One list for all tabs, so that a name keeps its colour.
        colours =
        [
            .. plan.Layers.SelectMany(layer => Coloured(layer, layer.Rows), (_, part) => part.Name ?? "").Distinct(),
        ];
    }

    public OrderedDictionary<string, GenericChart> Tabs()
    {
        var charts = new OrderedDictionary<string, GenericChart>();
        foreach (var tab in Levels(pieces, plan.Facets.Tabs, MostChoices, "tabs"))
        {
            string label = charts.ContainsKey(tab.Label) ? $"{tab.Label} ({charts.Count + 1})" : tab.Label;
            charts[label] = Chart(Within(pieces, tab));
        }

        return charts;
    }

    private static void Require(int count, int most, string what, string[] columns)
    {
        if (count > most)
            throw new InputException(
                $"{Words.List(columns)} would make {count} {what}, and a chart has room for {most}. Filter the rows, or name a column with fewer values."
            );
    }

    private static List<Piece> Within(List<Piece> pieces, Key key) => pieces.FindAll(piece => piece.Key.Agrees(key));

    private static List<Key> Levels(List<Piece> pieces, string[] columns, int most, string what)
    {
        var levels = pieces
            .Where(piece => columns.All(piece.Rows.Has))
            .Select(piece => piece.Rows.KeyOf(columns))
            .Distinct()
            .ToList();
        Require(levels.Count, most, what, columns);
        return levels.Count > 0 ? levels : [new Key([], [])];
    }

    private static IEnumerable<(string? Name, Rows Rows)> Coloured(ChartLayer layer, Rows rows)
    {
        if (layer.Color.Length == 0)
            return [(layer.Name, rows)];
        string prefix = layer.Name is null ? "" : $"{layer.Name}, ";
        return rows.Groups(layer.Color).Select(group => ((string?)(prefix + group.KeyOf(layer.Color).Label), group));
    }

    /// <summary>Computes from the first layer that has the columns for it.</summary>
    private static Cells FromAnyLayer(List<Piece> shown, Func<Rows, Cells> compute)
    {
        InputException? firstError = null;
        foreach (var layer in shown.GroupBy(piece => piece.Layer, piece => piece.Rows))
        {
            try
            {
                return compute(layer.Count() == 1 ? layer.First() : Rows.Stack([.. layer]));
            }
            catch (InputException error)
            {
                firstError ??= error;
            }
        }

        return firstError is null ? new Cells([double.NaN]) : throw firstError;
    }

    private static string Filled(string text, List<Piece> shown) =>
        text.AsSpan().ContainsAny('{', '}') ? FromAnyLayer(shown, rows => Braces.Fill(text, rows)).Text(0) : text;

    private static Scale ScaleOf(AxisPlan axis, IEnumerable<string?> ownLabels, List<Piece> shown, bool firstWins)
    {
        var labels = ownLabels.OfType<string>().Distinct().ToList();
        string own = labels.Count == 1 || (labels.Count > 1 && firstWins) ? labels[0] : "value";
        return new Scale(axis.Label is null ? own : Filled(axis.Label, shown), axis.Log, axis.Range);
    }

    private GenericChart Chart(List<Piece> inTab)
    {
        var (places, columns) = Places(inTab);
        var stops = Levels(inTab, plan.Facets.Slider, MostChoices, "steps");
        if (stops.TrueForAll(stop => stop.Values is [double or DateTime]))
            stops = [.. stops.OrderBy(stop => stop.Values[0])];

        List<Step> steps = [];
        foreach (var stop in stops)
        {
            var inStep = Within(inTab, stop);
            var panels = places.ConvertAll(place => Draw(place, Within(inStep, place)));
            steps.Add(new Step(stop.Plain, Filled(plan.Title ?? "", inStep), panels));
        }

        string? slider = plan.Facets.Slider.Length == 0 ? null : string.Join(", ", plan.Facets.Slider);
        return Composer.Compose(
            SharedRanges.Of(steps, places.ConvertAll(AxisGroup)),
            plan.Columns ?? columns,
            slider,
            colours
        );
    }

    private Key AxisGroup(Key place)
    {
        string[] columns = plan.SameYBy ?? plan.Facets.Panels;
        if (columns.Except(plan.Facets.Panels).FirstOrDefault() is { } stranger)
            throw new InputException($"SameY names '{stranger}', but the panels are not by that column.");
        return place.Where(columns.Contains);
    }

    private (List<Key> Places, int Columns) Places(List<Piece> inTab)
    {
        string[] names = plan.Facets.Panels;
        if (names.Length != 2 || plan.Columns is not null)
        {
            var wrapped = Levels(inTab, names, MostPanels, "panels");
            return (wrapped, Composer.ColumnsFor(wrapped.Count));
        }

        var down = Levels(inTab, names[..1], MostPanels, "panels");
        var across = Levels(inTab, names[1..], MostPanels, "panels");
        Require(down.Count * across.Count, MostPanels, "panels", names);
        return ([.. down.SelectMany(row => across.Select(row.And))], across.Count);
    }

    private Panel Draw(Key place, List<Piece> shown)
    {
        var layers = shown.ConvertAll(piece => piece.Layer);
        var x = ScaleOf(plan.X, layers.Select(layer => layer.Geometry.XLabel(layer.Measure)), shown, firstWins: true);
        bool isWide = layers.Exists(layer => layer.Rows != layer.Source);
        var y = ScaleOf(
            plan.Y,
            layers.Select(layer => layer.Geometry.YLabel(layer.Measure)),
            shown,
            firstWins: !isWide
        );

        // A panel's title need not repeat what an axis says.
        bool OnAnAxis(string column) =>
            $"{plan.X.Label} {plan.Y.Label}".Contains($"{{{column}}}", StringComparison.Ordinal)
            || (
                column == ChartPlan.MeasureColumn && (place.Values.Contains(x.Label) || place.Values.Contains(y.Label))
            );
        var figure = new Figure(new Panel(place.Where(column => !OnAnAxis(column)).Label, x, y, [], []));
        foreach (var (layer, _, rows) in shown)
        {
            var geometry = layer.Geometry.ForPanel(rows, layer.Measure);
            foreach (var (name, part) in Coloured(layer, rows))
                figure = geometry.Draw(figure, part, layer.Measure, name);
        }

        return figure.Panel with
        {
            Rules = [.. plan.Guides.SelectMany(guide => Rules(guide, shown))],
        };
    }

    private static IEnumerable<Rule> Rules(Guide guide, List<Piece> shown)
    {
        if (guide.Formula is not { } formula)
            return [new Rule(guide.Upright, guide.At, guide.Label)];
        var values = FromAnyLayer(shown, rows => Formula.Compute(formula, rows))
            .Numbers($"A line at '{formula}'")
            .Distinct()
            .ToList();
        Require(values.Count, MostGuides, "lines in one panel", [formula]);
        return values.Select(value => new Rule(guide.Upright, value, guide.Label));
    }

    /// <summary>The rows of a layer that share a tab, a step and a panel.</summary>
    private sealed record Piece(ChartLayer Layer, Key Key, Rows Rows);
}
