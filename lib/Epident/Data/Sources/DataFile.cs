namespace Epident.Data;

/// <summary>Reads a data file as what its content shows it to be, whatever its extension.</summary>
internal static class DataFile
{
    public const int ByteLimit = 500_000_000;

    public static Observations Read(string path, ReadOptions options)
    {
        var remarks = new Remarks(path);
        return Explained(remarks, () => TextFile.Open(path, file => Table(file, options, remarks)), options);
    }

    public static Observations Read(Stream file, string name, ReadOptions options)
    {
        var remarks = new Remarks(name);
        return Explained(remarks, () => Table(file, options, remarks), options);
    }

    private static Observations Explained(Remarks remarks, Func<CellTable> table, ReadOptions options)
    {
        try
        {
            return TableReader.Read(table(), options, remarks);
        }
        catch (InputException error) when (remarks.EncodingIsGuessed && TextDecoding.MayBeGarbled(error, remarks))
        {
            throw new InputException($"{error.Message} {TextDecoding.Advice}", error);
        }
    }

    private static CellTable Table(Stream file, ReadOptions options, Remarks remarks)
    {
        try
        {
            using var content = Content.Of(file, remarks);
            return Table(content, options, remarks, depth: 0);
        }
        catch (InvalidDataException error)
        {
            throw remarks.Error("the archive is damaged, or has a password. Unpack it, or fetch it again.", error);
        }
    }

    private static CellTable Table(Content content, ReadOptions options, Remarks remarks, int depth)
    {
        byte[] start = content.Start();
        bool isZip = start is [(byte)'P', (byte)'K', 3, 4, ..];
        if (start is [0xD0, 0xCF, 0x11, 0xE0, ..] || (isZip && !Archives.HoldsFiles(content, remarks)))
            return new(Workbook.Read(content, options, remarks), options, remarks);
        if (isZip || start is [0x1F, 0x8B, ..])
        {
            if (depth == Archives.MostLayers)
                throw remarks.Error("this is an archive of archives. Unpack it first.");
            using var inner = isZip ? Archives.Unzip(content, ref options, remarks) : Archives.Gunzip(content, remarks);
            return Table(inner, options, remarks, depth + 1);
        }

        if (options.Sheet is not null)
            throw remarks.Error("a text file has no sheets. Leave out --sheet (ReadOptions.Sheet).");
        var text = new TextDecoding(content, options.Encoding, remarks);
        var grid = JsonRecords.IsJson(text.Sample)
            ? JsonRecords.Read(text, remarks)
            : DelimitedText.Read(text, options.Delimiter, remarks);
        return new(grid, options, remarks);
    }
}
