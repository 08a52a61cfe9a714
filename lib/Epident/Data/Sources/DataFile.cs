namespace Epident.Data;

/// <summary>Opens a data file as what its content shows it to be, whatever its extension.</summary>
internal static class DataFile
{
    public const int ByteLimit = 500_000_000;

    public static Grid Open(string path, ReadOptions options, Remarks remarks) =>
        Open(Load(path, remarks), options, remarks);

    public static Grid Open(ArraySegment<byte> bytes, ReadOptions options, Remarks remarks)
    {
        if (bytes.AsSpan() is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Workbook.Read(bytes, options, remarks);
        if (options.Sheet is not null)
            throw remarks.Error("a text file has no sheets. Leave out --sheet (ReadOptions.Sheet).");
        return DelimitedText.Read(TextDecoding.ToUtf8(bytes, options.Encoding, remarks), options.Delimiter, remarks);
    }

    private static ArraySegment<byte> Load(string path, Remarks remarks)
    {
        InputException TooLarge() =>
            remarks.Error(
                $"the file is larger than the limit of {ByteLimit / 1_000_000} MB. Keep only the regions or columns that you need."
            );

        return TextFile.Open(path, file =>
        {
            // A pipe has no length, so the limit is checked while reading too.
            long length = file.CanSeek ? file.Length : 0;
            using var bytes = new MemoryStream(length <= ByteLimit ? (int)length : throw TooLarge());
            var block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0; )
                bytes.Write(block, 0, bytes.Length + count <= ByteLimit ? count : throw TooLarge());
            return new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
        });
    }
}
