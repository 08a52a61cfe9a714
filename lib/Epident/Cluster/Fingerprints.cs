using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Epident.Storage;

namespace Epident.Cluster;

/// <summary>A short account of a run, item by item, so that parts of different runs can be told apart and the difference named.</summary>
internal static class Fingerprints
{
    private const int LongestShown = 40;
    private const int HashBytes = 12;
    private const string HashMark = "#";

    // Things that a user thinks of as one.
    private static readonly string[] Wholes = ["model", "data", "loss", "times", "cases"];

    public static Dictionary<string, string> Of(Request request, int parts)
    {
        Dictionary<string, string> items = new() { ["release"] = FileHeader.Release.ToString() };
        Add(items, "", JsonSerializer.SerializeToNode(request, SavedJson.Compact));
        items["number of parts"] = parts.ToString(CultureInfo.InvariantCulture);
        return items;
    }

    /// <summary>How one run differs from another, as "seed 2, not 1", or null if they are the same.</summary>
    public static string? Difference(IReadOnlyDictionary<string, string> one, IReadOnlyDictionary<string, string> other)
    {
        string? item = one
            .Keys.Union(other.Keys)
            .FirstOrDefault(key => one.GetValueOrDefault(key) != other.GetValueOrDefault(key));
        if (item is null)
            return null;
        string name = JsonNamingPolicy.KebabCaseLower.ConvertName(item.Split('.')[^1]).Replace('-', ' ');
        string own = one.GetValueOrDefault(item, "none");
        string others = other.GetValueOrDefault(item, "none");
        bool isLong =
            own.StartsWith(HashMark, StringComparison.Ordinal) || others.StartsWith(HashMark, StringComparison.Ordinal);
        return isLong ? $"it differs in its {name}" : $"it has {name} {own}, not {others}";
    }

    private static void Add(Dictionary<string, string> items, string path, JsonNode? node)
    {
        string name = path.Split('.')[^1];
        if (node is JsonObject fields && !Wholes.Contains(name))
        {
            foreach (var (field, value) in fields)
                Add(items, $"{path}.{field}".TrimStart('.'), value);
        }
        else if (node is JsonArray { Count: 1 } single && name == "settings")
        {
            Add(items, path, single[0]);
        }
        else
        {
            ForgetSources(node);
            string text = node is JsonValue ? node.ToString() : node?.ToJsonString() ?? "none";
            items[path] = text.Length <= LongestShown && node is not JsonObject ? text : Hash(text);
        }
    }

    // The same data may lie under another path on each machine.
    private static void ForgetSources(JsonNode? node)
    {
        if (node is JsonObject data && data.ContainsKey("series") && data.ContainsKey("clock"))
            data.Remove("source");
        var children = (node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? [];
        foreach (var child in children)
            ForgetSources(child);
    }

    private static string Hash(string text)
    {
        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(text.ReplaceLineEndings("\n")));
        return HashMark + Convert.ToHexStringLower(hash, 0, HashBytes);
    }
}
