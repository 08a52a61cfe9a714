using System.Text;

namespace Epident;

/// <summary>Reads a user's text file, whichever encoding their editor chose.</summary>
internal static class TextFile
{
    public static string Read(string path, long byteLimit) => Open(path, file =>
        {
            using var bytes = new MemoryStream();
            var block = new byte[1 << 16];
            for (int count; (count = file.Read(block)) > 0; )
            {
                bytes.Write(block, 0, count);
                if (bytes.Length > byteLimit)
                    throw new InputException($"'{path}' is larger than the limit of {byteLimit / 1_000_000} MB.");
            }

            string text = Decode(bytes);
            return text.Contains('\0')
                ? throw new InputException($"'{path}' is not a text file. Save it as plain text or CSV, in UTF-8.")
                : text;
        });

    /// <summary>Reads any file, and turns each way in which that can fail into a message.</summary>
    public static T Open<T>(string path, Func<FileStream, T> read)
    {
        try
        {
            if (Directory.Exists(path))
                throw new InputException($"'{path}' is a folder, not a file.");

            // Excel keeps the file that it shows open for writing.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return read(file);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(
                $"There is no file '{path}'. Relative paths start from {Environment.CurrentDirectory}.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read '{path}': {error.Message}", error);
        }
    }

    private static string Decode(MemoryStream bytes)
    {
        string As(Encoding encoding)
        {
            bytes.Position = 0;
            using var reader = new StreamReader(
                bytes,
                encoding,
                detectEncodingFromByteOrderMarks: true,
                leaveOpen: true
            );
            return reader.ReadToEnd();
        }

        try
        {
            return As(new UTF8Encoding(false, throwOnInvalidBytes: true));
        }
        catch (DecoderFallbackException)
        {
            return As(CodePagesEncodingProvider.Instance.GetEncoding(1252) ?? Encoding.Latin1);
        }
    }
}
