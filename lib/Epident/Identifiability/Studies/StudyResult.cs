using System.Globalization;
using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>
/// A study's results as one tidy data frame: the factors, and then the method's own columns. Its rows are those of
/// <see cref="Summary"/>, or those of <see cref="Details"/> after a bootstrap or MCMC.
/// </summary>
public abstract class StudyResult : DataFrame
{
    // The cases that really ran. They are more than the outcomes where those pool many data sets.
    private readonly IReadOnlyList<Outcome> ran;

    private protected StudyResult(
        IReadOnlyList<string> factors,
        IReadOnlyList<Outcome> outcomes,
        IReadOnlyList<Outcome>? pooled
    )
        : base(Tabulate(factors, outcomes, OwnRows))
    {
        Factors = factors;
        Outcomes = outcomes;
        Cases = [.. Finished.Select(outcome => outcome.Case)];
        ran = pooled ?? outcomes;
        Failed = ran.Count(outcome => outcome.Failure is not null);
        Warnings = [.. StudyWarnings.Of(ran)];
    }

    /// <summary>The names of the factors.</summary>
    public IReadOnlyList<string> Factors { get; }

    /// <summary>The cases that gave a result.</summary>
    public IReadOnlyList<StudyCase> Cases { get; }

    /// <summary>How many cases gave none. They have no rows, and <see cref="Warnings"/> says why.</summary>
    public int Failed { get; }

    /// <summary>How many of the outbreaks behind the cases' data died out early, whether they were kept or replaced.</summary>
    public int DiedOut => ran.Sum(outcome => outcome.DiedOut ?? (outcome.Result as MonteCarloResult)?.DiedOut ?? 0);

    /// <summary>The failures, and each kind of warning that the cases gave, with how many gave it.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal IReadOnlyList<Outcome> Outcomes { get; }

    /// <summary>Set if this is a table of coverage.</summary>
    internal CountedCases? Counted { get; init; }

    private protected IEnumerable<Outcome> Finished => Outcomes.Where(outcome => outcome.Failure is null);

    /// <summary>A row for each case and quantity, or for each case, series and time.</summary>
    public DataFrame Summary() => new(Tabulate(Factors, Outcomes, SummaryRows));

    /// <summary>A row for each replicate, draw, search of a fit, or point of a profile.</summary>
    /// <param name="most">Keeps this many replicates or draws of each case, evenly spaced.</param>
    /// <param name="relative">Divides each estimate by its true value.</param>
    public DataFrame Details(int most = int.MaxValue, bool relative = false)
    {
        if (most < 1)
            throw new InputException($"Keep at least 1 row of each case, not {most}.");
        DataFrame Rows(Outcome outcome) => DetailTables.Of(outcome.Result, outcome.Case, most, relative);
        return new(Tabulate(Factors, Outcomes, Rows));
    }

    /// <summary>How often the intervals hold the truth, over the factor <c>data set</c>. A case that failed counts as a miss.</summary>
    public StudyResult Coverage() => CoverageTable.Of(Factors, Outcomes);

    /// <summary>How many cases ran, and how many failed.</summary>
    public override string ToString()
    {
        var varied = ran[0].Case.Levels.Keys.ToList();
        string by = varied.Count > 0 ? $", by {Words.List(varied)}" : "";
        string cases = $"{Stacking.CasesInWords(ran.Count)}{by}. {Failed} failed.";
        var runs = Finished.Select(outcome => outcome.Result).OfType<MonteCarloResult>().ToList();
        if (runs.Count == 0)
            return cases;

        long fits = runs.Sum(run => (long)run.Replicates);
        int failed = runs.Sum(run => run.Failed);
        int unconverged = runs.Sum(run => run.Unconverged);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{cases} Of their {fits:N0} fits, {failed:N0} failed and {unconverged:N0} did not converge."
        );
    }

    private static DataFrame SummaryRows(Outcome outcome) => TidyTables.Summary(outcome.Result, outcome.Case);

    private static DataFrame OwnRows(Outcome outcome) =>
        outcome.Result is Ensemble
            ? DetailTables.Of(outcome.Result, outcome.Case, int.MaxValue, relative: false)
            : SummaryRows(outcome);

    private static List<DataFrameColumn> Tabulate(
        IReadOnlyList<string> factors,
        IReadOnlyList<Outcome> outcomes,
        Func<Outcome, DataFrame> rows
    )
    {
        var finished = outcomes.Where(outcome => outcome.Failure is null);
        return Stacking.WithFactors(
            factors,
            [.. finished.Select(outcome => (outcome.Case, WithGroups(rows(outcome), outcome.Case.Model)))]
        );
    }

    private static DataFrame WithGroups(DataFrame table, Model model)
    {
        var names = table
            .Columns.OfType<StringDataFrameColumn>()
            .FirstOrDefault(column => column.Name is "name" or "series");
        bool hasThem = table.Columns.IndexOf("family") >= 0;
        return names is not { NullCount: 0 } || hasThem
            ? table
            : Models.Members.WithGroups(table, model.Definition.Groups, names.Name);
    }
}

/// <summary>A study's results: a tidy data frame, with each case's own result behind it.</summary>
/// <typeparam name="T">What the method gave for each case.</typeparam>
public sealed class StudyResult<T> : StudyResult
{
    internal StudyResult(
        IReadOnlyList<string> factors,
        IReadOnlyList<Outcome> outcomes,
        IReadOnlyList<Outcome>? pooled = null
    )
        : base(factors, outcomes, pooled) => Results = [.. Finished.Select(outcome => (T)outcome.Result!)];

    /// <summary>The result of each of <see cref="StudyResult.Cases"/>.</summary>
    public IReadOnlyList<T> Results { get; }

    /// <summary>One case's result, by its level of each factor in turn.</summary>
    public T At(params IReadOnlyList<object> levels)
    {
        if (levels.Count != Factors.Count)
            throw new InputException($"Give one level for each factor: {string.Join(", ", Factors)}.");
        var outcomes = Outcomes;
        foreach (var (factor, level) in Factors.Zip(levels))
            outcomes = Among(outcomes, factor, [level]);
        var found = outcomes[0];
        return found.Failure is null
            ? (T)found.Result!
            : throw new InputException($"The case with {found.Case} failed: {found.Failure}");
    }

    /// <summary>Keeps the cases at any of these levels of a factor.</summary>
    public StudyResult<T> Where(string factor, params IEnumerable<object> levels) =>
        new(Factors, Among(Outcomes, factor, levels));

    /// <summary>Keeps the cases that a table lists, by their levels of the factors that are its columns.</summary>
    public StudyResult<T> Where(DataFrame cases)
    {
        var keep = FactorLevels.Listed(Outcomes.Select(outcome => outcome.Case), cases);
        return new(Factors, [.. Outcomes.Where(outcome => keep(outcome.Case))]);
    }

    /// <summary>Runs a further method on each result, as <see cref="StudyPlan.Run"/> does on each case.</summary>
    public StudyResult<TNext> Then<TNext>(Func<T, TNext> method) => Then((_, result) => method(result));

    /// <summary>Runs a further method on each case and its result.</summary>
    public StudyResult<TNext> Then<TNext>(Func<StudyCase, T, TNext> method) =>
        new(Factors, CaseRunner.Run([.. Outcomes], outcome => method(outcome.Case, (T)outcome.Result!), null));

    private static List<Outcome> Among(IReadOnlyList<Outcome> outcomes, string factor, IEnumerable<object> levels)
    {
        var keep = FactorLevels.Among(outcomes.Select(outcome => outcome.Case), factor, levels);
        return [.. outcomes.Where(outcome => keep(outcome.Case))];
    }
}
