namespace Epident.StructuralAnalysis;

/// <summary>What to know when reading an analysis's verdicts, in words.</summary>
internal static class Caveats
{
    // An input that is only ever on or off cannot tell a term from its square.
    private const int FewValues = 2;

    public static IEnumerable<string> OfExact(
        ExactExpressions expressions,
        IExactAnalysis exact,
        bool isLocalOnly,
        bool lacksCombinations
    )
    {
        var unknowns = expressions.Variables.Take(expressions.UnknownCount).ToList();
        bool wasCutShort = isLocalOnly || exact.Shortfall is not null;
        if (isLocalOnly)
            yield return "Only the local test was run.";
        else if (exact.Shortfall is { } shortfall)
            yield return $"The search for other solutions ran out of {shortfall}, so some verdicts may be undecided "
                + "and the combinations incomplete.";
        if (!wasCutShort && unknowns.Exists(name => exact.Judge(expressions.Symbol(name)) == Verdict.AtLeastLocal))
            yield return "Exact algebra shows which unknowns have isolated values, but not whether the switches, "
                + "or the terms that are not rational, leave only one.";
        if (!wasCutShort && lacksCombinations)
            yield return "The combinations may be incomplete: the data may determine functions that these do not.";

        if (exact.Phases.Select(i => unknowns[i]).ToList() is { Count: > 0 } phases)
        {
            string count = exact.Branches > 1 ? $" Apart from that, there are {exact.Branches} solutions." : "";
            yield return $"A whole turn can be added to a phase, so {Words.List(phases)} cannot be global. "
                + $"Bounds can exclude that.{count}";
        }

        var idle = Enumerable.Range(0, unknowns.Count).Except(expressions.Counted()).Select(i => unknowns[i]).ToList();
        if (idle.Count > 0 && exact.Identified == unknowns.Count - idle.Count)
            yield return $"No count includes {string.Join(", ", idle)}, which cannot affect the data.";

        var influences = expressions.Influences(expressions.Outputs);
        var plain = expressions.ToDefinition().Forcings.Where(input => input.Values.Distinct().Count() <= FewValues);
        if (plain.Select(input => input.Name).Where(influences.Contains).ToList() is { Count: > 0 } inputs)
            yield return "These verdicts take inputs to vary freely. With the one or two values that the model has "
                + $"for {Words.List(inputs)}, the data may determine less.";
    }

    /// <param name="test">The test.</param>
    /// <param name="reason">Why exact algebra was not used.</param>
    public static IEnumerable<string> OfNumerical(NumericalRank test, string reason)
    {
        yield return $"{reason}, so this is a numerical local test, not an exact one: the rank of the sensitivities "
            + $"near the model's values, up to t = {Words.Number(test.Horizon)}. It cannot count solutions.";
        if (test.FallsShort)
            yield return "The model cannot be solved as far as its last switch or the last of the data, "
                + "so an unknown that acts only later is wrongly called unidentifiable.";
        if (test.IsClose)
            yield return "Some direction changes the data by little more or less than rounding error does, "
                + "so these verdicts are doubtful.";
    }
}
