using System.Reflection;
using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident.Storage;

/// <summary>A study, or its coverage. The table and the warnings are for other programs, since they follow from the outcomes.</summary>
internal sealed record StudyRecord(
    IReadOnlyList<ColumnRecord> Table,
    IReadOnlyList<string> Warnings,
    StudyPlan Plan,
    IReadOnlyList<OutcomeRecord> Outcomes,
    CoverageOptions? Options = null
) : Document
{
    // The narrowest first, except that a study's bootstrap gives ensembles.
    private static readonly Type[] ResultTypes =
    [
        typeof(FitResult),
        typeof(ProfileResult),
        typeof(MonteCarloResult),
        typeof(Posterior),
        typeof(Ensemble),
        typeof(DataFrame),
        typeof(object),
    ];

    public static StudyRecord Of(StudyResult study)
    {
        var counted = study.Counted;
        var outcomes = counted?.Outcomes ?? study.Outcomes;
        var plan = new StudyPlan(counted?.Factors ?? study.Factors, [.. outcomes.Select(outcome => outcome.Case)]);
        var saved = outcomes.Select(one => counted is null ? OutcomeRecord.Of(one) : OutcomeRecord.OfIntervals(one));
        return new(ColumnRecord.Of(study.Summary()), study.Warnings, plan, [.. saved], counted?.Options);
    }

    /// <summary>The study whose results are of the usual type for them.</summary>
    public static StudyResult Typed(IReadOnlyList<string> factors, IReadOnlyList<Outcome> outcomes) =>
        Create(ResultTypes.First(type => AllAre(type, outcomes)), factors, outcomes);

    /// <summary>The same study as a <see cref="StudyResult{T}"/> of another type, or null if it is no such thing.</summary>
    public static StudyResult? As(Type wanted, StudyResult study) =>
        wanted.BaseType == typeof(StudyResult)
        && wanted.GenericTypeArguments is [var each]
        && study.Counted is null
        && AllAre(each, study.Outcomes)
            ? Create(each, study.Factors, study.Outcomes)
            : null;

    public StudyResult Restore() => Typed(Plan.Factors, RestoreOutcomes());

    public StudyResult RestoreCoverage() => CoverageTable.Of(Plan.Factors, RestoreOutcomes(), Options);

    private static bool AllAre(Type type, IEnumerable<Outcome> outcomes) =>
        outcomes.All(outcome => outcome.Failure is not null || type.IsInstanceOfType(outcome.Result));

    private static StudyResult Create(Type each, IReadOnlyList<string> factors, IReadOnlyList<Outcome> outcomes)
    {
        const BindingFlags Internal = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions;
        var type = typeof(StudyResult<>).MakeGenericType(each);
        return (StudyResult)Activator.CreateInstance(type, Internal, null, [factors, outcomes, null], null)!;
    }

    private List<Outcome> RestoreOutcomes() => [.. Outcomes.Zip(Plan.Cases, (outcome, one) => outcome.Restore(one))];
}
