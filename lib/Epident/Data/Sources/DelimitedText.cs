using System.Text;
using Sylvan.Data.Csv;

namespace Epident.Data;

/// <summary>Splits text into rows and cells, and finds the delimiter.</summary>
internal static class DelimitedText
{
    private const int LongestRow = 1 << 24;
    private const int SampleBytes = 1 << 16;
    private const string Delimiters = ",;\t|";

    public static Grid Read(ArraySegment<byte> utf8, char? given, Remarks remarks)
    {
        if (given is { } chosen && (chosen is '"' or '\r' or '\n' or '\0' or > '~' || char.IsLetterOrDigit(chosen)))
            throw remarks.Error(
                $"{Wording.Quote([chosen])} cannot separate cells. Give --delimiter (ReadOptions.Delimiter) a comma, a semicolon, a tab or the like."
            );
        char delimiter = given ?? Detect(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Count, SampleBytes)]));
        if (given is null && delimiter != ',')
            remarks.Notes.Add($"Cells are separated by {(delimiter == '\t' ? "tabs" : $"'{delimiter}'")}.");

        var builder = new RowBuilder();
        int line = 1;
        try
        {
            // Leading blank lines are counted here because the CSV reader does not report them.
            for (; utf8.AsSpan() is [(byte)'\r' or (byte)'\n', ..]; utf8 = utf8[1..])
                line += utf8[0] == '\n' ? 1 : 0;
            using var text = new StreamReader(
                new MemoryStream(utf8.Array!, utf8.Offset, utf8.Count),
                Encoding.UTF8,
                false,
                SampleBytes
            );
            using var csv = Open(text, delimiter);
            while (csv.Read())
            {
                var raw = csv.GetRawRecordSpan().TrimEnd("\r\n");
                int breaks = raw.Count('\n');
                if (breaks > 0 && SwallowsRows(csv, delimiter))
                    throw remarks.Error(
                        line,
                        "a quotation mark opens a cell that runs on over the rows below. Close or remove it."
                    );
                for (int column = 0; column < csv.RowFieldCount; column++)
                    builder.AddText(csv.GetFieldSpan(column));
                builder.EndRow(line);
                line += breaks + 1;
            }
        }
        catch (CsvFormatException error)
        {
            throw remarks.Error(line, "the row does not end. Look for a quotation mark that is never closed.", error);
        }

        return new(builder.Rows, delimiter);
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
                BufferSize = 2 * SampleBytes,
                MaxBufferSize = LongestRow,
            }
        );

    // A real line break in a cell has paired quotes around it, and is not followed by a whole row's delimiters and numbers.
    private static bool SwallowsRows(CsvDataReader csv, char delimiter) =>
        csv.GetRawRecordSpan().Count('"') % 2 == 1
        || Enumerable
            .Range(0, csv.RowFieldCount)
            .Any(column =>
                csv.GetString(column)
                    .Split('\n')
                    .Skip(1)
                    .Any(line =>
                        line.Split(delimiter) is { Length: > 1 } cells
                        && cells.Length >= csv.RowFieldCount
                        && cells.Count(cell => IsValue(cell.Trim())) > 1
                    )
            );

    // The right delimiter leaves the most text in whole numbers and dates. Counting delimiters would be misled by decimal commas.
    private static char Detect(string sample) =>
        sample.StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
        && sample.Length > 4
        && Delimiters.Contains(sample[4])
            ? sample[4]
            : Delimiters.MaxBy(delimiter => sample.Contains(delimiter) ? TextInValues(sample, delimiter) : -1);

    private static int TextInValues(string sample, char delimiter)
    {
        int length = 0;
        try
        {
            using var csv = Open(new StringReader(sample.TrimStart()), delimiter);
            for (int row = 0; row < 300 && csv.Read(); row++)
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

    private static bool IsValue(ReadOnlySpan<char> cell) =>
        NumberText.IsNumber(cell) || WrittenDate.Parse(cell) is not null;
}
