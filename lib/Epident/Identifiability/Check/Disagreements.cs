using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>Finds where a method, taken alone, would give another answer than the rest, and says why.</summary>
internal static class Disagreements
{
    // Two intervals agree if each end of one lies within this part of the other's width.
    private const double Slack = 0.25,
        StrongCorrelation = 0.9;

    // An interval narrower than this part of its estimate, as from data without noise, shows only each method's own rounding.
    private const double Exact = 1e-4;

    public static List<string> Of(Evidence evidence, IReadOnlyList<CheckRow> all)
    {
        var rows = all.Where(row => !evidence.NoiseNames.Contains(row.Name) && row.Finding != Finding.NoEffect)
            .ToList();
        double quantile = Levels.NormalReach(evidence.Options.Level);
        string simulation = evidence.IsPlan ? "Monte Carlo" : "bootstrap";
        string cause = evidence.Options.Chance.IsOn
            ? "It allows for chance in the outbreak, and the profile does not."
            : "It shows where estimates fall, which bounds and a curved valley distort.";
        bool IsSingle(CheckRow row) =>
            row.Finding is not (Finding.OnlyInCombination or Finding.TwoAnswers)
            && row.Profile?.Width > Exact * row.Yardstick;
        Interval Wald(CheckRow row) =>
            new(
                row.Curve!.Estimate - (quantile * row.StandardError),
                row.Curve.Estimate + (quantile * row.StandardError)
            );

        (Func<CheckRow, bool> Applies, string Text)[] rules =
        [
            (
                row =>
                    row
                        is {
                            Finding: Finding.TooLittleData,
                            Structural: Verdict.Global or Verdict.Local or Verdict.AtLeastLocal
                        },
                "Structural analysis calls {0} identifiable, but the interval is wide. The first assumes perfect data, for as long as it takes."
            ),
            (
                row => evidence.IsNumericalTestOverruled(row.Name),
                "The numerical structural test calls {0} unidentifiable, but the profile is bounded, and decides. The test sees only a few points, with finite precision."
            ),
            (
                row => row is { Finding: Finding.OnlyInCombination, Spread: not null },
                $"The {simulation} interval for {{0}} is finite only because each search stops at the nearest of many equal fits."
            ),
            (
                row => row is { Finding: Finding.OnlyInCombination, HpdiConverged: true },
                "The HPDI for {0} comes from the bounds and the flat prior, and not from the data."
            ),
            (
                row => row is { Finding: Finding.TwoAnswers, StandardError: < double.PositiveInfinity },
                $"The Fisher error and the {simulation} interval for {{0}} describe one answer alone, because both methods stay near it."
            ),
            (
                row =>
                    row is { Structural: Verdict.Local, Finding: not Finding.TwoAnswers }
                    && evidence.Twins is { Complete: true },
                "Structural analysis finds several values for {0}, but the others are complex, negative, out of bounds or almost the same."
            ),
            (
                row => row is { Structural: Verdict.Global, Finding: Finding.TwoAnswers },
                "Perfect data would give one value for {0}, but noise hides the difference between two optima."
            ),
            (
                row =>
                    row.Finding is Finding.Trustworthy
                    && Math.Abs(row.Correlation) > StrongCorrelation
                    && evidence.Model.Unknowns.Any(unknown => unknown.Name == row.Name),
                "A correlation above 0.9 would condemn {0}, yet the profile is narrow. A correlation gives the direction of the errors, not their size."
            ),
            (
                row => IsSingle(row) && !double.IsNaN(row.StandardError) && Differ(row.Profile!.Value, Wald(row)),
                "The Fisher error misleads for {0}: it assumes that the profile is a parabola, and it is not."
            ),
            (
                row => IsSingle(row) && row.Spread is { } spread && Differ(row.Profile!.Value, spread),
                $"The {simulation} interval for {{0}} is not the profile's. {cause}"
            ),
            (
                row =>
                    IsSingle(row) && row is { HpdiConverged: true, Hpdi: { } hpdi } && Differ(row.Profile!.Value, hpdi),
                "The HPDI for {0} is not the profile's interval. It also weighs how much room the other unknowns have, so the bounds and the flat prior matter."
            ),
        ];
        return
        [
            .. from rule in rules
            let names = rows.Where(rule.Applies).Select(row => row.Name).ToList()
            where names.Count > 0
            select rule.Text.Replace("{0}", Words.List(names)),
        ];
    }

    private static bool Differ(Interval a, Interval b) =>
        double.IsInfinity(a.Width) || double.IsInfinity(b.Width)
            ? double.IsInfinity(a.Width) != double.IsInfinity(b.Width)
            : Math.Max(Math.Abs(a.Low - b.Low), Math.Abs(a.High - b.High)) > Slack * Math.Max(a.Width, b.Width);
}
