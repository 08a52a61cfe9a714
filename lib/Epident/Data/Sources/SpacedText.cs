namespace Epident.Data;

/// <summary>Splits tables whose cells are set apart by runs of spaces, as R, NumPy and MATLAB write them.</summary>
internal static class SpacedText
{
    private const string Blanks = " \t";

    private static bool IsComment(string line) => line.AsSpan().TrimStart() is ['#' or '%', ..];

    public static IEnumerable<RowBuffer> Rows(Func<TextReader> open)
    {
        using var text = open();
        var row = new RowBuffer();
        (int Number, string Text)? comment = null;
        bool started = false;
        for (int number = 1; text.ReadLine() is { } line; number++)
        {
            if (IsComment(line))
                comment = (number, line.TrimStart().TrimStart('#', '%'));
            if (IsComment(line) || string.IsNullOrWhiteSpace(line))
                continue;
            if (!started && comment is { } above && IsHeader(Cells(above.Text), Cells(line)))
                yield return Split(above.Text, above.Number, row);
            started = true;
            yield return Split(line, number, row);
        }
    }

    public static List<string> Cells(string line) => [.. Split(line, 0, new()).ToRow().Cells()];

    // NumPy writes the column names as a comment.
    private static bool IsHeader(List<string> comment, List<string> firstRow) =>
        comment.Count == firstRow.Count
        && comment.Exists(name => Labels.NamesTime(name) || Labels.NamesDateAlone(name))
        && firstRow.Exists(cell => NumberText.IsNumber(cell));

    private static RowBuffer Split(ReadOnlySpan<char> line, int number, RowBuffer row)
    {
        row.Start(number);
        while (!(line = line.TrimStart(Blanks)).IsEmpty)
        {
            int closing = line[0] == '"' ? line[1..].IndexOf('"') + 1 : 0;
            int blank = line.IndexOfAny(Blanks);
            int length = blank < 0 ? line.Length : blank;
            row.AddText(closing > 0 ? line[1..closing] : line[..length]);
            line = line[(closing > 0 ? closing + 1 : length)..];
        }

        return row;
    }
}
