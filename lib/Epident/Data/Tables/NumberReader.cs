using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Reads a table's numbers, with each column's decimal mark taken from the clues in the whole file.</summary>
internal sealed class NumberReader
{
    private readonly CellTable table;
    private readonly Remarks remarks;
    private readonly Func<int, int> groupOf;
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> missing;
    private readonly Clues[] clues;
    private readonly DecimalMark? given,
        ofFile;

    /// <summary>Columns in one group, such as the dates of a wide file, hold the same quantity and pool their clues.</summary>
    public NumberReader(CellTable table, Func<int, int> groupOf, ReadOptions options, Remarks remarks)
    {
        (this.table, this.groupOf, this.remarks, given) = (table, groupOf, remarks, options.DecimalMark);
        missing = options
            .Missing.Select(text => text.Trim())
            .ToHashSet(StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
        clues = new Clues[table.Names.Length];
        foreach (var row in table.Rows)
        {
            for (int column = 0; column < Math.Min(row.Count, clues.Length); column++)
            {
                if (!IsMissing(row[column]))
                    clues[groupOf(column)].Add(row[column], row.IsTyped(column));
            }
        }

        var marks = clues
            .Where(column => column.Numbers >= column.Texts)
            .Select(column => column.Mark)
            .OfType<DecimalMark>()
            .Distinct()
            .ToList();
        ofFile = marks.Count == 1 ? marks[0] : null;
        if (given is null && ofFile == DecimalMark.Comma)
            remarks.Notes.Add("Numbers have a decimal comma.");
    }

    public bool HoldsText(int column) => clues[groupOf(column)].Texts > clues[groupOf(column)].Numbers;

    public bool HoldsNumbers(int column) => !HoldsText(column) && clues[groupOf(column)].Numbers > 0;

    /// <summary>The cell's number, or NaN: with a flaw if it is unreadable, without one if it is missing.</summary>
    public double Read(Row row, int column, out Flaw? flaw)
    {
        flaw = null;
        var cell = row[column];
        if (IsMissing(cell))
            return double.NaN;
        var mark = row.IsTyped(column) ? DecimalMark.Point : MarkOf(groupOf(column));
        double? value = NumberText.Parse(cell, mark ?? DecimalMark.Point);
        if (value is { } number && (mark is not null || number == NumberText.Parse(cell, DecimalMark.Comma)))
            return number;

        flaw = new(Problem(cell, mark), row.Number, column, table.Names[column], cell.ToString());
        return double.NaN;
    }

    public bool IsMissing(ReadOnlySpan<char> cell) => NumberText.IsMissing(cell) || missing.Contains(cell);

    /// <summary>The flaw of a column that has formulas with no value in some of these rows.</summary>
    public Flaw Formulas(List<Row> rows, int column)
    {
        var flaws = rows.Where(row => Flaw.IsFormula(row[column]))
            .Select(row => new Flaw(FlawKind.Formula, row.Number, column, table.Names[column], row[column].ToString()));
        return flaws.First() with { Alike = flaws };
    }

    private static FlawKind Problem(ReadOnlySpan<char> cell, DecimalMark? mark)
    {
        if (NumberText.IsNumber(cell))
            return mark is null ? FlawKind.Ambiguous : FlawKind.OtherMark;
        return Flaw.IsFormula(cell) ? FlawKind.Formula : FlawKind.NotANumber;
    }

    private DecimalMark? MarkOf(int group)
    {
        ref var own = ref clues[group];
        if ((given ?? own.Mark ?? ofFile) is { } mark)
            return mark;

        // Commas between cells go with a decimal point, unless the column looks like counts: 870, 990, 1.336.
        if (table.Delimiter != ',' || own.Doubtful is null || (own.HasCounts && own.Doubtful.Contains('.')))
            return null;
        if (!own.Reported)
            remarks.Notes.Add(
                $"Read {Quote(own.Doubtful)} as {Digits(NumberText.Parse(own.Doubtful, DecimalMark.Point) ?? 0)}, because commas separate the cells. To change that, give {DecimalOption}."
            );
        own.Reported = true;
        return DecimalMark.Point;
    }

    private struct Clues
    {
        public int Numbers,
            Texts;
        public bool HasCounts,
            Reported;
        public string? Doubtful;
        private int points,
            commas;

        public readonly DecimalMark? Mark =>
            points + commas == 0 ? null
            : points >= commas ? DecimalMark.Point
            : DecimalMark.Comma;

        public void Add(ReadOnlySpan<char> cell, bool typed)
        {
            if (Flaw.IsFormula(cell))
            {
                Numbers++;
                return;
            }

            double? withPoint = NumberText.Parse(cell, DecimalMark.Point);
            bool marked = !typed && cell.ContainsAny(".,．，");
            double? withComma = marked ? NumberText.Parse(cell, DecimalMark.Comma) : withPoint;
            if (withPoint is null && withComma is null)
            {
                Texts++;
                return;
            }

            Numbers++;
            if (!marked)
                HasCounts |= withPoint is >= 10 and < 1000;
            else if (withComma is null)
                points++;
            else if (withPoint is null)
                commas++;
            else
                Doubtful ??= cell.ToString();
        }
    }
}
