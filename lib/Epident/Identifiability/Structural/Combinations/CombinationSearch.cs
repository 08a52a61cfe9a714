using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>Picks, simplest first, identifiable functions of which all others are functions.</summary>
internal sealed class CombinationSearch(ExactAnalysis analysis, Budget budget)
{
    private const long ProposalSteps = 1_500_000_000,
        CompletionSteps = 400_000_000;
    private const int MostFactorings = 64;

    public FoundCombinations Run()
    {
        var judged = Propose();
        var global = judged.FindAll(candidate => candidate.Verdict == Verdict.Global);
        var generators = Independent(global);
        bool complete = false;
        if (analysis.Points is not null && generators.Count == analysis.Rank.Jets.Count)
            Attempt(CompletionSteps, () => complete = Complete(generators, global));

        // Where a continuum has branches, what is constant on each branch is often far simpler than what is constant on
        // all.
        var simplest = Independent(judged);
        var local = simplest.Where(candidate =>
            candidate.Verdict != Verdict.Global && candidate.Function.Variables.Count() > 1
        );
        var shown = generators.OrderBy(judged.IndexOf).Concat(local);
        return new(
            [.. shown.Select(candidate => new Combination(candidate.Text, candidate.Verdict))],
            complete,
            simplest.Count == analysis.Identified
        );
    }

    /// <summary>Identifiable functions, the simplest first, and those without initial values before any with.</summary>
    public List<Candidate> Propose()
    {
        Dictionary<string, Candidate> judged = [];
        void Consider(Fraction function)
        {
            var verdict = analysis.Judge(function);
            if (
                verdict == Verdict.Unidentifiable
                || FractionText.Format(function, analysis.Expressions.Variables) is not { } text
            )
                return;
            if (!judged.TryAdd(text, new(function, text, verdict)))
                return;
            foreach (var shorter in function.WithoutCommonFactors().Take(MostFactorings))
                Consider(shorter.Tidy());
        }

        Attempt(ProposalSteps, () =>
        {
            var proposals = new Candidates(analysis, analysis.NewRandom(2), budget).All();
            foreach (var function in proposals.Where(function => function.Numerator.Length > 0))
                Consider(function.Tidy());
        });
        int InitialValues(Candidate candidate) =>
            candidate.Function.Variables.Count(variable =>
                Names.StateOf(analysis.Expressions.Variables[variable]) is not null
            );
        return
        [
            .. judged
                .Values.OrderBy(candidate => Math.Sign(InitialValues(candidate)))
                .ThenBy(candidate => candidate.Function.Size)
                .ThenBy(InitialValues)
                .ThenBy(candidate => candidate.Function.Denominator[0].Factors.Length),
        ];
    }

    private void Attempt(long steps, Action work)
    {
        try
        {
            budget.Attempt(steps, work);
        }
        catch (OutOfBudgetException)
        {
            // What was found stands, and is reported as incomplete.
        }
    }

    private List<Candidate> Independent(List<Candidate> candidates)
    {
        var span = new ColumnSpan(analysis.System.UnknownCount, Budget.Unlimited());
        return
        [
            .. candidates
                .TakeWhile(_ => span.Rank < analysis.Rank.Jets.Count)
                .Where(candidate =>
                    span.Extend(candidate.Function.Gradient(analysis.Rank.Point, analysis.System.UnknownCount))
                ),
        ];
    }

    /// <summary>
    /// Adds generators until they allow no more solutions than the outputs do, then drops those made needless.
    /// </summary>
    private bool Complete(List<Candidate> generators, List<Candidate> global)
    {
        var slice = Keeping(generators);
        foreach (
            var candidate in global
                .TakeWhile(_ => !IsTight(slice))
                .Where(candidate => !slice.Implies(candidate.Function))
        )
        {
            generators.Add(candidate);
            slice.Keep([candidate.Function]);
        }

        if (!IsTight(slice))
            return false;
        Attempt(CompletionSteps / 4, () =>
        {
            for (int i = generators.Count - 1; i >= 0 && generators.Count > analysis.Rank.Jets.Count; i--)
            {
                if (
                    generators[i].Function.Variables.Count() > 1
                    && IsTight(Keeping(generators.Where((_, other) => other != i)))
                )
                    generators.RemoveAt(i);
            }
        });
        return true;
    }

    private bool IsTight(Slice slice) => slice.Ring.Dimension() == analysis.Points!.Count;

    private Slice Keeping(IEnumerable<Candidate> generators)
    {
        var slice = new Slice(analysis.System, analysis.Rank.Point, analysis.Solver.Held, budget);
        slice.KeepByDegree(generators.Select(generator => generator.Function));
        return slice;
    }
}

/// <summary>Some identifiable functions.</summary>
/// <param name="List">The functions.</param>
/// <param name="Complete">Whether every global function is a function of the global ones.</param>
/// <param name="Spanning">Whether they change along every direction that the outputs do.</param>
internal sealed record FoundCombinations(List<Combination> List, bool Complete, bool Spanning)
{
    /// <summary>
    /// The same with the verdicts that they have in another model, which the one that they were found in stands for.
    /// </summary>
    public FoundCombinations JudgedBy(Func<string, Verdict> judge)
    {
        var judged = List.ConvertAll(one => new Combination(one.Expression, judge(one.Expression)));
        return this with { List = judged, Complete = Complete && judged.SequenceEqual(List) };
    }

    /// <summary>Without those that hold any of these texts.</summary>
    public FoundCombinations Without(IEnumerable<string> texts) =>
        this with
        {
            List = List.FindAll(one => !texts.Any(one.Expression.Contains)),
        };
}

/// <summary>A function that has been judged identifiable.</summary>
internal sealed record Candidate(Fraction Function, string Text, Verdict Verdict)
{
    public int[] Variables { get; } = [.. Function.Variables];
}
