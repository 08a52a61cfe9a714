using System.Security.Cryptography;
using System.Text.Json;

namespace Epident.Storage;

/// <summary>A file of ours: one JSON object, whose first line says what it is and holds a checksum of the rest.</summary>
internal sealed class SavedFile : IDisposable
{
    private readonly string path;
    private readonly FileStream stream;

    private SavedFile(string path, FileStream stream)
    {
        this.path = path;
        this.stream = stream;
        Header = FileHeader.Read(stream)
            ?? throw new InputException(
                stream.Length == 0
                    ? $"'{path}' is empty."
                    : $"'{path}' is not a file that Epident saved, or its start is damaged."
            );
        if (Header.FormatVersion > FileHeader.CurrentFormat)
            throw TooNew($"it has format {Header.FormatVersion}, and this one knows format {FileHeader.CurrentFormat}");
        if (Header.FormatVersion < 1 || Header.Sha256 != Checksum(stream))
            throw new InputException(
                $"'{path}' is damaged: it has been cut short, edited or laid out anew since it was saved. Copy it again, or compute it again."
            );
    }

    public FileHeader Header { get; }

    /// <summary>Opens a file, once it is known to be whole and not too new.</summary>
    public static SavedFile Open(string path)
    {
        FileStream? stream = null;
        try
        {
            stream = File.OpenRead(path);
            return new SavedFile(path, stream);
        }
        catch (Exception error)
        {
            stream?.Dispose();
            if (!IsAboutFiles(error))
                throw;
            string cause = error is FileNotFoundException or DirectoryNotFoundException
                ? "There is no such file."
                : error.Message;
            throw new InputException(
                $"Cannot read '{path}'. {(Directory.Exists(path) ? "It is a folder." : cause)}",
                error
            );
        }
    }

    /// <summary>Writes beside the file and then renames, so that a failure leaves the old file as it was.</summary>
    public static void Write(string path, string kind, Document document) => WithDraft(path, draft =>
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                // The header takes the place of the document's opening brace, once the checksum is known.
                string blank = new('0', 2 * SHA256.HashSizeInBytes);
                var header = new FileHeader(FileHeader.CurrentFormat, FileHeader.Release.ToString(), kind, blank);
                stream.Write(header.ToBytes().AsSpan()[..^1]);
                JsonSerializer.Serialize(stream, document, document.GetType(), SavedJson.Indented);
                stream.WriteByte((byte)'\n');
                header = header with { Sha256 = Checksum(stream) };
                stream.Position = 0;
                stream.Write(header.ToBytes());
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, path, overwrite: true);
        });

    /// <summary>Fails as <see cref="Write"/> would, but before the work.</summary>
    public static void RequireRoom(string path) => WithDraft(path, draft => File.Create(draft).Dispose());

    public TResult Read<TRecord, TResult>(Func<TRecord, TResult> restore)
        where TRecord : Document
    {
        try
        {
            stream.Position = 0;
            return restore(JsonSerializer.Deserialize<TRecord>(stream, SavedJson.Indented)!);
        }
        catch (JsonException error)
        {
            throw Unreadable($"the field {error.Path} is not as expected", error);
        }
        catch (Exception error) when (error is InputException or KeyNotFoundException or ArgumentException)
        {
            throw Unreadable(error.Message.TrimEnd('.'), error);
        }
    }

    public InputException Unreadable(string why, Exception? cause = null) =>
        Header.IsFromNewerRelease ? TooNew(why) : new($"'{path}' cannot be read: {why}.", cause);

    public void Dispose() => stream.Dispose();

    private static void WithDraft(string path, Action<string> write)
    {
        string draft = $"{path}.{Path.GetRandomFileName()}.tmp";
        try
        {
            RequireOurs(path);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            write(draft);
        }
        catch (Exception error) when (IsAboutFiles(error))
        {
            string cause = error.Message.Replace(draft, path, StringComparison.Ordinal);
            throw new InputException($"Cannot write '{path}'. {cause}", error);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }
    }

    // A slip of the hand must not put a result where the model or the data were.
    private static void RequireOurs(string path)
    {
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new IOException("It is a folder. Give the name of a file.");
        if (Path.GetDirectoryName(Path.GetFullPath(path)) == "/dev")
            throw new IOException("It is a device. Give the name of a file.");
        if (!File.Exists(path) || new FileInfo(path).Length == 0)
            return;
        using var old = File.OpenRead(path);
        if (FileHeader.Read(old) is null)
            throw new IOException(
                "A file of that name is there, and is not one that Epident saved. Choose another name."
            );
    }

    private static bool IsAboutFiles(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    /// <summary>Of all that follows the first line. Carriage returns do not count, since Git on Windows may add them.</summary>
    private static string Checksum(FileStream stream)
    {
        stream.Position = 0;
        while (stream.ReadByte() is not ('\n' or -1)) { }

        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = stream.Read(buffer)) > 0; )
        {
            ReadOnlySpan<byte> block = buffer.AsSpan(0, length);
            foreach (var piece in block.Split((byte)'\r'))
                hash.AppendData(block[piece]);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    private InputException TooNew(string why) =>
        new(
            $"'{path}' was saved by a newer release of Epident ({Header.EpidentVersion}) than this one ({FileHeader.Release}): {why}. Update Epident to open it."
        );
}
