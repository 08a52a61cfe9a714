using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Reads the sheet of an Excel workbook that holds the data.</summary>
internal sealed class Workbook(Content content, Remarks remarks)
{
    private const string SheetOption = "--sheet NAME (ReadOptions.Sheet)";

    // As many as Excel has.
    private const int MostColumns = 16_384;

    private static readonly DateTime MacEpoch = new(1904, 1, 1);

    // ExcelDataReader looks up Windows code pages by number, which .NET knows only once they are registered.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Grid Read(Content content, ReadOptions options, Remarks remarks)
    {
        var book = new Workbook(content, remarks);
        try
        {
            var epoch = book.Details(details => details.CountsFrom1904) ? MacEpoch : DateColumn.ExcelEpoch;
            string sheet = book.Choose(options, epoch);
            var unread = book.Details(details => details.CellsWithoutValues(sheet)) ?? [];
            return new(book.Rows(sheet, unread, epoch).Guarded(book.Damage)) { SerialEpoch = epoch };
        }
        catch (Exception error) when (error is not InputException && book.Damage(error) is { } damage)
        {
            throw damage;
        }
    }

    // The built-in date formats of the Chinese, Japanese, Korean and Thai editions, which ExcelDataReader takes for numbers.
    private static bool IsAsianDateFormat(int format) =>
        format is (>= 27 and <= 31) or (>= 34 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 74) or 77 or 81;

    private static object? Value(IExcelDataReader reader, int column, DateTime epoch)
    {
        object? value = reader.GetValue(column);
        return
            value is double serial and >= 1 and <= DateColumn.LastSerial
            && IsAsianDateFormat(reader.GetNumberFormatIndex(column))
            ? DateColumn.OfSerial(serial, epoch)
            : value;
    }

    // A damaged workbook fails in the zip, XML or Excel layer, each with exceptions of its own.
    private InputException? Damage(Exception error) =>
        error is OutOfMemoryException
            ? null
            : remarks.Error(
                "this cannot be read as an Excel workbook or a zip archive: it is damaged, or has a password. Save it as .xlsx or CSV.",
                error
            );

    private InputException TooLarge() =>
        remarks.Error(
            $"unpacked, the workbook is larger than the limit of {DataFile.ByteLimit / 1_000_000} MB. Save the sheet as CSV."
        );

    /// <summary>Something from the XML, or the default for the old binary format.</summary>
    private T? Details<T>(Func<XlsxDetails, T> read)
    {
        if (content.Seekable().ReadByte() != 'P')
            return default;
        using var archive = new ZipArchive(content.Seekable(), ZipArchiveMode.Read, leaveOpen: true);
        return archive.Entries.Sum(entry => entry.Length) > DataFile.ByteLimit ? throw TooLarge() : read(new(archive));
    }

    private IExcelDataReader Open() => ExcelReaderFactory.CreateReader(content.Seekable(), new() { LeaveOpen = true });

    private string Choose(ReadOptions options, DateTime epoch)
    {
        var names = new List<string>();
        var sheets = new List<(string Name, List<Row> Top)>();
        using var reader = Open();
        do
        {
            names.Add(reader.Name);
            bool isWanted = options.Sheet is null
                ? reader.VisibleState is null or "visible"
                : Labels.Key(reader.Name) == Labels.Key(options.Sheet);
            if (isWanted)
            {
                var top = Rows(reader, [], epoch).Where(row => !row.IsBlank).Take(HeaderSearch.RowsNeeded);
                sheets.Add((reader.Name, [.. top.Select(row => row.ToRow())]));
            }
        } while (reader.NextResult());

        if (sheets.Count == 0)
            throw remarks.Error(
                $"there is no {(options.Sheet is null ? "visible sheet" : $"sheet {Quote(options.Sheet)}")} for {SheetOption}. {Hint(options.Sheet ?? "", names)}"
            );
        var tables = sheets.Count == 1 ? sheets : sheets.FindAll(sheet => HeaderSearch.OfSeries(sheet.Top) is not null);
        if (tables.Count == 0)
            tables = sheets.FindAll(sheet => HeaderSearch.OfCases(sheet.Top) is not null);
        if (tables.Count != 1)
            throw remarks.Error(
                $"{(tables.Count == 0 ? "no sheet plainly holds" : "several sheets hold")} a table. Choose from {SomeQuoted(names)} with {SheetOption}."
            );
        if (options.Sheet is null && names.Count > 1)
            remarks.Notes.Add(
                $"Read the sheet {Quote(tables[0].Name)}, the only visible one of {names.Count} with a table."
            );
        return tables[0].Name;
    }

    private IEnumerable<RowBuffer> Rows(string sheet, Dictionary<(int Row, int Column), string> unread, DateTime epoch)
    {
        using var reader = Open();
        while (reader.Name != sheet && reader.NextResult()) { }
        foreach (var row in Rows(reader, unread, epoch))
            yield return row;
    }

    private IEnumerable<RowBuffer> Rows(
        IExcelDataReader reader,
        Dictionary<(int Row, int Column), string> unread,
        DateTime epoch
    )
    {
        // Spreadsheets merge the cells of a label that holds for several rows. Its value is stored in the top one only.
        var merged = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => (range.FromRow, range.FromColumn), range => range.ToRow);

        // The reader stops at the last row and column with a value, which formulas without one may lie beyond.
        int width = unread.Keys.Select(cell => cell.Column + 1).Append(reader.FieldCount).Max();
        int height = unread.Keys.Select(cell => cell.Row + 1).Append(0).Max();
        if ((long)width * height > DataFile.ByteLimit || width > MostColumns)
            throw TooLarge();
        var labels = new (object? Value, int LastRow)[width];
        var buffer = new RowBuffer();
        var values = new object?[width];
        long size = 0;
        bool isStored = true;
        for (int row = 0; (isStored = isStored && reader.Read()) || row < height; row++)
        {
            for (int column = 0; column < values.Length; column++)
            {
                object? stored = isStored && column < reader.FieldCount ? Value(reader, column, epoch) : null;
                values[column] = unread.GetValueOrDefault((row, column)) ?? stored;
                if (values[column] is string or DateTime && merged.Contains((row, column)))
                    labels[column] = (values[column], merged[(row, column)].First());
                values[column] ??= row <= labels[column].LastRow ? labels[column].Value : null;
                size += 1 + ((values[column] as string)?.Length ?? 0);
            }

            if (size > DataFile.ByteLimit)
                throw TooLarge();
            yield return buffer.Fill(row + 1, values.Take(Array.FindLastIndex(values, value => value is not null) + 1));
        }
    }
}
