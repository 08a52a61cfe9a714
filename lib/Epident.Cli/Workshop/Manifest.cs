using System.Security.Cryptography;
using System.Text.Json;

namespace Epident.Cli.Workshop;

/// <summary>What <c>init</c> has written into a folder. A file whose hash still matches has not been edited.</summary>
internal sealed record Manifest(Version Version, IReadOnlyDictionary<string, string> Files)
{
    public const string FileName = ".epident.json";

    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static string Hash(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>Null for a folder that <c>init</c> has not written to.</summary>
    public static Manifest? Read(string folder)
    {
        string path = Path.Combine(folder, FileName);
        try
        {
            return File.Exists(path)
                ? JsonSerializer.Deserialize<Manifest>(File.ReadAllText(path), Format) ?? throw new JsonException()
                : null;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{path} is damaged. Delete it and run init again, which then keeps every file that differs from its own.",
                error
            );
        }
    }

    public override string ToString() => JsonSerializer.Serialize(this, Format) + "\n";
}
