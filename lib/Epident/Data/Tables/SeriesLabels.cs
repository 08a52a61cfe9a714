using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The column of a long table whose labels each stand for a series.</summary>
internal sealed class SeriesLabels(CellTable table, ReadOptions options, Remarks remarks)
{
    // Labels times times. A column of identifiers passes this at once, and would fill memory with blanks.
    private const long MostCells = 20_000_000;

    public int Column { get; } = table.Column(options.SeriesColumn!, SeriesOption);

    /// <summary>The name of one label's part of a quantity, as a model names the member of a group.</summary>
    public static string Member(string name, string label) => $"{name}[{label}]";

    /// <summary>Each label's rows in each group. Labels that differ only in case or spaces are one.</summary>
    public OrderedDictionary<string, List<Row>[]> Split(List<Row>[] groups)
    {
        List<Row> none = [];
        var spellings = new Dictionary<string, string>();
        var split = new OrderedDictionary<string, List<Row>[]>();
        var unlabelled = new List<Row>();
        foreach (var (at, row) in groups.SelectMany((group, at) => group.Select(row => (at, row))))
        {
            string key = Labels.Key(row[Column]);
            if (key == "")
            {
                unlabelled.Add(row);
                continue;
            }

            if (spellings.TryAdd(key, Labels.Tidy(row[Column])))
            {
                if ((long)spellings.Count * groups.Length > MostCells)
                    throw remarks.Error(
                        $"{Quote(table.Names[Column])} has too many labels for a series each. Pick some with {RowFilter.Option}."
                    );
                split[spellings[key]] = [.. Enumerable.Repeat(none, groups.Length)];
            }

            var own = split[spellings[key]];
            if (own[at] == none)
                own[at] = [];
            own[at].Add(row);
        }

        if (split.Count == 0)
            throw remarks.Error($"there are no labels under {Quote(table.Names[Column])} for {SeriesOption}.");
        if (unlabelled.Count > 0)
            remarks.Warnings.Add(
                $"Left out {Count(unlabelled.Count, "row")} with no label under {Quote(table.Names[Column])}: {Some(unlabelled.Select(row => $"row {row.Number}"))}."
            );
        return split;
    }

    /// <summary>The plans, of which those that the user has named come first, under those names.</summary>
    public List<SeriesPlan> Named(List<SeriesPlan> plans)
    {
        var names = plans.ConvertAll(plan => plan.Name);
        SeriesPlan Source(string header) =>
            Labels.Find(header, names) is [int only]
                ? plans[only]
                : throw remarks.Error($"there is no series {Quote(header)} for {ColumnOption}. {Hint(header, names)}");

        var chosen = options
            .Columns.Select(choice => Source(choice.Header) with { Name = choice.Name.Trim(), IsChosen = true })
            .ToList();
        var rest = plans.Except(options.Columns.Select(choice => Source(choice.Header)));
        return [.. chosen, .. rest.Where(plan => !chosen.Exists(other => other.Name == plan.Name))];
    }
}
