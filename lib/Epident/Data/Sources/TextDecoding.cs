using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Epident.Data;

/// <summary>A text file in whichever encoding, as text whose lines all end in a line feed.</summary>
internal sealed class TextDecoding
{
    public const string Advice =
        $"The file is not UTF-8, and was read as Windows-1252. If its text looks wrong, give {Wording.EncodingOption}, such as gbk, shift_jis or windows-1251.";

    private const int BlockSize = 1 << 13;
    private const int SampleLength = 1 << 16;

    private readonly Content content;
    private readonly Encoding encoding;
    private readonly int markLength;

    public TextDecoding(Content content, string? encodingName, Remarks remarks)
    {
        this.content = content;
        var named = encodingName is null ? null : Named(encodingName, remarks);
        byte[] start = content.Start();
        (var stated, markLength) = start switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [> 0, 0, > 0, 0, ..] => (named ?? Encoding.Unicode, 0),
            [0, > 0, 0, > 0, ..] => (named ?? Encoding.BigEndianUnicode, 0),
            _ => (named, 0),
        };
        if (stated is null && LooksBinary(start))
            throw remarks.Error(
                "this is neither text, an Excel workbook, .gz nor .zip. Unpack it if it is another kind of archive, or save it as CSV or .xlsx."
            );

        encoding = stated ?? Encoding.UTF8;
        if (stated is null && FirstRowNotUtf8() is { } row)
        {
            encoding = Named("windows-1252", remarks);
            remarks.EncodingIsGuessed = true;
            remarks.Warnings.Add(
                $"The file is not UTF-8 (see row {row}), so it was read as Windows-1252. "
                    + $"If names look wrong, give {Wording.EncodingOption}, such as windows-1251 or shift_jis."
            );
        }

        using var text = OpenText();
        char[] sample = ArrayPool<char>.Shared.Rent(SampleLength);
        Sample = new(sample, 0, text.ReadBlock(sample, 0, SampleLength));
        ArrayPool<char>.Shared.Return(sample);
    }

    /// <summary>The start of the text.</summary>
    public string Sample { get; }

    /// <summary>Whether a message quotes text that a wrong guess of the encoding would have changed.</summary>
    public static bool MayBeGarbled(InputException error, Remarks remarks) =>
        error.Message.Replace(remarks.Source, "").Any(c => !char.IsAscii(c) && c != '…');

    public TextReader OpenText() => new LineFeeds(new StreamReader(OpenBytes(), encoding, false, BlockSize));

    public Stream OpenUtf8() =>
        encoding == Encoding.UTF8
            ? OpenBytes()
            : Encoding.CreateTranscodingStream(OpenBytes(), encoding, Encoding.UTF8);

    private static bool LooksBinary(ReadOnlySpan<byte> start)
    {
        const int TarMark = 257;
        int controls = 0;
        foreach (byte b in start)
            controls += b is > 0 and < 9 ? 1 : 0;
        return controls > 4
            || start is [0x1F, ..]
            || start.StartsWith("%PDF"u8)
            || (start.Length > TarMark && start[TarMark..].StartsWith("ustar"u8));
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

    private Stream OpenBytes()
    {
        var stream = content.Open();
        stream.ReadExactly(stackalloc byte[markLength]);
        return stream;
    }

    private int? FirstRowNotUtf8()
    {
        using var stream = OpenBytes();
        byte[] block = new byte[BlockSize];
        char[] decoded = new char[BlockSize];
        int row = 1;

        // A block may end inside a character, whose bytes are held over to the next.
        for (int held = 0; ; )
        {
            int count = stream.Read(block.AsSpan(held));
            var bytes = block.AsSpan(0, held + count);
            var status = Utf8.ToUtf16(bytes, decoded, out int valid, out _, false, isFinalBlock: count == 0);
            row += bytes[..valid].Count((byte)'\n');
            if (status == OperationStatus.InvalidData)
                return row;
            if (count == 0)
                return null;
            bytes[valid..].CopyTo(block);
            held = bytes.Length - valid;
        }
    }

    /// <summary>Turns each carriage return, with any line feed after it, into one line feed.</summary>
    private sealed class LineFeeds(StreamReader inner) : TextReader
    {
        private bool afterReturn;

        public override int Peek()
        {
            if (afterReturn && inner.Peek() == '\n')
                inner.Read();
            afterReturn = false;
            int next = inner.Peek();
            return next == '\r' ? '\n' : next;
        }

        public override int Read()
        {
            int next = Peek();
            afterReturn = inner.Read() == '\r';
            return next;
        }

        public override string? ReadLine()
        {
            Peek();
            return inner.ReadLine();
        }

        public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

        public override int Read(Span<char> buffer)
        {
            Peek();
            int length = 0;
            foreach (char c in buffer[..inner.Read(buffer)])
            {
                if (c != '\n' || !afterReturn)
                    buffer[length++] = c == '\r' ? '\n' : c;
                afterReturn = c == '\r';
            }

            return length;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
