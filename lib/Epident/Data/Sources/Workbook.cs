using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Epident.Data;

/// <summary>Reads the sheet of an Excel workbook that holds the data.</summary>
internal static class Workbook
{
    private const string SheetOption = "--sheet NAME (ReadOptions.Sheet)";

    // ExcelDataReader looks up Windows code pages by number, which .NET knows only once they are registered.
    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static Grid Read(ArraySegment<byte> bytes, ReadOptions options, Remarks remarks)
    {
        var names = new List<string>();
        var sheets = new List<(string Name, Grid Grid)>();
        try
        {
            MemoryStream Open() => new(bytes.Array!, bytes.Offset, bytes.Count);

            using var archive = bytes[0] == 'P' ? new ZipArchive(Open()) : null;
            if (archive?.Entries.Sum(entry => entry.Length) > DataFile.ByteLimit)
                throw TooLarge(remarks);
            using var reader = ExcelReaderFactory.CreateReader(Open());
            do
            {
                names.Add(reader.Name);
                if (
                    options.Sheet is null
                        ? reader.VisibleState is null or "visible"
                        : Labels.Key(reader.Name) == Labels.Key(options.Sheet)
                )
                    sheets.Add(
                        (
                            reader.Name,
                            ReadSheet(reader, archive is null ? [] : FormulaErrors.In(archive, reader.Name), remarks)
                        )
                    );
            } while (reader.NextResult());
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // A damaged workbook fails in the zip, XML or Excel layer, each with exceptions of its own.
            throw remarks.Error(
                "this cannot be read as an Excel workbook: it is damaged, has a password, or is another kind of archive. Save it as .xlsx or CSV.",
                error
            );
        }

        if (sheets.Count == 0)
            throw remarks.Error(
                $"there is no {(options.Sheet is null ? "visible sheet" : $"sheet {Wording.Quote(options.Sheet)}")} for {SheetOption}. {Wording.Hint(options.Sheet ?? "", names)}"
            );
        var tables =
            sheets.Count == 1 ? sheets : sheets.FindAll(sheet => HeaderSearch.Find(sheet.Grid.Rows) is not null);
        if (tables.Count != 1)
            throw remarks.Error(
                $"{(tables.Count == 0 ? "no sheet plainly holds" : "several sheets hold")} a table. Choose from {Wording.SomeQuoted(names)} with {SheetOption}."
            );
        if (options.Sheet is null && names.Count > 1)
            remarks.Notes.Add(
                $"Read the sheet {Wording.Quote(tables[0].Name)}, the only visible one of {names.Count} with a table."
            );
        return tables[0].Grid;
    }

    private static Grid ReadSheet(
        IExcelDataReader reader,
        Dictionary<(int Row, int Column), string> errors,
        Remarks remarks
    )
    {
        // Spreadsheets merge the cells of a label that holds for several rows. Its value is stored in the top one only.
        var merged = (reader.MergeCells ?? [])
            .Where(range => range.ToRow > range.FromRow)
            .ToLookup(range => (range.FromRow, range.FromColumn), range => range.ToRow);
        var labels = new (string? Text, int LastRow)[reader.FieldCount];
        var builder = new RowBuilder();
        var values = new object?[reader.FieldCount];
        long size = 0;
        for (int row = 0; reader.Read(); row++)
        {
            for (int column = 0; column < values.Length; column++)
            {
                values[column] = reader.GetValue(column) ?? errors.GetValueOrDefault((row, column));
                if (values[column] is string text && merged.Contains((row, column)))
                    labels[column] = (text, merged[(row, column)].First());
                values[column] ??= row <= labels[column].LastRow ? labels[column].Text : null;
                size += 1 + ((values[column] as string)?.Length ?? 0);
            }

            if (size > DataFile.ByteLimit)
                throw TooLarge(remarks);
            foreach (object? value in values.AsSpan(0, Array.FindLastIndex(values, value => value is not null) + 1))
                builder.AddValue(value);
            builder.EndRow(row + 1);
        }

        return new(builder.Rows);
    }

    private static InputException TooLarge(Remarks remarks) =>
        remarks.Error(
            $"unpacked, the workbook is larger than the limit of {DataFile.ByteLimit / 1_000_000} MB. Save the sheet as CSV."
        );
}
