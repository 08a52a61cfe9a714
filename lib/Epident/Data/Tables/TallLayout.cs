using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>A table whose rows each have a time. Its series are its columns, the labels in one column, or the numbers of rows.</summary>
internal sealed class TallLayout(CellTable table, NumberReader numbers, ReadOptions options, Remarks remarks)
{
    public Layout Read()
    {
        var time = new TimeSearch(table, numbers, options, remarks).Find();
        var (timeline, groups) = new RowTimes(table, time, numbers, options, remarks).Group();
        var others = table.Columns.Except(time.Columns).Where(column => column != time.Clock).ToList();
        if (table.NumbersRows && time.Columns[0] != 0)
            remarks.Notes.Add("Left out the first column, which numbers the rows.");
        var members = new GroupColumns(table, options, remarks);
        if (options.Count is not null)
            return Counted(timeline, groups, options.Count.Trim(), members);
        var free = others.Except(table.Filters.Select(filter => filter.Column)).ToList();
        bool hasColumns = options.SeriesColumn is null || members.ReplaceSeriesColumn;
        var plans = members.Split(hasColumns ? ByColumn(groups, free) : ByLabel(groups, free));
        return new(timeline, plans, others) { NumericTime = time.DateOf is null ? time.Columns[0] : null };
    }

    private List<SeriesPlan> ByColumn(List<Row>[] groups, List<int> free)
    {
        var chosen = options
            .Columns.Select(choice => (Name: choice.Name.Trim(), Column: table.Column(choice.Header, ColumnOption)))
            .ToList();
        var taken = chosen.Select(choice => choice.Name).ToHashSet();
        var rest = free.Except(chosen.Select(choice => choice.Column))
            .Where(column => !table.Header[column].IsEmpty || numbers.HoldsNumbers(column))
            .ToList();
        var replaced = rest.Where(column => !taken.Add(table.Names[column])).ToHashSet();
        if (replaced.Count > 0)
            remarks.Notes.Add(
                $"Left out {SomeQuoted(replaced.Select(column => table.Names[column]))}, since another column has that name."
            );
        if (table.Repeated.Length > 0)
            remarks.Warnings.Add(
                $"Several columns are headed {SomeQuoted(table.Repeated)}, so their numbers were added to their names. Choose with {ColumnOption}."
            );

        SeriesPlan PlanOf(string name, int column) => new(name, table.Names[column], groups, _ => column);
        return
        [
            .. chosen.Select(choice => PlanOf(choice.Name, choice.Column) with { IsChosen = true }),
            .. rest.Except(replaced)
                .Select(column => PlanOf(table.Names[column], column) with { IsNameless = table.IsBare }),
        ];
    }

    private List<SeriesPlan> ByLabel(List<Row>[] groups, List<int> free)
    {
        var labels = new SeriesLabels(table, options, remarks);
        var numeric = free.FindAll(column => column != labels.Column && numbers.HoldsNumbers(column));
        if (numeric.FindAll(column => !Labels.NamesIdentifier(table.Names[column])) is { Count: > 0 } measures)
            numeric = measures;
        if (numeric.Count == 0)
            throw remarks.Error(
                $"there is no column of numbers beside the labels under {Quote(table.Names[labels.Column])}. If each row is one case, give {CountOption} too."
            );

        // The labels alone name the series of the one column of values. Any other column has a member for each label.
        var values = numeric.Count == 1 ? numeric : numeric.FindAll(column => Labels.NamesValue(table.Names[column]));
        string Name(int column, string label) =>
            values is [int only] && column == only ? label : SeriesLabels.Member(table.Names[column], label);
        var split = labels.Split(groups);
        var plans =
            from column in numeric
            from own in split
            select new SeriesPlan(Name(column, own.Key), table.Names[column], own.Value, _ => column)
            {
                HasOwnRows = true,
            };
        return labels.Named([.. plans.DistinctBy(plan => plan.Name)]);
    }

    private Layout Counted(Timeline timeline, List<Row>[] groups, string name, GroupColumns members)
    {
        if (name == "")
            throw remarks.Error($"{CountOption} needs a name for the series, such as cases.");
        if (options.Sum || options.Cumulative || options.CumulativeColumns.Count > 0)
            throw remarks.Error(
                $"{CountOption} counts the rows, so there is nothing for --sum or --cumulative to do. Leave those out."
            );
        var groupNames = options.Expected.SelectMany(series => series.Groups).Select(group => group.Name);
        if (options.Columns.ExceptBy(groupNames, choice => choice.Name.Trim()).Any() && options.SeriesColumn is null)
            throw remarks.Error(
                $"{CountOption} makes the only series, and names it. Leave out --column (ReadOptions.Columns)."
            );

        remarks.Notes.Add($"Counted {Count(groups.Sum(group => group.Count), "row")} into {Quote(name)}.");
        (timeline, groups) = LineList.EveryDay(timeline, groups, options, remarks);
        if (options.SeriesColumn is null)
            return new(timeline, members.Split([new(name, name, groups, null) { IsChosen = true }]), []);
        var labels = new SeriesLabels(table, options, remarks);
        var plans = labels
            .Split(groups)
            .Select(own => new SeriesPlan(SeriesLabels.Member(name, own.Key), own.Key, own.Value, null));
        return new(timeline, labels.Named([.. plans]), []);
    }
}
