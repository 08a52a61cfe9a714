using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Keeps the rows that have one of some values in one column. It judges each different cell once.</summary>
internal sealed class RowFilter
{
    public const string Option = "--where (ReadOptions.Where)";

    // More than any list of regions. A column of identifiers beyond that is judged row by row.
    private const int MostRemembered = 20_000;

    private readonly string header;
    private readonly List<Wanted> wanted;
    private readonly HashSet<string> skeletons;
    private readonly Dictionary<string, bool> verdicts = [];
    private readonly Dictionary<string, bool>.AlternateLookup<ReadOnlySpan<char>> verdictOf;
    private (int Row, string Cell)? nearMiss;

    public RowFilter(int column, string header, IEnumerable<string> values)
    {
        Column = column;
        this.header = header;
        wanted = [.. values.Select(value => new Wanted(value))];
        skeletons = [.. wanted.Select(value => Labels.Skeleton(value.Text))];
        verdictOf = verdicts.GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public int Column { get; }

    public bool Keeps(ICells row)
    {
        var cell = row[Column];
        if (verdictOf.TryGetValue(cell, out bool known))
            return known;
        string text = cell.ToString();
        string key = Labels.Key(text);
        double? number = NumberText.Parse(text, DecimalMark.Point);
        bool keeps = false;
        foreach (var value in wanted)
        {
            // A spreadsheet turns the region code 01 into the number 1.
            bool matches = key == value.Key || (number is not null && number == value.Number);
            value.IsFound |= matches;
            keeps |= matches;
        }

        // 'Canada.' among rows of 'Canada' is a slip of the hand, and would be missing from a sum.
        if (!keeps && nearMiss is null && !NumberText.IsNumber(text) && skeletons.Contains(Labels.Skeleton(text)))
            nearMiss = (row.Number, text);
        if (verdicts.Count < MostRemembered)
            verdicts[text] = keeps;
        return keeps;
    }

    /// <summary>Once all rows are seen, refuses a value that none had.</summary>
    public void Report(bool followsOthers, Remarks remarks)
    {
        if (wanted.Find(value => !value.IsFound) is { } absent)
            throw remarks.Error(
                $"no row has {Quote(absent.Text)} under {Quote(header)} for {Option}{(followsOthers ? ", among those that the other filters keep" : "")}. "
                    + Hint(absent.Text, verdicts.Keys)
            );
        if (nearMiss is var (row, cell))
            remarks.Warnings.Add(
                $"Left out row {row}, whose {Quote(cell)} differs from what was asked for only in accents or punctuation. To keep it, give it to {Option} too."
            );
    }

    private sealed class Wanted(string text)
    {
        public string Text => text;

        public string Key { get; } = Labels.Key(text);

        public double? Number { get; } = NumberText.Parse(Labels.Key(text), DecimalMark.Point);

        public bool IsFound { get; set; }
    }
}
