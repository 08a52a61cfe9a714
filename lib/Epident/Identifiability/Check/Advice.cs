namespace Epident.Identifiability;

/// <summary>Says what to do next: first about the noise model, and then about the data.</summary>
internal static class Advice
{
    public static List<string> Of(Evidence evidence, IReadOnlyList<CheckRow> rows) =>
        [
            .. OnTotals(evidence, rows),
            .. OnScatter(evidence, rows),
            .. OnChance(evidence),
            .. OnRunaways(evidence),
            .. OnData(evidence, rows),
        ];

    private static IEnumerable<string> OnTotals(Evidence evidence, IReadOnlyList<CheckRow> rows)
    {
        var faults = evidence.NoiseFaults;
        if (faults.Totals.Count > 0)
        {
            string totals = Words.List(faults.Totals);
            string refit = evidence.OnIncrements is { } profiles
                ? $" The profiles then put {Intervals(profiles, rows)}."
                : "";
            yield return evidence.IsPlan
                ? $"Plan with the increase of {totals}, written as increase(…)."
                : $"Fit the increments of {totals}: observe increase(…), and read the data with --cumulative (ReadOptions.Cumulative).{refit}";
            yield return $"If each value of {totals} is a measurement of its own, as in a serosurvey, say so with --independent NAME (CheckOptions.Independent).";
        }

        if (faults.Streaks.Except(faults.Totals).ToList() is [_, ..] streaky)
            yield return $"Look at the residuals of {Words.List(streaky)}. If the series is a running total, fit its increments. Otherwise the model misses something, such as a change in contacts or in testing.";
    }

    private static IEnumerable<string> OnScatter(Evidence evidence, IReadOnlyList<CheckRow> rows)
    {
        var faults = evidence.NoiseFaults;
        if (evidence.Refit is { } refit)
        {
            yield return $"Write {evidence.NegativeBinomial} in place of poisson. That changes AIC from {Math.Round(evidence.Fit!.Aic)} to {Math.Round(refit.Fit.Aic)}, and the profiles then put {Intervals(refit, rows)}.";
            yield break;
        }

        if (faults.Overdispersion is not null)
        {
            yield return evidence.HasPoissonNoise
                ? $"Write {evidence.NegativeBinomial} in place of poisson."
                : "Make the noise model's argument an unknown, so that the data set their own noise level.";
        }

        if (faults.WiderWhenLarge.Count > 0)
            yield return $"Give {Words.List(faults.WiderWhenLarge)} noise that grows with the value: {evidence.NegativeBinomial} for counts, or else relative or lognormal.";
        if (faults.WiderWhenSmall.Count > 0)
            yield return $"Give {Words.List(faults.WiderWhenSmall)} noise that shrinks less with the value: {evidence.NegativeBinomial} for counts, or else normal.";
    }

    private static IEnumerable<string> OnChance(Evidence evidence)
    {
        if (!evidence.IsTooNarrowForChance)
            yield break;
        if (evidence.Options.Chance.IsOn)
            yield return $"Take the {(evidence.IsPlan ? "Monte Carlo" : "bootstrap")} interval as the precision. It allows for chance in the outbreak, which the profiles and the Fisher information do not.";
        else
            yield return "To see how far chance in the outbreak moves the estimates, check again with --stochastic --died-out drop (CheckOptions.Chance).";
    }

    private static string Intervals(ProfileResult profiles, IReadOnlyList<CheckRow> rows)
    {
        var shown = rows.Where(row => row.Finding is not (Finding.NoEffect or Finding.OnlyInCombination));
        return Words.List(shown.Select(row => $"{row.Name} in {profiles[row.Name].Interval}"));
    }

    private static IEnumerable<string> OnRunaways(Evidence evidence)
    {
        if (evidence.Runaways.Count > 0)
            yield return $"Fix {Words.List(evidence.Runaways, "or")} from other studies, or give it an upper bound, and check again. Advice on more data would rest on an estimate that has run off, so there is none.";
    }

    private static List<string> OnData(Evidence evidence, IReadOnlyList<CheckRow> rows)
    {
        if (evidence.NextSteps is not { } steps)
            return [];

        // The Fisher information knows nothing of chance in the outbreak.
        if (steps.IsEnough && evidence.IsTooNarrowForChance)
            return [.. steps.Advice.SkipLast(1)];

        // The Fisher information may be content where the profile is not. Its advice to stop must then not stand.
        bool isVague = rows.Any(row => row.Finding == Finding.TooLittleData && !evidence.NoiseNames.Contains(row.Name));
        if (steps.IsEnough && isVague)
        {
            return
            [
                .. steps.Advice.SkipLast(1),
                "The Fisher information already promises the precision wanted, which the profiles deny, so it cannot say how much more is needed. Check a longer planned study.",
            ];
        }

        // Nor may it stand beside a finding that the intervals themselves are untrue.
        bool isUntrue = evidence.Doubts.Count > 0 || evidence.NoiseFaults.Totals.Count > 0;
        if (steps.IsEnough && isUntrue)
            return [.. steps.Advice.SkipLast(1)];

        List<string> advice = [.. steps.Advice];
        if (steps.Precision is not null && evidence.Fit!.IsOverdispersed)
            advice.Add("These precisions allow for the overdispersion, which the intervals do not.");
        if (steps.Premise is { } premise)
            advice.Add(premise);
        return advice;
    }
}
