using System.Diagnostics.CodeAnalysis;
using Epident.Tidy;
using Microsoft.Data.Analysis;

namespace Epident;

[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads differ in their required parameters.")]
[SuppressMessage("ApiDesign", "RS0027", Justification = "The overloads differ in their required parameters.")]
public static partial class Frames
{
    /// <summary>The rows where a condition holds, such as <c>"noise > 0 &amp; estimator != 'MCMC'"</c>.</summary>
    /// <param name="frame">The table.</param>
    /// <param name="condition">What a row must meet.</param>
    /// <param name="by">Makes functions such as <c>min</c> work within each group of these columns.</param>
    public static DataFrame Filter(this DataFrame frame, string condition, ColumnNames? by = null)
    {
        var rows = Rows.Of(frame);
        var holds = ByGroup(rows, by, group => Formula.Condition(condition, group));
        return rows.Take([.. Enumerable.Range(0, rows.Count).Where(holds.IsTrue)]).ToDataFrame();
    }

    /// <summary>With new columns, such as <c>"ratio = estimate / truth"</c>. Each may use those before it.</summary>
    public static DataFrame Mutate(this DataFrame frame, params string[] formulas) => frame.Mutate(formulas, by: []);

    /// <summary>With a column for each of these numbers, for formulas to use: <c>Mutate(("N", population))</c>.</summary>
    public static DataFrame Mutate(this DataFrame frame, params (string Name, double Value)[] constants)
    {
        var rows = Rows.Of(frame);
        foreach (var (name, value) in constants)
            rows = rows.With(name, new Cells([value]));
        return rows.ToDataFrame();
    }

    /// <summary>With new columns, in which functions such as <c>mean</c> work within each group of <paramref name="by"/>.</summary>
    public static DataFrame Mutate(this DataFrame frame, ColumnNames formulas, ColumnNames by)
    {
        var rows = Rows.Of(frame);
        foreach (string text in formulas)
        {
            var (name, formula) = Formula.Named(text, rows);
            rows = rows.With(name, ByGroup(rows, by, group => Formula.Column(formula, group)));
        }

        return rows.ToDataFrame();
    }

    /// <summary>A row for each group, with a column for each formula, such as <c>"error = mean(abs(estimate - truth))"</c>.</summary>
    /// <param name="frame">The table.</param>
    /// <param name="by">The columns that make the groups. With <c>[]</c>, the whole table is one.</param>
    /// <param name="formulas">Each gives one value for a group, and may use those before it.</param>
    public static DataFrame Summarize(this DataFrame frame, ColumnNames by, params string[] formulas)
    {
        var rows = Rows.Of(frame);
        var partition = rows.Partition(by);
        var summary = rows.Only(by).Take([.. partition.Select(group => group.FirstOrDefault())]);

        // With no group at all, an empty one still gives each column its name and kind.
        var groups = partition.DefaultIfEmpty([]).Select(rows.Take).ToList();
        foreach (string text in formulas)
        {
            var (name, formula) = Formula.Named(text, rows);
            var values = groups.ConvertAll(group => OneValue(formula, group));
            summary = summary.With(name, Cells.Join(values));
            groups = [.. groups.Zip(values, (group, value) => group.With(name, value))];
        }

        return summary.ToDataFrame();
    }

    /// <summary>Only these columns, in this order. <c>"New name = formula"</c> renames or computes one.</summary>
    public static DataFrame Select(this DataFrame frame, params string[] columns)
    {
        var rows = Rows.Of(frame);
        var chosen = Rows.Blank(rows.Count);
        foreach (string text in columns)
        {
            var (name, formula) = Formula.Named(text, rows);
            chosen = chosen.With(name, Formula.Column(formula, rows));
        }

        return chosen.ToDataFrame();
    }

    /// <summary>Each row, beside every row of <paramref name="other"/> that has the same values in the columns that the two share.</summary>
    public static DataFrame LeftJoin(this DataFrame frame, DataFrame other)
    {
        var left = Rows.Of(frame);
        var right = Rows.Of(other);
        string[] shared = [.. left.Names.Intersect(right.Names)];
        if (shared.Length == 0)
            throw new InputException(
                $"The tables share no column to join on. One has {string.Join(", ", left.Names)}, and the other {string.Join(", ", right.Names)}."
            );
        if (Array.Find(shared, name => left[name].Kind != right[name].Kind) is { } unlike)
            throw new InputException(
                $"Cannot join on '{unlike}': it is of the kind {Words.Of(left[unlike].Kind)} in one table, and {Words.Of(right[unlike].Kind)} in the other."
            );

        var partners = Enumerable.Range(0, right.Count).ToLookup(row => right.KeyOf(shared, row));
        var pairs = Enumerable
            .Range(0, left.Count)
            .SelectMany(row => partners[left.KeyOf(shared, row)].DefaultIfEmpty(-1), (row, partner) => (row, partner))
            .ToList();
        var joined = left.Take([.. pairs.Select(pair => pair.row)]);
        var added = right.Take([.. pairs.Select(pair => pair.partner)]);
        foreach (string name in right.Names.Except(shared))
            joined = joined.With(name, added[name]);
        return joined.ToDataFrame();
    }

    /// <summary>The tables one under another. A column that some lack is missing there.</summary>
    public static DataFrame BindRows(this DataFrame frame, params DataFrame[] others) =>
        Rows.Stack([.. others.Prepend(frame).Select(Rows.Of)]).ToDataFrame();

    /// <summary>Turns these columns into two: one of their names, and one of their values.</summary>
    public static DataFrame PivotLonger(
        this DataFrame frame,
        ColumnNames columns,
        string names = "name",
        string values = "value"
    )
    {
        var rows = Rows.Of(frame);
        var kept = rows.Only(rows.Names.Except(columns));
        RequireFree(kept.With(names, new Cells([""])), values);
        RequireFree(kept, names);
        var parts = columns.Select(column => kept.With(names, new Cells([column])).With(values, rows[column]));
        return Rows.Stack([.. parts]).ToDataFrame();
    }

    /// <summary>Makes a column for each value in <paramref name="names"/>. Rows that agree in all the other columns become one.</summary>
    public static DataFrame PivotWider(this DataFrame frame, string names = "name", string values = "value")
    {
        var rows = Rows.Of(frame);
        rows.Require([names, values]);
        string[] kept = [.. rows.Names.Except([names, values])];
        var grid = new CrossTable(rows, kept, [names]);
        var wide = grid.Headings;
        foreach (var (heading, places) in grid.Columns)
        {
            RequireFree(wide, heading.Plain);
            wide = wide.With(heading.Plain, rows[values].Take(places));
        }

        return wide.ToDataFrame();
    }

    private static void RequireFree(Rows rows, string name)
    {
        if (rows.Has(name))
            throw new InputException($"There would be two columns named '{name}'. Choose another name for one.");
    }

    private static Cells ByGroup(Rows rows, ColumnNames? by, Func<Rows, Cells> compute)
    {
        var partition = rows.Partition(ColumnNames.Of(by));
        if (partition.Count <= 1)
            return compute(rows);

        int[] places = new int[rows.Count];
        foreach (var (place, row) in partition.SelectMany(group => group).Index())
            places[row] = place;
        return Cells.Join(partition.ConvertAll(group => compute(rows.Take(group)))).Take(places);
    }

    private static Cells OneValue(string formula, Rows group)
    {
        var cells = Formula.Compute(formula, group);
        if (cells.Values().Distinct().Skip(1).Any())
            throw new InputException(
                $"'{formula}' has several values in one group. Sum them up, as in \"mean({formula})\"."
            );
        return cells.Take([cells.Count > 0 ? 0 : -1]);
    }
}
