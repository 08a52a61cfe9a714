using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Epident.Cli.Running;

/// <summary>One cell of an <c>.ipynb</c> file. Its <paramref name="Number"/> counts all cells, from 1.</summary>
internal sealed record NotebookCell(int Number, string Kind, string Source, JsonObject Json)
{
    public bool IsCode => Kind == "code";

    public IEnumerable<JsonObject> Outputs => (Json["outputs"] as JsonArray ?? []).OfType<JsonObject>();

    /// <summary>The HTML of its outputs.</summary>
    public IEnumerable<string> Html => Outputs.Select(output => NotebookFile.Text(output["data"]?["text/html"]));

    public bool HasTag(string tag) =>
        (Json["metadata"] as JsonObject)?["tags"] is JsonArray tags && tags.Any(own => own?.ToString() == tag);
}

/// <summary>A Jupyter notebook, kept as JSON so that whatever an editor stored in it survives.</summary>
internal sealed partial class NotebookFile
{
    private const long ByteLimit = 500_000_000;

    private readonly JsonObject json;

    private NotebookFile(string path, JsonObject json, List<NotebookCell> cells) =>
        (Path, this.json, Cells) = (path, json, cells);

    public string Path { get; }

    public string Name => NotebookFinder.NameOf(Path);

    public IReadOnlyList<NotebookCell> Cells { get; }

    /// <summary>Whether this is a result of <c>run</c>, not a source.</summary>
    public bool IsExecuted => Stamp is not null;

    public bool IsQuick => Stamp?["quick"]?.GetValueKind() == JsonValueKind.True;

    /// <summary>The claims that its outputs show. Of two with one name, the later counts.</summary>
    public IReadOnlyList<JsonObject> Claims =>
        [
            .. Cells
                .SelectMany(cell => cell.Html)
                .SelectMany(Epident.Claims.Find)
                .GroupBy(claim => (string?)claim["claim"])
                .Select(same => same.Last()),
        ];

    private JsonObject? Stamp => (json["metadata"] as JsonObject)?["epident"] as JsonObject;

    public static NotebookFile Read(string path)
    {
        string text = TextFile.Read(path, ByteLimit);
        try
        {
            if (
                JsonNode.Parse(text) is not JsonObject json
                || json["cells"] is not JsonArray cells
                || (int?)json["nbformat"] != 4
            )
                throw new JsonException("it needs \"nbformat\": 4 and a list of \"cells\".");
            return new NotebookFile(
                path,
                json,
                [
                    .. cells.Select(
                        (cell, index) =>
                            cell is JsonObject fields && (string?)fields["cell_type"] is { } kind
                                ? new NotebookCell(index + 1, kind, Text(fields["source"]), fields)
                                : throw new JsonException($"cell {index + 1} has no \"cell_type\".")
                    ),
                ]
            );
        }
        catch (Exception error)
            when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InputException($"'{path}' is not a Jupyter notebook: {error.Message}", error);
        }
    }

    /// <summary>The format stores text whole or as a list of lines.</summary>
    public static string Text(JsonNode? node) =>
        node is JsonArray lines ? string.Concat(lines.Select(line => (string?)line)) : (string?)node ?? "";

    /// <summary>Takes in the outputs of each code cell, and fills in what format 4.5 requires.</summary>
    public void Record(IReadOnlyList<JsonNode> outputs, bool quick)
    {
        foreach (var (index, cell) in Cells.Where(cell => cell.IsCode).Index())
            (cell.Json["outputs"], cell.Json["execution_count"]) = (outputs[index].DeepClone(), index + 1);

        var ids = new HashSet<string>();
        foreach (var cell in Cells)
        {
            string id = cell.Json["id"]?.ToString() is { } own && ValidId().IsMatch(own) ? own : $"cell-{cell.Number}";
            for (int copy = 2; !ids.Add(id); copy++)
                id = $"cell-{cell.Number}-{copy}";
            cell.Json["id"] = id;
            cell.Json["metadata"] ??= new JsonObject();
        }

        json["nbformat_minor"] = 5;
        if (json["metadata"] is not JsonObject)
            json["metadata"] = new JsonObject();
        json["metadata"]!["kernelspec"] ??= new JsonObject
        {
            ["name"] = ".net-csharp",
            ["display_name"] = ".NET (C#)",
            ["language"] = "C#",
        };
        json["metadata"]!["language_info"] ??= new JsonObject { ["name"] = "C#" };
        json["metadata"]!["epident"] = new JsonObject { ["quick"] = quick };
    }

    public override string ToString() => Terminal.Json(json) + "\n";

    [GeneratedRegex(@"\A[a-zA-Z0-9_-]{1,64}\z")]
    private static partial Regex ValidId();
}
