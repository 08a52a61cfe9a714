using Epident.Estimation;

namespace Epident.Identifiability;

/// <summary>Turns the evidence into findings. Structure decides what can be known at all, and the profile how well it is known.</summary>
internal sealed class Judge(Evidence evidence)
{
    private readonly OtherAnswers otherAnswers = new(evidence);

    private double Wanted => evidence.Options.Precision;

    private string Shortage => evidence.NextSteps?.IsTooEarly == true ? "too early" : "too few";

    public (Finding, string) Of(CheckRow row)
    {
        if (row.IsUnseen)
        {
            string why = evidence.Model.Derived.Contains(row.Name)
                ? "it rests on an unknown that nothing observed depends on"
                : "nothing observed depends on it";
            return (Finding.NoEffect, $"The data say nothing: {why}.");
        }

        if (evidence.IsUnidentifiable(row.Name) || (row.Structural is null && row.Curve?.Shape == ProfileShape.Flat))
            return (Finding.OnlyInCombination, OnlyInCombination(row));
        if (otherAnswers.Of(row) is { } other)
            return (
                Finding.TwoAnswers,
                $"Two answers fit equally well: {Words.Number(row.Estimate)} and {Words.Number(other)}."
            );
        if (Range(row) is not var (range, source))
            return (Finding.Undecided, "No method gave an interval.");
        return ByPrecision(row, range, source);
    }

    /// <summary>The gravest finding, and a sentence for it and for each lesser one.</summary>
    public (Finding, string) Overall(IReadOnlyList<CheckRow> rows)
    {
        var found = Faults(rows).ToList();
        if (found.Count > 0)
            return (found[0].Finding, string.Join(' ', found.Select(fault => fault.Sentence)));

        var apart = rows.Where(row => row.Finding == Finding.Trustworthy && !row.IsRelative)
            .Select(row => row.Name)
            .ToList();
        string scale =
            apart.Count > 0 ? $", or for {Words.List(apart)} within that share of a change that would matter" : "";
        string premise = evidence.IsTooNarrowForChance
            ? "the outbreak follows its equations exactly"
            : "the model is right";
        return (
            Finding.Trustworthy,
            $"The estimates {(evidence.IsPlan ? "would be" : "are")} trustworthy if {premise}: one answer, with every quantity within {Words.Margin(Wanted)}{scale}."
        );
    }

    private IEnumerable<(Finding Finding, string Sentence)> Faults(IReadOnlyList<CheckRow> all)
    {
        var rows = all.Where(row => !evidence.NoiseNames.Contains(row.Name))
            .ToLookup(row => row.Finding, row => row.Name);
        if (evidence.Fit is null)
            yield return (Finding.Undecided, "The model could not be fitted.");
        if (rows[Finding.OnlyInCombination].ToList() is [_, ..] tied)
        {
            string except = Combinations(tied) is { } only ? $": only {only} determined" : "";
            yield return (
                Finding.OnlyInCombination,
                $"No amount of these data would determine {Words.List(tied, "or")}{except}."
            );
        }

        if (evidence.Doubts.Count > 0)
            yield return (
                Finding.Undecided,
                $"No estimate can be trusted until this is settled. {string.Join(' ', evidence.Doubts)}"
            );
        if (all.FirstOrDefault(row => row.Finding == Finding.TwoAnswers) is { } doubled)
        {
            var values = otherAnswers.Whole(doubled).Select(pair => $"{pair.Key} = {Words.Number(pair.Value)}");
            yield return (Finding.TwoAnswers, $"Two answers fit equally well, and the other has {Words.List(values)}.");
        }

        if (evidence.NoiseFaults.Description is { } misfit)
            yield return (
                Finding.NoiseMisfit,
                $"The noise model does not fit: {misfit}, so the intervals cannot be trusted."
            );
        else if (rows.Contains(Finding.NoiseMisfit))
            yield return (
                Finding.NoiseMisfit,
                $"The noise model leaves out chance in the outbreak, so the intervals of {Words.List(rows[Finding.NoiseMisfit])} cannot be trusted."
            );
        if (evidence.Runaways.Count > 0)
            yield return (Finding.TooLittleData, $"{RunOff(evidence.Runaways)}: the data set no upper limit.");
        if (rows[Finding.TooLittleData].Except(evidence.Runaways).ToList() is [_, ..] vague)
            yield return (
                Finding.TooLittleData,
                $"These data are {Shortage} to determine {Words.List(vague, "or")} within {Words.Margin(Wanted)}."
            );
        if (rows.Contains(Finding.Undecided) && evidence.Fit is not null && evidence.Doubts.Count == 0)
            yield return (Finding.Undecided, $"No method could judge {Words.List(rows[Finding.Undecided], "or")}.");
    }

    private static string RunOff(IReadOnlyList<string> names) =>
        names is [var only]
            ? $"The estimate of {only} runs off"
            : $"The estimates of {Words.List(names)} run off together";

    private (Finding, string) ByPrecision(CheckRow row, Interval range, string source)
    {
        double margin = range.Width == 0 ? 0 : range.Width / 2 / row.Yardstick;
        bool isPrecise = margin <= Wanted && !evidence.Runaways.Contains(row.Name);
        if (row.Curve is { Shape: not ProfileShape.Bounded, Interval.Width: > 0 } curve)
        {
            if (isPrecise && curve.Shape == ProfileShape.Unfinished)
                return (Finding.Undecided, curve.Description);
            if (!isPrecise || curve.Shape != ProfileShape.StoppedByBound)
                return (Finding.TooLittleData, Unclosed(curve));
            source += ", but a bound sets one end";
        }

        string precision = row.IsRelative ? Words.Margin(margin) : $"±{Words.Number(range.Width / 2, 2)}";
        if (evidence.Runaways.Contains(row.Name))
            return (Finding.TooLittleData, "Its estimate runs off: any larger value fits as well.");
        if (!isPrecise)
        {
            string wanted = row.IsRelative ? "" : $" where ±{Words.Number(Wanted * row.Yardstick, 2)} is wanted";
            return (
                Finding.TooLittleData,
                $"The data are {Shortage}: they allow {range}{source}, which is {precision}{wanted}."
            );
        }

        if ((Objection(row, range) ?? ObjectionFromChance(row)) is var (finding, objection))
            return (finding, $"It looks good to {precision}{source}, but {objection}.");
        string proviso = IsTooNarrow(row) ? ", apart from chance in the outbreak" : "";
        return (Finding.Trustworthy, $"Trustworthy, to {precision}{source}{proviso}.");
    }

    private bool IsTooNarrow(CheckRow row) => evidence.ChanceCoverage?.IsShort(row.Name) == true;

    /// <summary>The findings take the equations for the truth, unless chance was asked for.</summary>
    private (Finding, string)? ObjectionFromChance(CheckRow row)
    {
        if (!evidence.Options.Chance.IsOn || evidence.NoiseNames.Contains(row.Name))
            return null;
        string stray = row.IsRelative ? Words.Margin(row.Stray / row.Yardstick) : $"±{Words.Number(row.Stray, 2)}";
        if (row.Stray > Wanted * row.Yardstick)
            return (Finding.TooLittleData, $"with chance in the outbreak its estimates stray by {stray}");
        if (double.IsNaN(row.Stray) || double.IsNaN(row.ChanceCoverage))
            return (Finding.Undecided, "the effect of chance in the outbreak could not be measured");
        return IsTooNarrow(row)
            ? (Finding.NoiseMisfit, $"with chance in the outbreak it is good only to {stray}")
            : null;
    }

    /// <summary>What speaks against an interval that is narrow enough.</summary>
    private (Finding, string)? Objection(CheckRow row, Interval range)
    {
        // Refits that never leave their start are narrow for that reason alone, and so is a profile that never left its estimate.
        bool isUntested = range.Width == 0 || (row.Profile is null && !row.HpdiConverged);
        double fisher = Levels.NormalReach(evidence.Options.Level) * row.StandardError;
        if (isUntested && !(fisher <= Wanted * row.Yardstick))
            return (Finding.Undecided, "the Fisher information does not bear that out");
        if (evidence.Doubts.Count > 0)
            return (Finding.Undecided, "a doubt about the data or the fit is open");
        if (evidence.NoiseFaults.Description is not null)
            return (Finding.NoiseMisfit, "the noise model does not fit");
        if (row.Curve is { IsSettled: false })
            return (Finding.Undecided, "the searches at an end of its profile did not converge");
        if (row.Profile is null && !row.HpdiConverged)
            return (Finding.Undecided, "neither its profile nor its chains were finished");
        return null;
    }

    private string Unclosed(ProfileCurve curve)
    {
        bool setsLow = curve.LowEnd == ProfileEnd.Threshold;
        bool setsHigh = curve.HighEnd == ProfileEnd.Threshold;
        string ends =
            setsLow == setsHigh ? "do not close that range" : $"set only its {(setsLow ? "low" : "high")} end";
        return evidence.Runaways.Contains(curve.Name)
            ? $"Its estimate runs off: the data allow {curve.Interval}, and {ends}."
            : $"The data are {Shortage}: they allow {curve.Interval}, and {ends}.";
    }

    private string OnlyInCombination(CheckRow row)
    {
        if (Combinations([row.Name]) is { } only)
            return $"Only {only} determined.";
        string partners = row.Curve?.Companions is [_, ..] others ? $": {Words.List(others)} can make up for it" : "";
        return $"No amount of these data would determine it{partners}.";
    }

    private static (Interval, string)? Range(CheckRow row) =>
        row switch
        {
            { Profile: { } profile } => (profile, ""),
            { HpdiConverged: true, Hpdi: { } hpdi } => (hpdi, " (by the HPDI, for want of a profile)"),
            { Spread: { } spread } => (spread, " (by simulation, for want of a profile)"),
            _ => null,
        };

    private string? Combinations(List<string> names)
    {
        var texts = evidence.Combinations.Where(text => names.Exists(name => Evidence.Mentions(text, name))).ToList();
        return texts.Count == 0 ? null : $"{Words.List(texts)} {(texts.Count == 1 ? "is" : "are")}";
    }
}
