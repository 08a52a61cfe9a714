using Epident.Tidy;

namespace Epident.Charts;

/// <summary>Fixes axes that would otherwise each fit their own data, so that steps and panels can be compared by eye.</summary>
internal static class SharedRanges
{
    private const double Padding = 0.05;

    /// <summary>Each panel's axes cover all the steps. The y axis also covers the panels of the same group.</summary>
    public static List<Step> Of(List<Step> steps, List<Key> groups)
    {
        Panel Fixed(Panel panel, int place)
        {
            var overSteps = steps.ConvertAll(step => step.Panels[place]);
            var overY = steps
                .SelectMany(step => step.Panels.Where((_, other) => groups[other] == groups[place]))
                .ToList();
            return panel with
            {
                X = overSteps.Count > 1 ? Covering(panel.X, overSteps.SelectMany(Across)) : panel.X,
                Y = overY.Count > 1 ? Covering(panel.Y, overY.SelectMany(Up)) : panel.Y,
            };
        }

        // The axes of a chart are those of its first step.
        return [steps[0] with { Panels = [.. steps[0].Panels.Select(Fixed)] }, .. steps.Skip(1)];
    }

    private static IEnumerable<double> Across(Panel panel) =>
        panel
            .Layers.SelectMany(layer => layer.X)
            .Concat(panel.Rules.Where(rule => rule.Upright).Select(rule => rule.At));

    private static IEnumerable<double> Up(Panel panel) =>
        panel
            .Layers.SelectMany(layer => layer.Y)
            .Concat(panel.Rules.Where(rule => !rule.Upright).Select(rule => rule.At));

    private static Scale Covering(Scale scale, IEnumerable<double> values)
    {
        var places = values.Select(value => scale.Log ? Math.Log(value) : value).Where(double.IsFinite).ToList();
        if (
            scale.Range is not null
            || scale.Categories is not null
            || places.Count == 0
            || places.Min() == places.Max()
        )
            return scale;
        double room = Padding * (places.Max() - places.Min());
        double from = places.Min() - room;
        double to = places.Max() + room;
        return scale with { Range = scale.Log ? (Math.Exp(from), Math.Exp(to)) : (from, to) };
    }
}
