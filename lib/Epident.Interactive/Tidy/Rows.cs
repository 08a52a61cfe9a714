using Microsoft.Data.Analysis;

namespace Epident.Tidy;

/// <summary>Some rows of a frame. A column is read only when it is asked for, since a study may have millions of rows.</summary>
internal sealed class Rows
{
    private readonly OrderedDictionary<string, Lazy<Cells>> columns;

    private Rows(int count, OrderedDictionary<string, Lazy<Cells>> columns)
    {
        Count = count;
        this.columns = columns;
    }

    public int Count { get; }

    public IReadOnlyList<string> Names => columns.Keys;

    public Cells this[string name] => columns.TryGetValue(name, out var cells) ? cells.Value : throw NoColumn(name);

    public static Rows Of(DataFrame frame)
    {
        ArgumentNullException.ThrowIfNull(frame);
        var columns = new OrderedDictionary<string, Lazy<Cells>>();
        foreach (var column in frame.Columns)
            columns[column.Name] = new Lazy<Cells>(() => Cells.Of(column));
        return new Rows(checked((int)frame.Rows.Count), columns);
    }

    /// <summary>Rows that have no columns yet.</summary>
    public static Rows Blank(int count) => new(count, []);

    /// <summary>One table under another. A column that some lack is missing there.</summary>
    public static Rows Stack(IReadOnlyList<Rows> parts)
    {
        var stacked = Blank(parts.Sum(part => part.Count));
        foreach (string name in parts.SelectMany(part => part.Names).Distinct())
        {
            var example = parts.First(part => part.Has(name))[name];
            Cells Missing(int count) => example.Take([.. Enumerable.Repeat(-1, count)]);
            var pieces = parts.Select(part => part.Has(name) ? part[name] : Missing(part.Count));
            stacked = stacked.With(name, Cells.Join([.. pieces]));
        }

        return stacked;
    }

    public bool Has(string name) => columns.ContainsKey(name);

    public InputException NoColumn(string name)
    {
        string hint = Spelling.Nearest(name, Names) is { } nearest ? $"Did you mean '{nearest}'? " : "";
        return new InputException($"There is no column '{name}'. {hint}The columns are: {string.Join(", ", Names)}.");
    }

    public void Require(IEnumerable<string> names)
    {
        if (names.FirstOrDefault(name => !Has(name)) is { } absent)
            throw NoColumn(absent);
    }

    /// <summary>With one more column, or with new values for one.</summary>
    public Rows With(string name, Cells cells) => new(Count, new(columns) { [name] = new(() => cells.Filled(Count)) });

    public Rows Only(IEnumerable<string> names) =>
        names.Aggregate(Blank(Count), (kept, name) => kept.With(name, this[name]));

    /// <summary>These rows, in this order. A row of −1 is missing in every column.</summary>
    public Rows Take(int[] rows)
    {
        var taken = new OrderedDictionary<string, Lazy<Cells>>();
        foreach (var (name, cells) in columns)
            taken[name] = new Lazy<Cells>(() => cells.Value.Take(rows));
        return new Rows(rows.Length, taken);
    }

    /// <summary>The row numbers of each combination of these columns' values, in the order first met.</summary>
    public List<int[]> Partition(IEnumerable<string> names)
    {
        List<int[]> groups =
        [
            [.. Enumerable.Range(0, Count)],
        ];
        foreach (var cells in names.Select(name => this[name]))
            groups = [.. groups.SelectMany(group => group.GroupBy(row => cells[row], (_, same) => same.ToArray()))];
        return [.. groups.OrderBy(group => group.FirstOrDefault())];
    }

    public List<Rows> Groups(IEnumerable<string> names) => Partition(names).ConvertAll(Take);

    /// <summary>The values that a row has in these columns.</summary>
    public Key KeyOf(IReadOnlyList<string> names, int row = 0) =>
        new(names, [.. names.Select(name => this[name][row])]);

    public DataFrame ToDataFrame() => new(columns.Select(column => column.Value.Value.ToColumn(column.Key)));
}
