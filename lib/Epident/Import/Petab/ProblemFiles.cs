using YamlDotNet.Core;
using YamlDotNet.Core.Events;
using YamlDotNet.RepresentationModel;

namespace Epident.Import;

/// <summary>A PEtab problem's YAML file: its version, and the files that it lists.</summary>
internal sealed class ProblemFiles
{
    // A problem's file is a few short lists. An alias may stand for other aliases, and so for very much.
    private const int MostBytes = 1_000_000,
        Nesting = 16,
        MostAliases = 8;

    private readonly string path;
    private readonly YamlNode root;
    private readonly YamlNode problem;

    public ProblemFiles(string path)
    {
        this.path = path;
        root = Load();
        string version = (Entry(root, "format_version") as YamlScalarNode)?.Value
            ?? throw Error("this is not a PEtab problem: it has no format_version.");
        IsFirstVersion = version.Split('.')[0] switch
        {
            "1" => true,
            "2" => false,
            _ => throw Error($"PEtab version {version} is not supported. Versions 1 and 2 are."),
        };
        problem = Entry(root, "problems") switch
        {
            null => root,
            YamlSequenceNode { Children: [var only] } => only,
            _ => throw Error("several problems in one file are not supported. List exactly one under 'problems'."),
        };
        if (Entry(root, "extensions") is YamlMappingNode { Children.Count: > 0 } extensions)
            throw Error($"PEtab extensions are not supported, and here is '{extensions.Children.First().Key}'.");
    }

    public bool IsFirstVersion { get; }

    public string ModelFile
    {
        get
        {
            List<string> files = [.. Paths(Entry(problem, "sbml_files"))];
            foreach (var model in (Entry(problem, "model_files") as YamlMappingNode)?.Children.Values ?? [])
            {
                if (Entry(model, "language") is YamlScalarNode { Value: not "sbml" } language)
                    throw Error($"models in the language '{language}' are not supported. Only SBML is.");
                files.AddRange(Paths(Entry(model, "location")));
            }

            return files switch
            {
                [var only] => only,
                [] => throw Error("it names no model file."),
                _ => throw Error("several models in one problem are not supported."),
            };
        }
    }

    /// <summary>The rows of all the tables of a kind, such as <c>measurement</c>.</summary>
    public List<TableRow> Rows(string kind)
    {
        var files = Entry(problem, $"{kind}_files") ?? Entry(root, $"{kind}_files") ?? Entry(root, $"{kind}_file");
        return [.. Paths(files).SelectMany(TableRow.ReadAll)];
    }

    public InputException Error(string problem) => new($"{path}: {problem}");

    private static YamlNode? Entry(YamlNode node, string key) =>
        node is YamlMappingNode mapping && mapping.Children.TryGetValue(key, out var value) ? value : null;

    private IEnumerable<string> Paths(YamlNode? files)
    {
        IEnumerable<YamlNode> entries = files switch
        {
            null or YamlScalarNode { Value: "" or "null" or "~" } => [],
            YamlSequenceNode list => list.Children,
            _ => [files],
        };
        foreach (var entry in entries)
        {
            if (entry is not YamlScalarNode { Value: { } name })
                throw Error($"line {entry.Start.Line} should name a file.");
            if (name.Contains("://", StringComparison.Ordinal))
                throw Error($"'{name}' is a web address, and nothing is downloaded. Save the file beside the problem.");
            yield return Path.Combine(Path.GetDirectoryName(path) ?? "", name);
        }
    }

    private YamlNode Load()
    {
        string text = TextFile.Read(path, MostBytes);
        try
        {
            RequireSmall(text);
            var stream = new YamlStream();
            stream.Load(new StringReader(text));
            return stream.Documents is [var only]
                ? only.RootNode
                : throw Error("a PEtab problem is one YAML document.");
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            string line = error is YamlException located ? $", line {located.Start.Line}" : "";
            throw new InputException($"{path}{line}: this is not valid YAML. {error.Message}", error);
        }
    }

    private void RequireSmall(string text)
    {
        var parser = new Parser(new StringReader(text));
        int depth = 0;
        int aliases = 0;
        while (parser.MoveNext())
        {
            depth += parser.Current!.NestingIncrease;
            aliases += parser.Current is AnchorAlias ? 1 : 0;
            if (depth > Nesting || aliases > MostAliases)
                throw Error($"it is nested more than {Nesting} deep, or has more than {MostAliases} aliases.");
        }
    }
}
