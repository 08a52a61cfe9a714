using Epident.Identifiability;
using Microsoft.Data.Analysis;

namespace Epident;

/// <summary>The cases of a study: every combination of its factors' levels. It is immutable, and nothing is computed until a method runs.</summary>
public sealed class StudyPlan
{
    // Each case keeps its result in memory.
    private const int MostCases = 1_000_000;

    internal StudyPlan(IReadOnlyList<string> factors, IReadOnlyList<StudyCase> cases)
    {
        Factors = factors;
        Cases = cases;
    }

    /// <summary>The names of the factors, in the order in which they were varied.</summary>
    public IReadOnlyList<string> Factors { get; }

    /// <summary>The cases. The last factor changes fastest.</summary>
    public IReadOnlyList<StudyCase> Cases { get; }

    private List<Model> Models => [.. Cases.Select(one => one.Setting.Model!).Distinct()];

    /// <summary>Changes every case in the same way.</summary>
    public StudyPlan Set(Setting setting)
    {
        ArgumentNullException.ThrowIfNull(setting);
        return new(Factors, [.. Cases.Select(one => one.With(setting))]);
    }

    /// <summary>Varies <c>days</c>, <c>every</c>, <c>noise</c>, <c>data set</c>, <c>bootstrap noise</c>, or any value of the model.</summary>
    public StudyPlan Vary(string factor, params IEnumerable<double> levels) =>
        Vary(factor, levels, FactorLevels.ForNumbers(factor, Models));

    /// <summary>Varies <c>observe</c> or <c>bootstrap noise</c>, each written as in the model language. Or varies <c>chance</c> or <c>bootstrap chance</c> over "none", "all outbreaks" and "major outbreaks".</summary>
    public StudyPlan Vary(string factor, params IEnumerable<string> levels) =>
        Vary(factor, levels, FactorLevels.ForWords(factor));

    /// <summary>Varies a factor of your own, whose levels say what they change.</summary>
    public StudyPlan Vary(string factor, params IEnumerable<Setting> levels)
    {
        object LabelOf(Setting level) =>
            level.Label
            ?? throw new InputException($"Each level of '{factor}' needs a label, as in new Setting(\"weekly\").");
        return Cross(factor, [.. levels.Select(level => (LabelOf(level), level))]);
    }

    /// <summary>Varies a factor of your own, with a function that says what each level changes.</summary>
    public StudyPlan Vary<T>(string factor, IEnumerable<T> levels, Func<T, Setting> setting) =>
        Cross(factor, [.. levels.Select(level => (FactorLevels.Label(level), setting(level)))]);

    /// <summary>
    /// Varies several factors together: each column is a factor, and each row one combination. A column changes what its name
    /// would in <see cref="Vary(string, IEnumerable{double})"/>, and any other is a label.
    /// </summary>
    public StudyPlan Vary(DataFrame table)
    {
        ArgumentNullException.ThrowIfNull(table);
        var names = table.Columns.Select(column => column.Name).ToList();
        RequireRoom(names, table.Rows.Count);
        var meanings = names.ConvertAll(name => FactorLevels.ForColumn(name, Models));
        if (meanings.TrueForAll(meaning => meaning is null))
            throw new InputException(
                $"No column of the table is a setting of a study, or a value of the model: {Words.List(names)}."
            );

        StudyCase AtRow(StudyCase one, DataFrameRow row)
        {
            foreach (var (column, name) in names.Index())
            {
                object label = FactorLevels.Label(row[column] ?? double.NaN);
                one = one.With(name, label, meanings[column]?.Invoke(label) ?? new());
            }

            return one;
        }

        return new([.. Factors, .. names], [.. Cases.SelectMany(_ => table.Rows, AtRow)]);
    }

    /// <summary>Repeats every case on this many synthetic data sets, as the factor <c>data set</c>.</summary>
    public StudyPlan DataSets(int count)
    {
        if (count is < 1 or > MostCases)
            throw new InputException($"The number of data sets must be between 1 and {MostCases}, not {count}.");
        return Vary(FactorLevels.DataSet, Enumerable.Range(0, count), number => new() { DataSet = number });
    }

    /// <summary>Keeps the cases at any of these levels of a factor.</summary>
    public StudyPlan Where(string factor, params IEnumerable<object> levels) =>
        Where(FactorLevels.Among(Cases, factor, levels));

    /// <summary>Keeps the cases that a table lists, by their levels of the factors that are its columns.</summary>
    public StudyPlan Where(DataFrame cases) => Where(FactorLevels.Listed(Cases, cases));

    /// <summary>Keeps the cases that pass a test.</summary>
    public StudyPlan Where(Func<StudyCase, bool> keep)
    {
        var kept = Cases.Where(keep).ToList();
        return kept.Count > 0 ? new(Factors, kept) : throw new InputException("No case of the study is left.");
    }

    /// <summary>These cases, and then those of another study with the same factors.</summary>
    public StudyPlan Concat(StudyPlan other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (!Factors.ToHashSet().SetEquals(other.Factors))
            throw new InputException(
                $"Both studies need the same factors, but one has ({string.Join(", ", Factors)}) and the other ({string.Join(", ", other.Factors)})."
            );
        List<StudyCase> cases = [.. Cases, .. other.Cases];
        var repeated = cases.GroupBy(one => FactorLevels.Key(one, Factors)).FirstOrDefault(same => same.Count() > 1);
        return repeated is null
            ? new(Factors, cases)
            : throw new InputException($"Both studies have the case {repeated.First()}.");
    }

    /// <summary>Runs any method on every case, on all cores. A case that throws an <see cref="InputException"/> is counted, and the others go on.</summary>
    /// <param name="method">Gives a result of the library, a data frame, a number, or an object or a list of objects whose properties become columns.</param>
    /// <param name="control">Threads, progress and cancellation, for the whole study.</param>
    public StudyResult<T> Run<T>(Func<StudyCase, T> method, RunControl? control = null)
    {
        ArgumentNullException.ThrowIfNull(method);
        var pending = Cases.Select(one => new Outcome(one, null, null));
        return new(Factors, CaseRunner.Run([.. pending], outcome => method(outcome.Case), control));
    }

    /// <summary>A row for each case, and a column for each factor.</summary>
    public DataFrame ToDataFrame() => new(Stacking.FactorColumns(Factors, [.. Cases.Select(one => (one, 1L))]));

    /// <summary>The number of cases, and the factors.</summary>
    public override string ToString() =>
        Factors.Count == 0 ? "One case." : $"{Stacking.CasesInWords(Cases.Count)}, by {Words.List(Factors)}.";

    private void RequireRoom(List<string> factors, long levels)
    {
        if (factors.Find(Factors.Contains) is { } taken)
            throw new InputException($"The study already varies '{taken}'. Give all its levels at once.");
        if (levels == 0)
            throw new InputException($"There are no levels for {Words.List(factors)}. Give at least one.");
        if (Cases.Count * levels > MostCases)
            throw new InputException($"With {Words.List(factors)} the study would have more than {MostCases} cases.");
    }

    private StudyPlan Cross(string factor, List<(object Label, Setting Setting)> levels)
    {
        RequireRoom([factor], levels.Count);
        if (levels.CountBy(level => level.Label).FirstOrDefault(same => same.Value > 1).Key is { } twice)
            throw new InputException($"The factor '{factor}' has the level {FactorLevels.Text(twice)} twice.");

        var crossed = Cases.SelectMany(one => levels.Select(level => one.With(factor, level.Label, level.Setting)));
        return new([.. Factors, factor], [.. crossed]);
    }
}
