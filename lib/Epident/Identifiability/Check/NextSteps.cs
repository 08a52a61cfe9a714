namespace Epident.Identifiability;

/// <summary>Works out what would bring the estimates to the precision wanted: more knowledge, another series, or more data.</summary>
internal sealed class NextSteps
{
    private const int LongestFactor = 5,
        MostNewTimes = 4000,
        CurvePoints = 48,
        MostFixed = 3,
        MostCombined = 12,
        MostCures = 4;

    // Twice the data give √2 times the precision. Much more than that comes from seeing a new phase of the outbreak.
    private const double PhaseGain = 2.5;

    private static readonly int[] Frequencies = [2, 4, 7, 10, 30];

    private readonly StudyDesign design;
    private readonly RunControl control;
    private readonly double wanted;
    private readonly List<string> goals;
    private readonly double[] widening = [];

    public NextSteps(Evidence evidence, StudyDesign design, RunControl control)
    {
        (this.design, this.control, wanted) = (design, control, evidence.Options.Precision);
        bool IsOpen(string name) => evidence.IsUnidentifiable(name);
        var seen = evidence
            .Names.Where(name => double.IsFinite(design.Value(name)) && !evidence.NoiseNames.Contains(name))
            .ToList();
        goals = [.. seen.Where(name => !IsOpen(name) && design.Yardstick(name) > 0)];

        // Each question to the structural result must leave time for the rest of the advice.
        var structural = evidence.Structural?.Within(evidence.Options.Seconds / 3);
        if (structural is not null && (seen.Exists(IsOpen) || evidence.PossibleTwins.Any()))
            Advice.AddRange(Cures(structural, seen.Exists(IsOpen)));
        if (structural is not null && seen.Exists(IsOpen))
            Advice.AddRange(Repaired(structural));
        if (goals.Count == 0)
            return;

        widening = Widening(evidence);
        double[] times = Extended();
        var rows = Curve(times);
        Precision = new PrecisionCurve(
            goals,
            [.. rows.Select(row => (times[row.Count - 1], row.Margins))],
            design.Times[^1],
            wanted
        );
        double now = Worst(design.Present);
        IsTooEarly = rows.LastOrDefault(row => row.Count <= 2 * design.Times.Count).Margins?.Max() < now / PhaseGain;
        if (now <= wanted)
        {
            IsEnough = true;
            Advice.Add(
                $"Going by the Fisher information, {Words.List(goals)} reached {Words.Margin(wanted)} by t = {Words.Number(times[First(times, rows) - 1])}."
            );
            return;
        }

        Advice.AddRange(new[] { Fixing(), Observing(), Longer(times, rows), Oftener() }.OfType<string>());
    }

    public List<string> Advice { get; } = [];

    /// <summary>What the figures assume, if they are not for the estimates.</summary>
    public string? Premise { get; init; }

    public PrecisionCurve? Precision { get; }

    public bool IsTooEarly { get; }

    /// <summary>Whether the Fisher information finds the present data precise enough.</summary>
    public bool IsEnough { get; }

    private IEnumerable<string> Cures(StructuralResult structural, bool continuum)
    {
        var cures = structural.Cures(control: control);
        string aim = continuum
            ? "No amount of these data separates the unknowns. To do that,"
            : "More of these data cannot choose between the answers. To do that, bound one unknown so as to exclude the other, or";
        var ways = cures
            .GroupBy(cure => cure.Fix.Count > 0)
            .Select(kind =>
                $"{(kind.Key ? "fix" : "observe")} {Words.List(kind.Take(MostCures).Select(cure => string.Join(" with ", cure.Fix.Concat(cure.Observe))), "or")}"
            )
            .ToList();
        return ways.Count > 0 ? [$"{aim} {string.Join(", or else ", ways)}."] : [];
    }

    private IEnumerable<string> Repaired(StructuralResult structural)
    {
        var repaired = structural.Reparametrise(control);
        if (!repaired.Confirmed || repaired.Method is RepairMethod.None or RepairMethod.Fixing)
            return [];
        var parameters = repaired
            .Definitions.OrderBy(entry => entry.Value.Contains("(0)"))
            .Select(entry => entry.Value);
        string examples = parameters.Any() ? $", such as {Words.List(parameters.Take(MostCures))}" : "";
        return
        [
            $"To fit just what these data can determine{examples}, use the model that epident structural --reparametrise writes, or Structural().Reparametrise() in a notebook.",
        ];
    }

    // Where the Fisher information is content and a bounded profile is not, the profile is believed, and the ratio of the two carried over.
    private double[] Widening(Evidence evidence) =>
        [
            .. goals.Zip(design.Margins(design.Present, goals), (name, fisher) =>
                evidence.Profiles?[name] is { Shape: ProfileShape.Bounded, Pieces.Count: 1 } curve
                && curve.Interval.Width / 2 / design.Yardstick(name) is var profile
                && fisher > 0
                && fisher <= wanted
                && profile > wanted
                    ? profile / fisher
                    : 1
            ),
        ];

    private double[] Margins(double[] information, params IReadOnlyList<string> known) =>
        [.. design.Margins(information, goals, known).Zip(widening, (margin, factor) => margin * factor)];

    private double Worst(double[] information, params IReadOnlyList<string> known) => Margins(information, known).Max();

    private string Outcome(double margin) =>
        margin <= wanted
            ? $"brings every estimate within {Words.Margin(margin)}"
            : $"is not enough: the worst estimate would have {Words.Margin(margin)}";

    private string? Fixing()
    {
        List<string> known = [];
        var candidates = design.Unknowns.Where(goals.Contains).ToList();
        while (known.Count < Math.Min(MostFixed, candidates.Count - 1) && Worst(design.Present, known) > wanted)
        {
            control.Cancellation.ThrowIfCancellationRequested();
            var choices =
                candidates.Count <= MostCombined
                    ? Algebra
                        .Subsets.OfSize([.. Enumerable.Range(0, candidates.Count)], known.Count + 1)
                        .Select(subset => subset.Select(i => candidates[i]).ToList())
                    : candidates.Except(known).Select(name => known.Append(name).ToList());
            known = choices.MinBy(choice => Worst(design.Present, choice))!;
        }

        var others = candidates
            .Except(known)
            .Where(name => known.Count == 1 && Worst(design.Present, name) <= wanted)
            .ToList();
        return known.Count == 0
            ? null
            : $"Fixing {Words.List(known)} from other studies, which helps most, {Outcome(Worst(design.Present, known))}. "
                + (others.Count > 0 ? $"So would fixing {Words.List(others, "or")}. " : "")
                + "Any error in a fixed value then passes unseen into the rest.";
    }

    private string? Observing() =>
        design
            .WithEachState(control)
            .Select(extra => (extra.State, Margin: Worst(extra.Information)))
            .OrderBy(extra => extra.Margin)
            .ToList()
            is [var best, .. var others]
            ? $"Measuring {best.State} as well, to {100 * StudyDesign.StateNoise}%, {Outcome(best.Margin)}."
                + (
                    others.FindAll(other => other.Margin <= wanted) is [_, ..] good
                        ? $" So would measuring {Words.List(good.Select(other => other.State), "or")}."
                    : others.Count > 0 ? " No other state helps more."
                    : ""
                )
            : null;

    private string? Longer(double[] times, List<(int Count, double[] Margins)> rows)
    {
        if (rows.Count == 0 || rows[^1].Count <= design.Times.Count)
            return null;
        if (rows[^1].Margins.Max() > wanted)
            return $"Observing until t = {Words.Number(times[rows[^1].Count - 1])} {Outcome(rows[^1].Margins.Max())}.";
        int count = First(times, rows);
        return $"Observing until t = {Words.Number(times[count - 1])}, which is {Words.Number(times[count - 1] - design.Times[^1])} longer, {Outcome(Worst(design.Information(times[..count], control)))}.";
    }

    private string? Oftener()
    {
        var times = design.Times;
        (int Factor, double Margin)? last = null;
        foreach (
            int factor in Frequencies.TakeWhile(factor =>
                times.Count > 1
                && !(last?.Margin <= wanted)
                && (long)factor * times.Count <= 100 * MostNewTimes
                && !design.WouldOverlap(Spacing / factor)
            )
        )
        {
            double[] finer =
            [
                times[0],
                .. times
                    .Zip(times.Skip(1))
                    .SelectMany(gap =>
                        Enumerable
                            .Range(1, factor)
                            .Select(part =>
                                part == factor ? gap.Second : double.Lerp(gap.First, gap.Second, (double)part / factor)
                            )
                    ),
            ];

            // The first count of a finer series covers less time, so the others that would fill its interval are added.
            double[] before =
            [
                .. Enumerable
                    .Range(1, factor - 1)
                    .Select(part => times[0] - ((times[1] - times[0]) * part / factor))
                    .Where(time => time > 0)
                    .Order(),
            ];
            last = (factor, Worst(design.Information([.. before, .. finer], control)));
        }

        return last is var (often, margin)
            ? $"Observing {often} times as often over the same span, with independent errors, {Outcome(margin)}."
            : null;
    }

    private double Spacing => Solvers.SamplingIntervals.Of(design.Times)[^1];

    private double[] Extended()
    {
        double last = design.Times[^1],
            spacing = Spacing;
        int more = spacing > 0 ? (int)Math.Min((LongestFactor - 1) * last / spacing, MostNewTimes) : 0;
        return [.. design.Times, .. Enumerable.Range(1, more).Select(step => last + (step * spacing))];
    }

    private List<(int Count, double[] Margins)> Curve(double[] times)
    {
        List<(int, double[])> rows = [];
        int fewest = Math.Min(Math.Max(design.Times.Count / 8, 2), design.Times.Count);
        var counts = Enumerable
            .Range(0, CurvePoints + 1)
            .Select(step =>
                (int)Math.Round(fewest * Math.Pow((double)times.Length / fewest, (double)step / CurvePoints))
            );
        foreach (int count in counts.Append(design.Times.Count).Distinct().Order())
        {
            try
            {
                rows.Add((count, Margins(design.Information(times[..count], control))));
            }
            catch (InputException) when (count > design.Times.Count)
            {
                // The model need not have a solution beyond the data.
                break;
            }
        }

        return rows;
    }

    /// <summary>The fewest times that reach the precision wanted.</summary>
    private int First(double[] times, List<(int Count, double[] Margins)> rows)
    {
        int enough = rows.FindIndex(row => row.Margins.Max() <= wanted);
        (int low, int high) = (enough > 0 ? rows[enough - 1].Count : 1, rows[enough].Count);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            (low, high) =
                Worst(design.Information(times[..middle], control)) <= wanted ? (low, middle) : (middle, high);
        }

        return high;
    }
}
