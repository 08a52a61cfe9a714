namespace Epident.Data;

/// <summary>The bytes of a file or of what it unpacks to. They can be read again from the start, by one reader at a time.</summary>
/// <param name="open">Starts a reading.</param>
/// <param name="limit">The most bytes that a reading may give, whatever an archive claims to hold.</param>
/// <param name="tooLarge">The error for more than that.</param>
/// <param name="owned">What the readings draw on, to be closed after them.</param>
internal sealed class Content(Func<Stream> open, long limit, Func<InputException> tooLarge, IDisposable? owned = null)
    : IDisposable
{
    private const int StartLength = 4096;

    private Stream? seekable;
    private MemoryStream? copy;

    /// <summary>The content of an open file, which stays open.</summary>
    public static Content Of(Stream file, Remarks remarks)
    {
        InputException TooLarge() =>
            remarks.Error(
                $"the file is larger than the limit of {DataFile.ByteLimit / 1_000_000} MB. Keep only the regions or columns that you need."
            );

        if (file.CanSeek && file.Length > DataFile.ByteLimit)
            throw TooLarge();
        var content = new Content(() => file, DataFile.ByteLimit, TooLarge);

        // A pipe can be read only once, so it is copied.
        content.seekable = file.CanSeek ? file : content.Seekable();
        return content;
    }

    public Stream Open() =>
        seekable is null
            ? new Limited(open(), limit, tooLarge, closes: true)
            : new Limited(Seekable(), limit, tooLarge, closes: false);

    /// <summary>For formats that are not read in order. The stream is at its start, and is not the caller's to close.</summary>
    public Stream Seekable()
    {
        if (seekable is null)
        {
            using var source = Open();
            copy = new MemoryStream();
            source.CopyTo(copy);
            seekable = copy;
        }

        seekable.Position = 0;
        return seekable;
    }

    /// <summary>The first few thousand bytes.</summary>
    public byte[] Start()
    {
        using var stream = Open();
        byte[] start = new byte[StartLength];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
    }

    public void Dispose()
    {
        copy?.Dispose();
        owned?.Dispose();
    }

    private sealed class Limited(Stream inner, long limit, Func<InputException> tooLarge, bool closes) : Stream
    {
        private long total;

        public override bool CanRead => true;

        public override bool CanSeek => false;

        public override bool CanWrite => false;

        public override long Length => throw new NotSupportedException();

        public override long Position
        {
            get => total;
            set => throw new NotSupportedException();
        }

        public override int Read(Span<byte> buffer)
        {
            int count = inner.Read(buffer);
            total += count;
            return total <= limit ? count : throw tooLarge();
        }

        public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

        // The JSON reader asks this way. A thread for each block would only slow it.
        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            new(Read(buffer.Span));

        public override void Flush() { }

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();

        public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        protected override void Dispose(bool disposing)
        {
            if (disposing && closes)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
