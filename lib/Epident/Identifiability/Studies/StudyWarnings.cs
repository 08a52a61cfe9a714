using System.Text.RegularExpressions;
using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>Says once what many cases said.</summary>
internal static partial class StudyWarnings
{
    // A warning's first words tell its kind; the rest names quantities and counts.
    private const int WordsOfAKind = 3;

    public static IEnumerable<string> Of(IReadOnlyList<Outcome> outcomes)
    {
        var failures = outcomes.Where(one => one.Failure is not null).Select(one => (one.Case, Text: one.Failure!));
        var warnings = outcomes.SelectMany(one => OfResult(one.Result).Select(text => (one.Case, Text: text)));
        var outbreaks = outcomes
            .Where(one => one.DiedOut is not null)
            .GroupBy(one => one.Case.Chance, one => one.DiedOut!.Value);
        return
        [
            .. Grouped(failures, "failed", outcomes.Count),
            .. outbreaks.SelectMany(alike => OutbreakTally.Warnings(alike.Key, alike.Sum(), alike.Count())),
            .. Grouped(warnings, "warned", outcomes.Count),
        ];
    }

    /// <summary>Every result of the library has its doubts in a property called Warnings.</summary>
    public static IEnumerable<string> OfResult(object? result) =>
        result?.GetType().GetProperty("Warnings")?.GetValue(result) as IEnumerable<string> ?? [];

    private static IEnumerable<string> Grouped(IEnumerable<(StudyCase Case, string Text)> said, string verb, int cases)
    {
        foreach (var kind in said.GroupBy(one => Kind(one.Text)))
        {
            var (first, text) = kind.First();
            int count = kind.DistinctBy(one => one.Case).Count();
            yield return cases == 1
                ? text
                : $"{count} of {Stacking.CasesInWords(cases)} {verb}, as with {first}: {text}";
        }
    }

    private static string Kind(string text) =>
        string.Join(' ', Word().Matches(text).Take(WordsOfAKind).Select(word => word.Value));

    // Short words, as in "3 of 200 fits", tell nothing apart.
    [GeneratedRegex(@"\p{L}{4,}")]
    private static partial Regex Word();
}
