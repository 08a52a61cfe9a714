using MathNet.Numerics.Distributions;

namespace Epident.Identifiability;

/// <summary>Turns the evidence into findings. Structure decides what can be known at all, and the profile how well it is known.</summary>
internal sealed class Judge
{
    // Twins closer than this are one answer for any practical purpose.
    private const double Distinct = 0.01;

    // A correlation between neighbouring residuals that is both large and beyond chance (0.1%).
    private const double Streaky = 0.4,
        BeyondChance = 3.1;

    private readonly Evidence evidence;
    private readonly double wanted;

    public Judge(Evidence evidence)
    {
        (this.evidence, wanted) = (evidence, evidence.Options.Precision);
        if (evidence is not { IsPlan: false, Fit: { } fit })
            return;
        Streaks = [.. fit.Residuals.Names.Where(name => RunsInStreaks(fit.Residuals[name]))];
        string[] faults =
        [
            .. fit.IsOverdispersed
                ? [$"the data vary {Words.Number(Math.Round(fit.Dispersion, 1))} times as much as it allows"]
                : Array.Empty<string>(),
            .. Streaks.Count > 0 ? [$"the errors in {Words.List(Streaks)} run in streaks"] : Array.Empty<string>(),
        ];
        Misfit = faults.Length > 0 ? string.Join(", and ", faults) : null;
    }

    /// <summary>What is wrong with the noise model, if anything.</summary>
    public string? Misfit { get; }

    public List<string> Streaks { get; } = [];

    private string Shortage => evidence.NextSteps?.IsTooEarly == true ? "too early" : "too few";

    public (Finding, string) Of(CheckRow row)
    {
        if (row.IsUnseen)
            return (
                Finding.NoEffect,
                $"The data say nothing: {(evidence.Model.Derived.Contains(row.Name) ? "it rests on an unknown that nothing observed depends on" : "nothing observed depends on it")}."
            );
        if (
            row.Structural == Verdict.Unidentifiable
            || (row.Structural is null && row.Curve?.Shape == ProfileShape.Flat)
        )
            return (
                Finding.OnlyInCombination,
                Combinations([row.Name]) is { } only
                    ? $"Only {only} determined."
                    : $"No amount of these data would determine it{Partners(row)}."
            );
        if (OtherValue(row) is { } other)
            return (
                Finding.TwoAnswers,
                $"Two answers fit equally well: {Words.Number(row.Estimate)} and {Words.Number(other)}."
            );
        if (Range(row) is not var (range, source))
            return (Finding.Undecided, "No method gave an interval.");

        double margin = range.Width == 0 ? 0 : range.Width / 2 / Math.Abs(row.Estimate);
        if (row.Curve is { Shape: not ProfileShape.Bounded, Interval.Width: > 0 } curve)
        {
            bool atLimit = curve.Shape == ProfileShape.StoppedByBound && margin <= wanted;
            string unclosed =
                (curve.LowEnd == ProfileEnd.Threshold) == (curve.HighEnd == ProfileEnd.Threshold)
                    ? "do not close that range"
                    : $"set only its {(curve.LowEnd == ProfileEnd.Threshold ? "low" : "high")} end";
            if (!atLimit)
                return curve.Shape == ProfileShape.Unfinished && margin <= wanted
                    ? (Finding.Undecided, curve.Description)
                    : (Finding.TooLittleData, $"The data are {Shortage}: they allow {range}, and {unclosed}.");
            source += ", but a bound sets one end";
        }

        // Refits that never leave their start are narrow for that reason alone, and so is a profile that never left its estimate.
        bool isUntested = range.Width == 0 || (row.Profile is null && !row.HpdiConverged);
        double fisher = Normal.InvCDF(0, 1, (1 + evidence.Options.Level) / 2) * row.StandardError;
        if (isUntested && margin <= wanted && !(fisher <= wanted * Math.Abs(row.Estimate)))
            return (
                Finding.Undecided,
                $"It looks good to {Words.Margin(margin)}{source}, but the Fisher information does not bear that out."
            );

        return !(margin <= wanted)
                ? (
                    Finding.TooLittleData,
                    $"The data are {Shortage}: they allow {range}{source}, which is {Words.Margin(margin)}."
                )
            : Misfit is not null
                ? (
                    Finding.NoiseMisfit,
                    $"It looks good to {Words.Margin(margin)}{source}, but the noise model does not fit."
                )
            : (Finding.Trustworthy, $"Trustworthy, to {Words.Margin(margin)}{source}.");
    }

    /// <summary>The gravest finding, and a sentence for it and for each lesser one.</summary>
    public (Finding, string) Overall(IReadOnlyList<CheckRow> all)
    {
        var rows = all.Where(row => !evidence.NoiseNames.Contains(row.Name) && row.Finding != Finding.NoEffect)
            .ToLookup(row => row.Finding, row => row.Name);
        List<(Finding Finding, string Sentence)> found = [];
        if (evidence.Fit is null)
            found.Add((Finding.Undecided, "The model could not be fitted."));
        if (rows[Finding.OnlyInCombination].ToList() is [_, ..] tied)
            found.Add(
                (
                    Finding.OnlyInCombination,
                    $"No amount of these data would determine {Words.List(tied, "or")}{(Combinations(tied) is { } only ? $": only {only} determined" : "")}."
                )
            );
        if (all.Where(row => row.Finding == Finding.TwoAnswers).ToList() is [_, ..] doubled)
            found.Add(
                (
                    Finding.TwoAnswers,
                    $"Two answers fit equally well, and the other has {Words.List(OtherAnswer(doubled).Select(pair => $"{pair.Key} = {Words.Number(pair.Value)}"))}."
                )
            );
        if (Misfit is not null)
            found.Add(
                (Finding.NoiseMisfit, $"The noise model does not fit: {Misfit}, so the intervals cannot be trusted.")
            );
        if (rows.Contains(Finding.TooLittleData))
            found.Add(
                (
                    Finding.TooLittleData,
                    $"These data are {Shortage} to determine {Words.List(rows[Finding.TooLittleData], "or")} within {Words.Margin(wanted)}."
                )
            );
        if (rows.Contains(Finding.Undecided) && evidence.Fit is not null)
            found.Add((Finding.Undecided, $"No method could judge {Words.List(rows[Finding.Undecided], "or")}."));
        return found.Count > 0
            ? (found[0].Finding, string.Join(' ', found.Select(entry => entry.Sentence)))
            : (
                Finding.Trustworthy,
                $"The estimates {(evidence.IsPlan ? "would be" : "are")} trustworthy if the model is right: one answer, with every quantity within {Words.Margin(wanted)}."
            );
    }

    private static bool RunsInStreaks(IReadOnlyList<double> residuals)
    {
        var present = residuals.Where(double.IsFinite).ToList();
        var products = present.Zip(present.Skip(1), (a, b) => a * b).ToList();
        return products.Sum() > Streaky * present.Sum(residual => residual * residual)
            && products.Sum() > BeyondChance * Math.Sqrt(products.Sum(product => product * product));
    }

    private static string Partners(CheckRow row) =>
        row.Curve?.Companions is [_, ..] others ? $": {Words.List(others)} can make up for it" : "";

    private static (Interval, string)? Range(CheckRow row) =>
        row.Profile is { } profile ? (profile, "")
        : row.HpdiConverged && row.Hpdi is { } hpdi ? (hpdi, " (by the HPDI, for want of a profile)")
        : row.Spread is { } spread ? (spread, " (by simulation, for want of a profile)")
        : null;

    private string? Combinations(List<string> names) =>
        evidence.Combinations.Where(text => names.Exists(name => Evidence.Mentions(text, name))).ToList()
            is [_, ..] texts
            ? $"{Words.List(texts)} {(texts.Count == 1 ? "is" : "are")}"
            : null;

    private Twin? TwinOf(CheckRow row) =>
        evidence.PossibleTwins.FirstOrDefault(twin =>
            twin.Values.TryGetValue(row.Name, out double value)
            && Math.Abs(value - evidence.Twins!.Original[row.Name]) > Distinct * Math.Abs(value)
        );

    /// <summary>The best point of another piece of the profile. Where the estimate's own piece is wide, the lack of data is the larger fault.</summary>
    private int? OtherPiece(CheckRow row) =>
        row.Curve is { Pieces.Count: > 1 } curve
        && curve.Pieces.Any(piece =>
            piece.Contains(curve.Estimate) && piece.Width <= 2 * wanted * Math.Abs(curve.Estimate)
        )
            ? Enumerable
                .Range(0, curve.Values.Count)
                .Where(i =>
                    curve.Pieces.Any(piece => piece.Contains(curve.Values[i]) && !piece.Contains(curve.Estimate))
                )
                .Cast<int?>()
                .MinBy(i => curve.Rises[i!.Value])
            : null;

    private double? OtherValue(CheckRow row) =>
        TwinOf(row)?[row.Name] ?? (OtherPiece(row) is { } best ? row.Curve!.Values[best] : null);

    // All values come from one solution, which those of separate rows might not.
    private IEnumerable<KeyValuePair<string, double>> OtherAnswer(List<CheckRow> rows)
    {
        var values = TwinOf(rows[0])?.Values ?? rows[0].Curve!.Points[OtherPiece(rows[0])!.Value].Values;
        return values.Where(pair => Math.Abs(pair.Value - evidence.Fit![pair.Key]) > Distinct * Math.Abs(pair.Value));
    }
}
