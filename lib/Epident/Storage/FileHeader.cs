using System.Text;
using System.Text.Json;

namespace Epident.Storage;

/// <summary>The first line of a saved file. Every format keeps these fields there, so that any release can say what a file is.</summary>
internal sealed record FileHeader(int FormatVersion, string EpidentVersion, string Kind, string Sha256)
{
    public const int CurrentFormat = 1;

    private const string Format = "epident";
    private const int MostBytes = 1024;

    public static Version Release { get; } = new(typeof(FileHeader).Assembly.GetName().Version!.ToString(3));

    public bool IsFromNewerRelease => Version.TryParse(EpidentVersion, out var version) && version > Release;

    /// <summary>Null if the file does not begin as ours do. A field that is missing is left empty.</summary>
    public static FileHeader? Read(Stream file)
    {
        byte[] start = new byte[MostBytes];
        var text = start.AsSpan(0, file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false));
        var fields = LeadingFields(
            text.StartsWith(Encoding.UTF8.Preamble) ? text[Encoding.UTF8.Preamble.Length..] : text
        );
        if (fields.GetValueOrDefault("format") != Format)
            return null;

        string Field(string name) => fields.GetValueOrDefault(name, "");
        int format = int.TryParse(Field("formatVersion"), out int number) ? number : 0;
        return new(format, Field("epidentVersion"), Field("kind"), Field("sha256"));
    }

    public byte[] ToBytes() =>
        Encoding.UTF8.GetBytes(
            $$"""{"format": "{{Format}}", "formatVersion": {{FormatVersion}}, "epidentVersion": "{{EpidentVersion}}", "kind": "{{Kind}}", "sha256": "{{Sha256}}","""
        );

    private static Dictionary<string, string> LeadingFields(ReadOnlySpan<byte> text)
    {
        Dictionary<string, string> fields = [];
        var reader = new Utf8JsonReader(text, isFinalBlock: false, state: default);
        try
        {
            reader.Read();
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                string name = Encoding.UTF8.GetString(reader.ValueSpan);
                if (reader.Read())
                    fields[name] = Encoding.UTF8.GetString(reader.ValueSpan);
            }
        }
        catch (JsonException)
        {
            // What came before the fault still says whether the file is ours.
        }

        return fields;
    }
}
