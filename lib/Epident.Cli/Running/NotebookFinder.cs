namespace Epident.Cli.Running;

/// <summary>Finds notebooks by path or by name, from anywhere in a checkout.</summary>
internal sealed class NotebookFinder(string start)
{
    private const string Solutions = "solutions";

    /// <summary>What the name of a notebook's worked solutions has before its own.</summary>
    public const string SolutionsPrefix = Solutions + "-";

    /// <summary>The nearest folder, going up, that has a notebooks folder; or else the starting one.</summary>
    public string Root { get; } =
        Above(start).FirstOrDefault(folder => Directory.Exists(Path.Combine(folder, "notebooks"))) ?? start;

    private string Shelf => Path.Combine(Root, "notebooks");

    public static List<string> In(string folder) =>
        Directory.Exists(folder) ? [.. Directory.GetFiles(folder, "*.ipynb").Order(StringComparer.Ordinal)] : [];

    /// <summary>A folder's notebooks, then their worked solutions.</summary>
    public static List<string> WithSolutions(string folder) => [.. In(folder), .. In(Path.Combine(folder, Solutions))];

    /// <summary>Solutions bear the name of their notebook, and their pages share its folder.</summary>
    public static string NameOf(string path) =>
        (Path.GetFileName(Path.GetDirectoryName(path)) == Solutions ? SolutionsPrefix : "")
        + Path.GetFileNameWithoutExtension(path);

    public List<string> Find(IReadOnlyList<string> names)
    {
        List<string> paths = names.Count == 0 ? AllIn(Shelf) : [.. names.SelectMany(Named).Distinct()];
        if (
            paths.GroupBy(NameOf, StringComparer.OrdinalIgnoreCase).FirstOrDefault(same => same.Count() > 1) is
            { } clash
        )
            throw new InputException(
                $"{string.Join(" and ", clash)} would be written to the same page. Rename one, or run them with different --out folders."
            );
        return paths;
    }

    private static IEnumerable<string> Above(string folder)
    {
        for (string? next = folder; next is not null; next = Path.GetDirectoryName(next))
            yield return next;
    }

    private static List<string> AllIn(string folder) =>
        WithSolutions(folder) is { Count: > 0 } paths
            ? paths
            : throw new InputException($"There are no notebooks in {folder}. Name one, as in: run my-notebook.ipynb");

    private List<string> Named(string name)
    {
        if (string.IsNullOrWhiteSpace(name) || (name.StartsWith('-') && !File.Exists(name)))
            throw new InputException(
                $"'{name}' is neither a notebook nor an option of run. For the options, add --help."
            );
        string path = Path.GetFullPath(name, start);
        if (
            new[] { path, path + ".ipynb", Path.Combine(Shelf, name + ".ipynb") }.FirstOrDefault(File.Exists) is
            { } file
        )
            return [Path.GetFullPath(file)];
        if (Directory.Exists(path))
            return AllIn(path);

        var shelved = WithSolutions(Shelf);
        var matches = shelved.FindAll(other => NameOf(other).StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return matches.Count switch
        {
            1 => matches,
            0 => throw new InputException(
                $"There is no notebook '{name}'. {(shelved.Count == 0 ? "" : Spelling.Hint(name, shelved.Select(NameOf)))}".TrimEnd()
            ),
            _ => throw new InputException(
                $"'{name}' could mean {string.Join(" or ", matches.Select(NameOf))}. Give more of the name."
            ),
        };
    }
}
