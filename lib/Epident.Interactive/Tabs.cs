using Epident.Display;
using Epident.Tidy;

namespace Epident;

/// <summary>Shows one of many things at a time, chosen from a list.</summary>
public static class Tabs
{
    /// <summary>A panel for each case of a study, with that case's own result.</summary>
    public static View Of<T>(StudyResult<T> study) => Of(study, result => result);

    /// <summary>A panel for each case of a study, with what <paramref name="content"/> makes of its result.</summary>
    public static View Of<T>(StudyResult<T> study, Func<T, object?> content)
    {
        // A factor with one level tells no tab from another.
        string[] varied = [.. study.Factors.Where(factor => study.Cases.DistinctBy(one => one[factor]).Count() > 1)];
        var named = varied.Length > 0 ? varied : study.Factors;
        string Label(StudyCase one) => new Key(named, [.. named.Select(factor => one[factor])]).Label;
        return Of(study.Cases.Zip(study.Results), tab => Label(tab.First), tab => content(tab.Second));
    }

    /// <summary>A panel for each item. A chart is drawn when its panel is first chosen.</summary>
    public static View Of<T>(IEnumerable<T> items, Func<T, string> label, Func<T, object?> content)
    {
        var panels = items.Select(item => (Label: label(item), View: Views.Of(content(item)))).ToList();
        if (panels.Count == 0)
            throw new InputException("Tabs need at least one item, and the list is empty.");
        var options = panels.Select(panel => $"<option>{Html.Escape(panel.Label)}</option>");
        var bodies = panels.Select(
            (panel, index) => $"<div class=\"ep-panel\"{(index > 0 ? " hidden" : "")}>{panel.View.Html}</div>"
        );
        return new View(
            $"<div class=\"ep-tabs\"><select aria-label=\"What to show\" autocomplete=\"off\">{string.Concat(options)}</select>{string.Concat(bodies)}</div>",
            string.Join("\n\n", panels.Select(panel => $"[{panel.Label}]\n{panel.View.Text}"))
        );
    }
}
