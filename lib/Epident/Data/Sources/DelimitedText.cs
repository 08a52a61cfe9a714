using Sylvan.Data.Csv;

namespace Epident.Data;

/// <summary>Splits text into rows and cells, and finds the delimiter.</summary>
internal static class DelimitedText
{
    private const int LongestRow = 1 << 24;
    private const int BufferSize = 1 << 17;
    private const int SampleRows = 300;
    private const string Delimiters = ",;\t|";

    public static Grid Read(TextDecoding text, char? given, Remarks remarks)
    {
        if (given is { } chosen && (chosen is '"' or '\r' or '\n' or '\0' or > '~' || char.IsLetterOrDigit(chosen)))
            throw remarks.Error(
                $"{Wording.Quote([chosen])} cannot separate cells. Give --delimiter (ReadOptions.Delimiter) a comma, a semicolon, a tab or the like."
            );
        string[] lines = [.. text.Sample.Split('\n').Where(line => !string.IsNullOrWhiteSpace(line)).Take(SampleRows)];
        char delimiter = given ?? Detect(text.Sample, lines);
        if (given is null && delimiter != ',')
            remarks.Notes.Add($"Cells are separated by {Name(delimiter)}.");

        // If every line has as many single spaces, two in a row stand around an empty cell.
        bool singleSpaces =
            given == ' '
            && lines.DistinctBy(line => line.Count(' ')).Count() == 1
            && !lines.Any(line => line[0] == ' ');
        bool aligned = delimiter == Grid.Spaces && !singleSpaces;
        return new(aligned ? SpacedText.Rows(text.OpenText) : Rows(text, delimiter, remarks))
        {
            Delimiter = delimiter,
            QuotesFirstCells = 2 * lines.Count(line => line[0] == '"') > lines.Length,
        };
    }

    private static string Name(char delimiter) =>
        delimiter switch
        {
            '\t' => "tabs",
            Grid.Spaces => "spaces",
            _ => $"'{delimiter}'",
        };

    private static IEnumerable<RowBuffer> Rows(TextDecoding source, char delimiter, Remarks remarks)
    {
        int line = 1;
        T Checked<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (CsvFormatException error)
            {
                throw remarks.Error(
                    line,
                    "the row does not end. Look for a quotation mark that is never closed.",
                    error
                );
            }
        }

        // Leading blank lines are counted here because the CSV reader does not report them.
        using var text = source.OpenText();
        for (; text.Peek() == '\n'; text.Read())
            line++;
        using var csv = Checked(() => Open(text, delimiter));
        Func<bool> next = csv.Read;
        var row = new RowBuffer();
        while (Checked(next))
        {
            int breaks = csv.GetRawRecordSpan().TrimEnd('\n').Count('\n');
            if (breaks > 0 && SwallowsRows(csv, delimiter))
                throw remarks.Error(
                    line,
                    "a quotation mark opens a cell that runs on over the rows below. Close or remove it."
                );
            row.Start(line);
            for (int column = 0; column < csv.RowFieldCount; column++)
                row.AddText(csv.GetFieldSpan(column));
            yield return row;
            line += breaks + 1;
        }
    }

    private static CsvDataReader Open(TextReader text, char delimiter) =>
        CsvDataReader.Create(
            text,
            new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = delimiter,
                CsvStyle = CsvStyle.Lax,
                Comment = '\uFFFF',
                BufferSize = BufferSize,
                MaxBufferSize = LongestRow,
            }
        );

    // A real line break in a cell has paired quotes around it, and is not followed by a whole row's delimiters and numbers.
    private static bool SwallowsRows(CsvDataReader csv, char delimiter)
    {
        bool IsWholeRow(string line)
        {
            string[] cells = line.Split(delimiter);
            return cells.Length >= csv.RowFieldCount && cells.Count(cell => IsValue(cell.Trim())) > 1;
        }

        var cells = Enumerable.Range(0, csv.RowFieldCount).Select(csv.GetString);
        return csv.GetRawRecordSpan().Count('"') % 2 == 1
            || cells.Any(cell => cell.Split('\n').Skip(1).Any(IsWholeRow));
    }

    // The right delimiter leaves the most text in whole numbers and dates. Counting delimiters would be misled by decimal commas.
    private static char Detect(string sample, string[] lines)
    {
        bool isDeclared = sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && sample.Length > 4;
        if (isDeclared && Delimiters.Contains(sample[4]))
            return sample[4];
        var (best, score) = Delimiters
            .Select(delimiter => (delimiter, Score: sample.Contains(delimiter) ? TextInValues(sample, delimiter) : -1))
            .MaxBy(candidate => candidate.Score);

        // Spaces stand inside dates and labels too, so they have a chance only if most lines lack the other delimiter.
        bool IsDecimal(string word) => char.IsAsciiDigit(word[^1]) && NumberText.IsNumber(word);
        bool HasDelimiter(string line) => line.Split(' ').Any(word => word.Contains(best) && !IsDecimal(word));
        bool namesHaveIt = lines.Length > 0 && HasDelimiter(lines[0]) && !lines[0].Trim().Contains(' ');
        if (score > 0 && (namesHaveIt || 2 * lines.Count(HasDelimiter) > lines.Length))
            return best;
        int loneDates = lines.Where(line => IsDate(line.Trim())).Sum(line => line.Length);
        int spaced = lines
            .Select(SpacedText.Cells)
            .Where(cells => cells.Count > 1)
            .Sum(cells => cells.Where(cell => IsValue(cell)).Sum(cell => cell.Length));
        return spaced > Math.Max(score, loneDates) ? Grid.Spaces : best;
    }

    private static int TextInValues(string sample, char delimiter)
    {
        int length = 0;
        try
        {
            using var csv = Open(new StringReader(sample.TrimStart()), delimiter);
            for (int row = 0; row < SampleRows && csv.Read(); row++)
            {
                for (int column = 0; csv.RowFieldCount > 1 && column < csv.RowFieldCount; column++)
                    length += IsValue(csv.GetFieldSpan(column).Trim()) ? csv.GetFieldSpan(column).Length : 0;
            }
        }
        catch (CsvFormatException)
        {
            // The sample may end inside a quoted cell. The rows before it still count.
        }

        return length;
    }

    private static bool IsValue(ReadOnlySpan<char> cell) => NumberText.IsNumber(cell) || IsDate(cell);

    private static bool IsDate(ReadOnlySpan<char> cell) =>
        (WrittenDate.Parse(cell) ?? YearlessDate.Parse(cell, inDigitsToo: false)) is not null;
}
