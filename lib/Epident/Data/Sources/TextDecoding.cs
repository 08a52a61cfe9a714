using System.Text;
using System.Text.Unicode;

namespace Epident.Data;

/// <summary>Turns a text file into UTF-8 whose lines all end in a line feed.</summary>
internal static class TextDecoding
{
    public static ArraySegment<byte> ToUtf8(ArraySegment<byte> bytes, string? encodingName, Remarks remarks)
    {
        var named = encodingName is null ? null : Named(encodingName, remarks);
        (var encoding, int markLength) = bytes.AsSpan() switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [> 0, 0, > 0, 0, ..] => (named ?? Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (named ?? Encoding.BigEndianUnicode, 0),
            _ => (named, 0),
        };
        bytes = bytes[markLength..];
        if (encoding is null && !Utf8.IsValid(bytes))
        {
            encoding = Named("windows-1252", remarks);
            remarks.Warnings.Add(
                $"The file is not UTF-8 (see row {FirstInvalidRow(bytes)}), so it was read as Windows-1252. "
                    + $"If names look wrong, give {Wording.EncodingOption}, such as windows-1251 or shift_jis."
            );
        }

        if (encoding is not null)
            bytes = Encoding.Convert(encoding, Encoding.UTF8, bytes.Array!, bytes.Offset, bytes.Count);
        if (LooksBinary(bytes))
            throw remarks.Error(
                "this is neither text nor an Excel workbook. Unpack it if it is an archive, or save it as CSV or .xlsx."
            );

        var text = bytes.AsSpan();
        for (int at; (at = text.IndexOf((byte)'\r')) >= 0; text = text[(at + 1)..])
        {
            if (text[(at + 1)..] is not [(byte)'\n', ..])
                text[at] = (byte)'\n';
        }

        return bytes;
    }

    private static bool LooksBinary(ArraySegment<byte> bytes) =>
        bytes.AsSpan() is [0x1F, ..] or [(byte)'%', (byte)'P', (byte)'D', (byte)'F', ..]
        || bytes.Take(4096).Count(b => b is > 0 and < 9) > 4;

    private static int FirstInvalidRow(ReadOnlySpan<byte> bytes)
    {
        int row = 1;
        for (int end; (end = bytes.IndexOf((byte)'\n')) >= 0 && Utf8.IsValid(bytes[..end]); bytes = bytes[(end + 1)..])
            row++;
        return row;
    }

    private static Encoding Named(string name, Remarks remarks)
    {
        try
        {
            var pages = CodePagesEncodingProvider.Instance;
            bool numbered = int.TryParse(
                name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name,
                out int page
            );
            return numbered
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw remarks.Error(
                $"{Wording.Quote(name)} is not a known encoding. {Wording.EncodingOption} takes names such as utf-8, windows-1251, shift_jis and gbk.",
                error
            );
        }
    }
}
