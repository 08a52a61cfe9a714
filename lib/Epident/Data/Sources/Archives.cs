using System.Buffers.Binary;
using System.IO.Compression;
using static Epident.Data.Wording;

namespace Epident.Data;

/// <summary>Unpacks .gz and .zip as they are read. Nothing is written to disk.</summary>
internal static class Archives
{
    /// <summary>A .gz inside a .zip is as deep as data come.</summary>
    public const int MostLayers = 2;

    // Tables shrink by 5 to 50 times, and a file made to exhaust memory by 1000. A small one is harmless at any ratio.
    private const long LargestRatio = 250;
    private const long HarmlessSize = 10_000_000;

    private static readonly string[] TableExtensions = [".csv", ".tsv", ".xlsx", ".xls", ".json", ".jsonl", ".gz"];

    /// <summary>Whether a zip is a plain archive. A workbook is a zip too, and so may be whatever is too damaged to tell.</summary>
    public static bool HoldsFiles(Content content, Remarks remarks)
    {
        try
        {
            using var zip = new ZipArchive(content.Seekable(), ZipArchiveMode.Read, leaveOpen: true);
            if (zip.GetEntry("mimetype") is not null && zip.GetEntry("content.xml") is not null)
                throw remarks.Error("this is an OpenDocument file. Save it as .xlsx or CSV.");
            return !zip.Entries.Any(entry =>
                entry.FullName.Replace('\\', '/').StartsWith("xl/", StringComparison.OrdinalIgnoreCase)
            );
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    public static Content Gunzip(Content packed, Remarks remarks)
    {
        var file = packed.Seekable();
        var content = Limited(() => new GZipStream(packed.Open(), CompressionMode.Decompress), file.Length, remarks);
        RequireWhole(content, file, remarks);
        return content;
    }

    /// <summary>The table in a zip. If the option Sheet served to choose it, that is taken out of the options.</summary>
    public static Content Unzip(Content packed, ref ReadOptions options, Remarks remarks)
    {
        var file = packed.Seekable();
        var zip = new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true);
        var files = zip.Entries.Where(IsFile).ToList();
        string? wanted = options.Sheet;
        var chosen = files.FindAll(entry => entry.FullName == wanted);
        if (chosen.Count == 0)
            chosen = files.FindAll(entry => Labels.Key(entry.Name) == Labels.Key(wanted));
        if (chosen.Count == 1)
            options = options with { Sheet = null };
        else
            chosen = files.Count == 1 ? files : files.FindAll(IsTable);
        if (chosen is not [var only])
        {
            throw remarks.Error(
                files.Count == 0
                    ? "the archive holds no file."
                    : $"the archive holds several files. Choose from {SomeQuoted(files.Select(entry => entry.FullName))} with --sheet NAME (ReadOptions.Sheet)."
            );
        }

        if (only.IsEncrypted)
            throw remarks.Error("the archive has a password. Unpack it first.");
        remarks.Notes.Add($"Read {Quote(only.FullName)} from the archive.");
        return Limited(only.Open, Math.Min(only.CompressedLength, file.Length), remarks, zip);
    }

    // macOS adds a hidden twin of each file.
    private static bool IsFile(ZipArchiveEntry entry) =>
        entry.Name is not ("" or ['.', ..]) && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal);

    private static bool IsTable(ZipArchiveEntry entry) =>
        TableExtensions.Contains(Path.GetExtension(entry.Name), StringComparer.OrdinalIgnoreCase);

    private static Content Limited(Func<Stream> open, long packedSize, Remarks remarks, IDisposable? owned = null)
    {
        long limit = Math.Clamp(LargestRatio * packedSize, HarmlessSize, DataFile.ByteLimit);
        string cause =
            limit == DataFile.ByteLimit
                ? $"is larger than the limit of {limit / 1_000_000} MB. Keep only the regions or columns that you need."
                : $"is over {LargestRatio} times its packed size, which is the limit. If you trust it, unpack it first.";
        return new(open, limit, () => remarks.Error($"unpacked, the file {cause}"), owned);
    }

    // GZipStream ends without a word where a download was cut short. A whole file of one part ends with its unpacked size.
    private static void RequireWhole(Content content, Stream file, Remarks remarks)
    {
        long size;
        using (var unpacked = content.Open())
        {
            unpacked.CopyTo(Stream.Null);
            size = unpacked.Position;
        }

        Span<byte> last = stackalloc byte[sizeof(uint)];
        file.Position = Math.Max(0, file.Length - last.Length);
        int count = file.ReadAtLeast(last, last.Length, throwOnEndOfStream: false);
        bool endsWithSize = count == last.Length && BinaryPrimitives.ReadUInt32LittleEndian(last) == size;
        if (!endsWithSize && !EndsAPart(file, size))
            throw remarks.Error("the archive is cut short. Fetch it again.");
    }

    // A file of several parts is whole if one more part, put after it, comes out as it went in.
    private static bool EndsAPart(Stream file, long size)
    {
        byte[] probe = [.. "the end of the data"u8];
        using var extended = new MemoryStream();
        file.Position = 0;
        file.CopyTo(extended);
        using (var part = new GZipStream(extended, CompressionLevel.Fastest, leaveOpen: true))
            part.Write(probe);

        extended.Position = 0;
        using var unpacked = new GZipStream(extended, CompressionMode.Decompress);
        byte[] block = new byte[1 << 16];
        for (long left = size; left > 0; left -= block.Length)
            unpacked.ReadExactly(block, 0, (int)Math.Min(left, block.Length));
        int count = unpacked.ReadAtLeast(block, block.Length, throwOnEndOfStream: false);
        return block.AsSpan(0, count).SequenceEqual(probe);
    }
}
