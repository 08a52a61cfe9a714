using Epident.Charts;
using Epident.Models;
using Epident.StructuralAnalysis;

namespace Epident.Display;

/// <summary>Structural results: a flow diagram coloured by verdict, and the sentences that the command line prints too.</summary>
internal static class StructuralView
{
    private static readonly (Verdict Verdict, string Colour, string Meaning)[] Key =
    [
        (Verdict.Global, ChartStyle.Palette[2], "one value"),
        (Verdict.Local, ChartStyle.Palette[0], "several values"),
        (Verdict.AtLeastLocal, ChartStyle.Palette[4], "one value or several"),
        (Verdict.Unidentifiable, ChartStyle.Palette[3], "a continuum of values"),
    ];

    public static View Of(StructuralResult result)
    {
        // A box takes the verdict on its initial value.
        var colours = result.Verdicts.ToDictionary(
            entry => Names.StateOf(entry.Key) ?? entry.Key,
            entry => Array.Find(Key, key => key.Verdict == entry.Value).Colour
        );
        var used = Array.FindAll(Key, key => result.Verdicts.Values.Contains(key.Verdict));
        TableCell[] Row(Verdict verdict, string meaning) =>
            [
                new(verdict.Label()),
                new(meaning),
                new(
                    string.Join(", ", result.Verdicts.Where(entry => entry.Value == verdict).Select(entry => entry.Key))
                ),
            ];
        return View.Of(
            FlowDiagram.Of(result.Model, colours, used.Select(key => (key.Verdict.Label(), key.Colour))),
            Summary(result),
            TableView.Of(
                null,
                ["Verdict", "The data allow", "Quantities"],
                [.. used.Select(key => Row(key.Verdict, key.Meaning))]
            ),
            View.Of(CombinationLines(result)),
            View.Of(ExperimentLines(result)),
            View.Warnings(result.Warnings)
        );
    }

    public static View Of(TwinSet twins) =>
        View.Of(Summary(twins), twins.Count == 0 ? null : twins.ToDataFrame([.. twins.Changing]), Remarks(twins.Notes));

    public static View Of(CureSet cures) =>
        View.Of(
            cures.Count == 0 ? null : Table.Of(cures.ToDataFrame(), "Any one of these is enough", cures.Count),
            Remarks(cures.Notes)
        );

    public static View Of(Reparametrisation repaired) =>
        View.Of(
            Summary(repaired),
            View.Warnings(repaired.Warnings),
            new View(
                $"<pre class=\"ep-plain tex2jax_ignore mathjax_ignore\">{Html.Escape(repaired.Model.Text)}</pre>",
                repaired.Model.Text
            )
        );

    public static string Summary(Reparametrisation repaired)
    {
        int count = repaired.Model.Unknowns.Count;
        string unknowns = count == 1 ? "1 unknown" : $"{count} unknowns";
        string outcome = repaired.Method switch
        {
            RepairMethod.None => "No unknown that affects the data lies on a continuum, so none needs replacing.",
            RepairMethod.Scaling => $"Rescaling leaves {unknowns}.",
            RepairMethod.Combinations => $"In terms of combinations, the model has {unknowns}.",
            _ => $"Fixing {Words.List(repaired.Fixed)} leaves {unknowns}.",
        };
        string check = repaired.Confirmed
            ? "A fresh analysis finds no continuum, and simulation gives the same data."
            : "The new model is not confirmed.";
        return repaired.Method == RepairMethod.None ? outcome : $"{outcome} {check}";
    }

    public static string Summary(StructuralResult result)
    {
        string method = (1 - result.Probability) switch
        {
            _ when result.NonRationalTerm is not null => "This is a numerical local test, not an exact result.",
            < 1e-6 => "The algebra is exact, and the chance that its random points misled is below one in a million.",
            < 0.5 and var risk =>
                $"The algebra is exact, and the chance that its random points misled is below {ValueText.Number(risk)}.",
            _ => "The algebra is exact, but the model is too large to bound the chance that its random points misled.",
        };
        return $"Rank {result.Rank} of {result.Model.Unknowns.Count} unknowns. {result.CountInWords} {method}";
    }

    public static string Summary(TwinSet twins)
    {
        string sets = twins.Count == 1 ? "1 other set of values gives" : $"{twins.Count} other sets of values give";
        return twins.Count == 0
            ? (twins.Complete ? "There is no isolated real twin." : "No twin was found, but there may be some.")
            : $"{sets} the same data{(twins.Along is { } along ? $", on a family along {along}" : "")}. Values that do not differ are left out.";
    }

    /// <summary>The combinations that say more than the verdicts do.</summary>
    public static IEnumerable<string> CombinationLines(StructuralResult result) =>
        from combination in result.Combinations
        where !result.Verdicts.ContainsKey(combination.Expression)
        group combination.Expression by combination.Verdict into same
        let scope = same.Key != Verdict.Global ? ""
        : result.CombinationsComplete ? " (with the global unknowns, a complete set)"
        : " (there may be more)"
        select $"Combinations that are {same.Key.Label()}{scope}: {string.Join(";  ", same)}";

    public static IEnumerable<string> ExperimentLines(StructuralResult result) =>
        result.Experiments.Count == 0 ? [] : [ExperimentSearch.InWords(result.Experiments)];

    private static View Remarks(IEnumerable<string> notes) =>
        View.Of(notes.Select(note => View.Paragraph(note, "ep-note")));
}
