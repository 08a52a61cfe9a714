namespace Epident.Charts;

/// <summary>
/// Reference lines and the words around panels. No word stands inside a panel, where a curve could cross it: an upright
/// line is labelled above the panel, and a level one in the legend.
/// </summary>
internal static class Marks
{
    private const int TitleHeight = 48,
        NoTitleHeight = 24,
        LineHeight = 16;
    private static readonly string[] Dashes = ["dot", "dash", "dashdot", "longdash"];

    public static bool HasLegend(Panel panel) => Drawn(panel).Any(rule => !rule.Upright && rule.Label != "");

    public static int TopMargin(IReadOnlyList<Step> steps)
    {
        int LinesAbove(Panel panel) => (panel.Heading == "" ? 0 : 1) + (Labelled(panel).Any() ? 1 : 0);
        int title = steps.Any(step => step.Title != "") ? TitleHeight : NoTitleHeight;
        return title + (LineHeight * steps.SelectMany(step => step.Panels).Max(LinesAbove));
    }

    public static List<object> Shapes(Step step)
    {
        List<object> shapes = [];
        List<string> inLegend = [];
        foreach (var (place, panel) in step.Panels.Index())
        {
            string axis = Composer.AxisNumber(place);
            foreach (var rule in Drawn(panel))
            {
                bool isNamed = !rule.Upright && rule.Label != "";
                bool isNew = isNamed && !inLegend.Contains(rule.Label);
                if (isNew)
                    inLegend.Add(rule.Label);
                object? at = Composer.Place(rule.Upright ? panel.X : panel.Y, rule.At);
                shapes.Add(
                    new
                    {
                        type = "line",
                        xref = rule.Upright ? $"x{axis}" : $"x{axis} domain",
                        yref = rule.Upright ? $"y{axis} domain" : $"y{axis}",
                        x0 = rule.Upright ? at : 0,
                        x1 = rule.Upright ? at : 1,
                        y0 = rule.Upright ? 0 : at,
                        y1 = rule.Upright ? 1 : at,
                        line = new
                        {
                            color = "#888",
                            width = 1.4,
                            dash = Dashes[isNamed ? inLegend.IndexOf(rule.Label) % Dashes.Length : 0],
                        },
                        name = Labels.Plain(rule.Label),
                        showlegend = isNew,
                    }
                );
            }
        }

        return shapes;
    }

    public static List<object> Annotations(Step step)
    {
        List<object> words = [];
        foreach (var (place, panel) in step.Panels.Index())
        {
            string axis = Composer.AxisNumber(place);
            object Above(string text, string xref, object? x, int size, int yshift) =>
                new
                {
                    text = Labels.Plain(text),
                    xref,
                    x,
                    xanchor = "center",
                    yref = $"y{axis} domain",
                    y = 1,
                    yanchor = "bottom",
                    yshift,
                    showarrow = false,
                    font = new { size },
                };

            foreach (var rule in Labelled(panel))
            {
                // Unlike a shape, an annotation on a logarithmic axis is placed by its logarithm.
                object? x = panel.X.Log ? Composer.Rounded(Math.Log10(rule.At)) : Composer.Place(panel.X, rule.At);
                words.Add(Above(rule.Label, $"x{axis}", x, size: 11, yshift: 0));
            }

            if (panel.Heading != "")
                words.Add(
                    Above(
                        panel.Heading,
                        $"x{axis} domain",
                        0.5,
                        size: 12,
                        yshift: Labelled(panel).Any() ? LineHeight : 0
                    )
                );
        }

        return words;
    }

    private static IEnumerable<Rule> Drawn(Panel panel) => panel.Rules.Where(rule => double.IsFinite(rule.At));

    private static IEnumerable<Rule> Labelled(Panel panel) =>
        Drawn(panel).Where(rule => rule.Upright && rule.Label != "");
}
