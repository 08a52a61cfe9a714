using Epident.Models;

namespace Epident.Identifiability;

/// <summary>Says over which times the data determine each curve, from the findings for its knots.</summary>
internal static class CurveSpans
{
    public static IEnumerable<string> Of(Evidence evidence, IReadOnlyDictionary<string, CheckRow> rows, Finding overall)
    {
        if (evidence.Fit is null || overall is Finding.Undecided or Finding.NoiseMisfit)
            yield break;
        foreach (var curve in evidence.Model.Definition.Curves)
        {
            // A knot that is no unknown was fixed by the modeller.
            var knots = curve.Knots.Select(time => rows.GetValueOrDefault(Curves.KnotName(curve.Name, time))).ToList();
            if (knots.TrueForAll(knot => knot is null or { Finding: Finding.NoEffect }))
                continue;
            bool[] isKnown = [.. knots.Select(knot => knot is null or { Finding: Finding.Trustworthy })];
            string margin = Words.Margin(evidence.Options.Precision);
            if (!isKnown.Contains(true))
                yield return $"The data do not determine {curve.Name} within {margin} at any time.";
            else if (!isKnown.Contains(false))
                yield return $"The data determine {curve.Name} within {margin} at all times.";
            else
                yield return $"The data determine {curve.Name} within {margin} only {Words.List(Spans(curve, isKnown))}.";
        }
    }

    private static IEnumerable<string> Spans(Curve curve, bool[] isKnown)
    {
        string Time(int knot) => Words.Number(curve.Knots[knot]);

        for (int first = 0; first < isKnown.Length; first++)
        {
            if (!isKnown[first])
                continue;
            int last = first;
            while (last + 1 < isKnown.Length && isKnown[last + 1])
                last++;

            // A step holds until the next knot, while a line leaves its knot at once.
            int end = curve.Shape == Shape.Step ? last + 1 : last;
            if (last == isKnown.Length - 1)
                yield return $"from t = {Time(first)} on";
            else if (first == 0 && curve.Knots[end] > 0)
                yield return $"until t = {Time(end)}";
            else
                yield return first == end ? $"at t = {Time(first)}" : $"from t = {Time(first)} to {Time(end)}";
            first = last;
        }
    }
}
