using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>The columns of a long table that are headed by a model's groups, and so say which member each row is for.</summary>
internal sealed class GroupColumns
{
    // A group of this name needs no column: the rows of one time are its members, in their order.
    private const string Replicate = "replicate";

    private readonly CellTable table;
    private readonly ReadOptions options;
    private readonly Remarks remarks;
    private readonly Dictionary<string, int> columns = [];

    public GroupColumns(CellTable table, ReadOptions options, Remarks remarks)
    {
        this.table = table;
        this.options = options;
        this.remarks = remarks;
        foreach (var group in options.Expected.SelectMany(series => series.Groups).DistinctBy(group => group.Name))
        {
            if (options.Columns.FirstOrDefault(choice => choice.Name.Trim() == group.Name).Header is { } header)
                columns[group.Name] = table.Column(header, ColumnOption);
            else if (Labels.Find(group.Name, table.Names) is [int column])
                columns[group.Name] = column;
            else if (
                options.SeriesColumn is not null
                && options.Expected.All(series => series.Groups.All(other => other.Name == group.Name))
            )
                columns[group.Name] = table.Column(options.SeriesColumn, SeriesOption);
        }
    }

    /// <summary>Whether these columns do the work of <see cref="ReadOptions.SeriesColumn"/>, since it names one and the series have columns.</summary>
    public bool ReplaceSeriesColumn =>
        columns.Count > 0
        && options.Expected.Any(series =>
            series.Groups.Count > 0
            && (
                Labels.Find(series.Name, table.Names).Count > 0
                || options.Columns.Any(choice => choice.Name.Trim() == series.Name)
            )
        );

    /// <summary>The plans, with a member in place of a whole column wherever the table can tell them apart.</summary>
    public List<SeriesPlan> Split(List<SeriesPlan> plans)
    {
        var kept = plans.FindAll(plan =>
            !columns.ContainsKey(plan.Name) && !(plan.ColumnAt is { } at && columns.ContainsValue(at(0)))
        );
        bool isLong = kept.Exists(plan => IsSplit(Expected(plan)));
        List<SeriesPlan> split = [];
        foreach (var plan in isLong ? kept : plans)
        {
            var expected = Expected(plan);
            var members = IsSplit(expected) ? Members(plan, expected!) : [isLong ? Shared(plan, expected) : plan];
            split.AddRange(expected is { IsLevel: true } ? members.Select(AsLevel) : members);
        }

        return split;
    }

    private ExpectedSeries? Expected(SeriesPlan plan)
    {
        string stem = Labels.Key(plan.Name.Split('[')[0]);
        var alike = options.Expected.Where(series => Labels.Key(series.Name) == stem).ToList();
        var found = alike.Find(series => series.Name == plan.Name) ?? alike.FirstOrDefault();

        // A column for one member is not split again.
        return found is not null && plan.Name.Contains('[') ? found with { Groups = [] } : found;
    }

    private bool IsSplit(ExpectedSeries? series) =>
        series is { Groups.Count: > 0 }
        && series.Groups.All(group => columns.ContainsKey(group.Name) || IsNumbered(group));

    private bool IsNumbered(ExpectedGroup group) => group.Name == Replicate && !columns.ContainsKey(Replicate);

    private IEnumerable<SeriesPlan> Members(SeriesPlan plan, ExpectedSeries expected)
    {
        var spellings = expected
            .Groups.Select(group => group.Labels.DistinctBy(LabelKey).ToDictionary(LabelKey))
            .ToList();
        var members = new OrderedDictionary<string, List<Row>[]>();
        var repeats = new Dictionary<(int At, string Labels), int>();
        List<Row> none = [];
        foreach (var (at, row) in plan.Groups.SelectMany((rows, at) => rows.Select(row => (at, row))))
        {
            bool isBlank = plan.ColumnAt is { } columnAt && row[columnAt(at)].IsWhiteSpace();
            if (isBlank && expected.Groups.Any(group => !IsNumbered(group) && row[columns[group.Name]].IsWhiteSpace()))
                continue;
            var named = expected
                .Groups.Zip(spellings, (group, known) => IsNumbered(group) ? null : LabelIn(row, group, known))
                .ToList();
            var place = (at, string.Join(',', named));
            int count = repeats[place] = repeats.GetValueOrDefault(place) + 1;
            string labels = string.Join(
                ',',
                named.Zip(expected.Groups, (label, group) => label ?? Numbered(row, group, count))
            );
            if (!members.TryGetValue(labels, out var own))
                members[labels] = own = [.. plan.Groups.Select(_ => none)];
            if (own[at] == none)
                own[at] = [];
            own[at].Add(row);
        }

        return members.Select(member =>
            plan with
            {
                Name = SeriesLabels.Member(expected.Name, member.Key),
                Groups = member.Value,
                HasOwnRows = true,
            }
        );
    }

    private string Numbered(Row row, ExpectedGroup group, int count) =>
        count <= group.Labels.Count
            ? group.Labels[count - 1]
            : throw remarks.Error(
                row.Number,
                $"this is replicate {count} of its time, but the model's group {group.Name} has {Count(group.Labels.Count, "member")}. Add to the group."
            );

    private string LabelIn(Row row, ExpectedGroup group, Dictionary<string, string> spellings)
    {
        int column = columns[group.Name];
        string cell = Labels.Tidy(row[column]);
        if (spellings.TryGetValue(LabelKey(cell), out string? label))
            return label;
        throw remarks.Error(
            row.Number,
            $"{Quote(table.Names[column])} has {(cell == "" ? "no label" : $"the label {Quote(cell)}")}, which the model's group {group.Name} lacks. "
                + $"{Hint(cell, group.Labels)} Add it to the group, or pick the other rows with {RowFilter.Option}."
        );
    }

    // A spreadsheet turns the code 01 into 1, and a hyphen into a dash.
    private static string LabelKey(string label) =>
        NumberText.Parse(label, DecimalMark.Point) is { } number ? Digits(number) : Labels.Key(label).Replace('–', '-');

    // A series for everyone may stand in any one of a time's rows. One that the model does not use need not be unambiguous.
    private static SeriesPlan Shared(SeriesPlan plan, ExpectedSeries? expected)
    {
        List<Row> Filled(List<Row> rows, int at) =>
            [
                .. rows.Where(row => !row[plan.ColumnAt!(at)].IsWhiteSpace())
                    .Take(expected is null ? 1 : rows.Count)
                    .DefaultIfEmpty(rows[0]),
            ];
        return plan with { Groups = [.. plan.Groups.Select((rows, at) => rows.Count == 0 ? rows : Filled(rows, at))] };
    }

    private SeriesPlan AsLevel(SeriesPlan plan)
    {
        List<Row> Agreed(List<Row> rows, int at)
        {
            int column = plan.ColumnAt!(at);
            var distinct = rows.Where(row => !row[column].IsWhiteSpace())
                .DistinctBy(row => LabelKey(row[column].ToString()))
                .ToList();
            if (distinct is [var one, var other, ..])
                throw remarks.Error(
                    other.Number,
                    $"the input {Quote(plan.Name)} differs from that in row {one.Number}, at the same time. Give the input an index for what tells the rows apart, or pick some with {RowFilter.Option}."
                );
            return distinct.Count == 1 ? distinct : [.. rows.Take(1)];
        }

        return plan with
        {
            Groups = [.. plan.Groups.Select(Agreed)],
            IsLevel = true,
        };
    }
}
