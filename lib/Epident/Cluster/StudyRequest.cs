using Epident.Identifiability;
using Epident.Storage;

namespace Epident.Cluster;

/// <summary>A study, whose cases can be shared out. For coverage, each data set of each case is one.</summary>
internal sealed record StudyRequest(StudyPlan Plan, StudyMethod Method) : Request
{
    public override (int, string) Pieces() =>
        (Whole().Cases.Count, Method is StudyMethod.Coverage ? "data sets" : "cases");

    public override StudyResult Run()
    {
        var whole = Whole();
        return Result(whole, Attempt(whole.Cases));
    }

    public override PartWork Run(Part part)
    {
        var outcomes = Attempt(Whole().Cases.Where((_, number) => part.Has(number)));
        return new() { Outcomes = [.. outcomes.Select(OutcomeRecord.Of)] };
    }

    public override StudyResult Merge(IReadOnlyList<PartWork> parts)
    {
        Outcome Computed(StudyCase one, int number)
        {
            var (place, part) = Math.DivRem(number, parts.Count);
            return parts[part].Outcomes![place].Restore(one);
        }

        var whole = Whole();
        return Result(whole, [.. whole.Cases.Select(Computed)]);
    }

    private StudyPlan Whole()
    {
        if (Method is not StudyMethod.Coverage { Options: var options })
            return Plan;
        Estimation.Levels.Check(options.Level);
        return Plan.DataSets(options.DataSets);
    }

    private Outcome[] Attempt(IEnumerable<StudyCase> cases)
    {
        Outcome[] pending = [.. cases.Select(one => new Outcome(one, null, null))];
        return CaseRunner.Attempt(pending, outcome => Method.Apply(outcome.Case), null);
    }

    private StudyResult Result(StudyPlan whole, Outcome[] outcomes)
    {
        CaseRunner.RequireResult(outcomes);
        return Method is StudyMethod.Coverage coverage
            ? CoverageTable.Of(whole.Factors, outcomes, coverage.Options)
            : StudyRecord.Typed(whole.Factors, outcomes);
    }
}
