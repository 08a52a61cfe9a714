using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>What becomes of the values that a count likelihood cannot take.</summary>
internal readonly record struct CountRules(NegativeCounts Negative, FractionalCounts Fractional)
{
    /// <summary>Mends the values as the rules ask. Those that they do not cover are refused if <paramref name="strict"/>, or else left.</summary>
    public Series Apply(Series series, Timeline timeline, string source, bool strict)
    {
        double[] values = [.. series.Values];
        var (negative, fractional) = (new List<int>(), new List<int>());
        InputException Refusal(int i, string cause, string option) =>
            new(
                $"{source}{(series.Rows is null ? "" : $", row {series.Rows[i]}")}: the {series.Noun} {Digits(values[i])} of {Quote(series.Name)} at {timeline.Describe(i)} is {cause}, "
                    + $"but poisson and negbin noise need counts. {(series.Rows is null ? "Correct it or make it NaN" : $"Give {option}")}, or observe it with another noise, such as normal(sd)."
            );

        for (int i = 0; i < values.Length; i++)
        {
            double value = values[i],
                whole = Math.Round(value);
            if (value < 0 && Negative != NegativeCounts.Refuse)
            {
                values[i] = Negative == NegativeCounts.Zero ? 0 : double.NaN;
                negative.Add(i);
            }
            else if (value < 0)
            {
                values[i] = strict
                    ? throw Refusal(i, "negative", "--negative missing or --negative zero (ReadOptions.Negative)")
                    : value;
            }
            else if (double.IsNaN(value) || Math.Abs(value - whole) <= 1e-13 * whole)
            {
                // A spreadsheet's formula leaves a count a rounding error away from whole.
                values[i] = whole;
            }
            else if (Fractional != FractionalCounts.Refuse)
            {
                values[i] = Fractional == FractionalCounts.Round ? whole : double.NaN;
                fractional.Add(i);
            }
            else if (strict)
            {
                throw Refusal(
                    i,
                    "fractional, not a whole number",
                    "--fractional round or --fractional missing (ReadOptions.Fractional)"
                );
            }
        }

        Series Report(Series mended, List<int> changed, string kind, string outcome) =>
            changed.Count == 0
                ? mended
                : mended.Warn(
                    $"{Quote(series.Name)} has {Count(changed.Count, $"{kind} value")}, now {outcome}: {Some(changed.Select(timeline.Describe))}."
                );

        var result = Report(
            series with
            {
                Values = values,
            },
            negative,
            "negative",
            Negative == NegativeCounts.Zero ? "zero" : "missing"
        );
        return Report(result, fractional, "fractional", Fractional == FractionalCounts.Round ? "rounded" : "missing");
    }
}
