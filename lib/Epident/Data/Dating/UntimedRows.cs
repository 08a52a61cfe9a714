using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Accounts for each row that has no time: as a note, a total, a footnote, an undated case, or else an error.</summary>
internal sealed class UntimedRows(CellTable table, TimeColumns time, NumberReader numbers, Remarks remarks)
{
    public void SetAside(List<Row> untimed, List<Row> timed, bool isLineList)
    {
        int lastTimed = timed.Count == 0 ? int.MaxValue : timed[^1].Number;
        var notes = new List<Row>();
        var footnotes = new List<Row>();
        var undated = new List<Row>();
        foreach (var row in untimed)
        {
            RefuseFormula(row);
            bool isBelow = row.Number > lastTimed && StartsWithLabel(row);
            if (IsTotal(row) || (isLineList ? IsLoneRemark(row, isBelow) : !HasNumbers(row)))
                notes.Add(row);
            else if (isLineList && time.Columns.Any(column => numbers.IsMissing(row[column])))
                undated.Add(row);
            else if (
                !isLineList
                && isBelow
                && (row.Filled().First() == time.Columns[0] || row.Count < table.Names.Length)
            )
                footnotes.Add(row);
            else
                throw Unreadable(row, isLineList);
        }

        if (timed.Count == 0)
            throw Unreadable(table.Picked[0], isLineList: false);
        if (notes.Count > 0)
            remarks.Notes.Add(
                $"Skipped {Count(notes.Count, "row")} of notes or totals, with no time: {Listed(notes)}."
            );
        if (footnotes.Count > 0)
            remarks.Warnings.Add(
                $"Took {Count(footnotes.Count, "row")} below the data for footnotes, despite the numbers: {Listed(footnotes)}."
            );
        if (undated.Count > 0)
            remarks.Warnings.Add(
                $"{undated.Count} of {Count(undated.Count + timed.Count, "row")} could not be counted, being undated under {Header}: {Some(undated.Select(row => $"row {row.Number}"))}."
            );
    }

    private string Header => Quote(table.Names[time.Columns[^1]]);

    private static string Listed(List<Row> rows) => Some(rows.Select(row => $"row {row.Number} {row}"));

    private static bool StartsWithLabel(Row row)
    {
        char first = row[row.Filled().First()][0];
        return char.IsLetter(first) || first is '*' or '#' or '†' or '©' or '(' or '[';
    }

    private static bool IsLoneRemark(Row row, bool isBelow) =>
        isBelow && row.Filled().Count() == 1 && row[row.Filled().First()].Contains(' ');

    private bool HasNumbers(Row row) =>
        row.Filled().Any(column => !time.Columns.Contains(column) && NumberText.IsNumber(row[column]));

    private bool IsTotal(Row row) =>
        row.Filled().Any(column => Labels.NamesTotal(row[column])) && !time.Text(row).Any(char.IsDigit);

    private void RefuseFormula(Row row)
    {
        foreach (int column in time.Columns.Where(column => Flaw.IsFormula(row[column])))
            throw numbers.Formulas(table.Picked, column).Error(remarks.Source);
    }

    private InputException Unreadable(Row row, bool isLineList)
    {
        string text = time.Text(row);
        string expected = time.DateOf is null ? "a number or a date" : "a date, such as 2020-03-14";
        string cause =
            text == "" ? $"there is no time under {Header}" : $"{Quote(text)} under {Header} is not {expected}";
        string cure = isLineList
            ? $"declare such cases undated with --missing {Quote(text)} (ReadOptions.Missing)"
            : $"give {SkipOption(row.Number)} or {TimeOption}";
        string ifCases = !isLineList && numbers.IsMissing(text) ? $" If each row is one case, give {CountOption}." : "";
        return remarks.Error(row.Number, $"{cause}. Correct it, or {cure}.{ifCases}");
    }
}
