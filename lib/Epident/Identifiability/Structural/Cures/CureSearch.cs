using Epident.Algebra;
using Epident.Models;

namespace Epident.StructuralAnalysis;

/// <summary>
/// Tries sets of unknowns and of states, smallest first. Fixing an unknown at a generic value is the same as observing
/// it, so each try is an analysis with more outputs. Without a <paramref name="target"/>, all the unknowns must be
/// cured.
/// </summary>
internal sealed class CureSearch(ExactExpressions expressions, IExactAnalysis analysis, Expr? target, Budget budget)
{
    private const int MostOfAKind = 20;
    private const long StepsForEach = 400_000_000;

    private readonly Expr[] targets = target is not null
        ? [target]
        : [.. expressions.Counted().Select(i => expressions.Symbol(expressions.Variables[i]))];
    private readonly List<(string[] Names, bool Fixes, IExactAnalysis After)> found = [];
    private readonly List<string> notes = [];
    private bool complete = true;

    private Verdict Before => Worst(analysis);

    public CureSet Run()
    {
        if (Before == Verdict.Global)
            return new([], true, ["There is nothing to cure."]);
        if (Before == Verdict.AtLeastLocal)
            return new(
                [],
                false,
                [
                    "There are finitely many solutions. Whether they are more than one is undecided, so no cure was looked for.",
                ]
            );
        try
        {
            Keep(Fixes(), fixes: true);
            Keep(Observations(), fixes: false);
            foreach (var (_, _, after) in found.Where(cure => cure.After.Algebra.Points is null))
                Finish(after);
        }
        catch (OutOfBudgetException error)
        {
            complete = false;
            notes.Add($"The search for cures ran out of {error.Message}.");
        }

        var cures = found.Select(cure => new Cure(
            cure.Fixes ? cure.Names : [],
            cure.Fixes ? [] : cure.Names,
            Worst(cure.After)
        ));
        return new(
            [.. cures.OrderBy(cure => cure.Observe.Count).ThenByDescending(cure => cure.Verdict)],
            complete,
            notes
        );
    }

    private Verdict Worst(IExactAnalysis of) => targets.Select(of.Judge).DefaultIfEmpty(Verdict.Global).Min();

    /// <summary>Takes the cures of the first size that has any.</summary>
    private void Keep(IEnumerable<IEnumerable<string[]>> bySize, bool fixes)
    {
        int before = found.Count;
        foreach (string[] names in bySize.TakeWhile(_ => found.Count == before).SelectMany(sets => sets))
        {
            if (Cured(names) is not { } after)
                continue;
            if (found.Count - before == MostOfAKind)
            {
                complete = false;
                notes.Add($"There are more ways to {(fixes ? "fix" : "observe")} than these {MostOfAKind}.");
                return;
            }

            found.Add((names, fixes, after));
        }

        if (found.Count == before && complete)
            notes.Add(fixes ? "Fixing other unknowns is no cure." : "Observing more states is no cure.");
    }

    private IEnumerable<IEnumerable<string[]>> Fixes()
    {
        int[] open =
        [
            .. expressions
                .Counted()
                .Where(i =>
                    expressions.Symbol(expressions.Variables[i]) is var symbol
                    && symbol != target
                    && analysis.Judge(symbol) != Verdict.Global
                ),
        ];
        bool Independent(int[] unknowns) => analysis.Holding(unknowns).Count() == unknowns.Length;

        // Against a continuum, each unknown must stop a direction of its own; the whole model needs one for every
        // direction.
        bool continuum = Before == Verdict.Unidentifiable;
        int smallest = continuum && target is null ? analysis.Holding(open).Count() : 1;
        return BySize(open, expressions.Variables, smallest, continuum ? Independent : null);
    }

    private IEnumerable<IEnumerable<string[]>> Observations()
    {
        string[] states = [.. expressions.States.Select(state => state.Name).Where(name => !name.Contains('#'))];
        bool Usable(Expr state) => !expressions.Outputs.Contains(state) && Observing([state]) is not null;
        return BySize(
            [.. Enumerable.Range(0, states.Length).Where(i => Usable(expressions.Symbol(states[i])))],
            states,
            1,
            null
        );
    }

    // If all of them together are no cure, no subset is.
    private IEnumerable<IEnumerable<string[]>> BySize(
        int[] items,
        IReadOnlyList<string> names,
        int smallest,
        Func<int[], bool>? promising
    )
    {
        string[] Named(int[] set) => Array.ConvertAll(set, i => names[i]);

        // Parameters are likelier to be known from elsewhere than initial values, so sets of them come first.
        int[] plain = Array.FindAll(items, i => Names.StateOf(names[i]) is null);
        IEnumerable<int[]> OfSize(int size) =>
            Subsets
                .OfSize(plain, size, promising)
                .Concat(
                    plain.Length == items.Length
                        ? []
                        : Subsets.OfSize(items, size, promising).Where(set => set.Except(plain).Any())
                );
        return items.Length == 0 || Cured(Named(items)) is null
            ? []
            : Enumerable.Range(smallest, items.Length - smallest + 1).Select(size => OfSize(size).Select(Named));
    }

    /// <summary>The local test with more outputs; null if exact algebra cannot follow them.</summary>
    private IExactAnalysis? Observing(List<Expr> more)
    {
        try
        {
            var invariants = (analysis as ExactAnalysis)?.Solver.Invariants;
            return ExactAnalyses.Of(
                expressions.Observing(more),
                analysis.Algebra.NewRandom(4).Next(),
                budget,
                invariants
            );
        }
        catch (Exception error) when (error is NotExactException or DivideByZeroException or InputException)
        {
            // A state that the data never saw may have any rate, even one that is not defined at the start.
            return null;
        }
    }

    private IExactAnalysis? Cured(string[] names)
    {
        if (Observing([.. names.Select(expressions.Symbol)]) is not { } after)
            return null;
        if (Before == Verdict.Unidentifiable)
            return Worst(after) > Verdict.Unidentifiable ? after : null;
        Finish(after);
        if (Worst(after) == Verdict.AtLeastLocal)
            throw new OutOfBudgetException(after.Shortfall ?? "means to decide");
        return Worst(after) == Verdict.Global ? after : null;
    }

    private void Finish(IExactAnalysis after) => budget.Attempt(StepsForEach, () => after.FindSolutions(budget));
}
