using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Analyses each region or experiment alone, and compares its verdicts on the shared unknowns with those of the whole.
/// </summary>
internal sealed class ExperimentSearch
{
    private readonly List<(List<string> Observables, ExactExpressions Alone)> parts;
    private readonly List<Expr> shared;

    public ExperimentSearch(Model model, ExactExpressions expressions)
    {
        var observables = model.Definition.Observables;
        var means = observables.Select(observable => (IReadOnlyList<Expr>)[observable.Mean]).ToList();
        int[] homes = ConnectedParts.Of(model.Definition, model.Definition.States, means).Homes;
        parts =
        [
            .. from observable in Enumerable.Range(0, homes.Length)
            where homes[observable] >= 0
            group observable by homes[observable] into part
            select (part.Select(i => observables[i].Name).ToList(), expressions.Only(part)),
        ];
        shared =
        [
            .. from uses in parts.SelectMany(part => part.Alone.Influential()).CountBy(variable => variable)
            where uses.Value > 1 && uses.Key < expressions.UnknownCount
            orderby uses.Key
            select expressions.Symbol(expressions.Variables[uses.Key]),
        ];
    }

    public bool HasSharedUnknowns => shared.Count > 0;

    /// <param name="whole">The analysis of all the parts together.</param>
    /// <param name="analyse">Analyses some of the outputs.</param>
    public List<Experiment> Run(IAnalysis whole, Func<ExactExpressions, IAnalysis> analyse)
    {
        var together = shared.ToDictionary(unknown => unknown, whole.Judge);
        return parts.ConvertAll(part => Compare(part.Observables, Attempt(analyse, part.Alone), together));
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
