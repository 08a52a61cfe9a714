using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Analyses each region or experiment alone, and compares its verdicts on the shared unknowns with those of the whole.
/// </summary>
internal static class ExperimentSearch
{
    /// <param name="model">The model.</param>
    /// <param name="expressions">Its expressions.</param>
    /// <param name="whole">The analysis of all the parts together.</param>
    /// <param name="analyse">Analyses some of the outputs.</param>
    public static List<Experiment> Run(
        Model model,
        ExactExpressions expressions,
        IAnalysis whole,
        Func<ExactExpressions, IAnalysis> analyse
    )
    {
        var means = model.Definition.Observables.Select(observable => (IReadOnlyList<Expr>)[observable.Mean]).ToList();
        int[] homes = ConnectedParts.Of(model.Definition, model.Definition.States, means).Homes;
        var parts = homes
            .Index()
            .Where(observable => observable.Item >= 0)
            .GroupBy(observable => observable.Item, observable => observable.Index)
            .Select(part => (Observables: part.ToList(), Alone: expressions.Only(part)))
            .ToList();
        var shared = parts
            .SelectMany(part => part.Alone.Influential())
            .CountBy(variable => variable)
            .Where(uses => uses.Value > 1 && uses.Key < expressions.UnknownCount)
            .OrderBy(uses => uses.Key)
            .Select(uses => expressions.Symbol(expressions.Variables[uses.Key]))
            .ToDictionary(unknown => unknown, whole.Judge);
        if (shared.Count == 0)
            return [];
        return parts.ConvertAll(part =>
            Compare([.. part.Observables.Select(i => model.Observables[i])], Attempt(analyse, part.Alone), shared)
        );
    }

    /// <summary>Whether one part would do, in a sentence.</summary>
    public static string InWords(IReadOnlyList<Experiment> experiments)
    {
        const int MostNamed = 6;
        string together = $"The {experiments.Count} regions or experiments are judged together.";
        var enough = experiments.Where(one => one.IsEnough == true).Select(one => one.Name).ToList();
        const string Same = "would give the shared unknowns the same verdicts.";
        if (enough.Count == experiments.Count)
            return $"{together} Any one of them alone {Same}";
        if (enough.Count > 0)
            return $"{together} {Words.List(enough.Take(MostNamed), "or")} alone {Same}";
        if (experiments.Any(one => one.IsEnough is null))
            return $"{together} Whether one alone would do was not decided.";
        var best = experiments.MinBy(one => one.Lacks.Count)!;
        return $"{together} No one alone would do: {best.Name} says less about {Words.List(best.Lacks.Take(MostNamed))}.";
    }

    private static IAnalysis? Attempt(Func<ExactExpressions, IAnalysis> analyse, ExactExpressions part)
    {
        try
        {
            return analyse(part);
        }
        catch (Exception error) when (error is InputException or OutOfBudgetException)
        {
            return null;
        }
    }

    private static Experiment Compare(List<string> observables, IAnalysis? alone, Dictionary<Expr, Verdict> shared)
    {
        var labels = observables.Select(name => string.Join(',', Names.Labels(name))).Distinct().ToList();
        string name = labels is [{ Length: > 0 } label] ? label : string.Join(" with ", observables);
        if (alone is null)
            return new(name, observables, [], null);
        var losses = shared.ToDictionary(
            entry => entry.Key.Name,
            entry => IsWorse(alone.Judge(entry.Key), entry.Value)
        );
        List<string> lacks = [.. losses.Where(loss => loss.Value == true).Select(loss => loss.Key)];
        bool isOpen = lacks.Count == 0 && losses.ContainsValue(null);
        return new(name, observables, lacks, isOpen ? null : lacks.Count == 0);
    }

    /// <summary>
    /// A part never says more than the whole. Null if an undecided verdict leaves open whether it says less.
    /// </summary>
    private static bool? IsWorse(Verdict alone, Verdict together) =>
        (alone, together) switch
        {
            (_, Verdict.Unidentifiable) or (Verdict.Global, _) => false,
            (Verdict.Unidentifiable, _) or (Verdict.Local, Verdict.Global) => true,
            (_, Verdict.Local) => false,
            _ => null,
        };
}
