namespace Epident.Models;

/// <summary>A model's groups, and which of them each name is indexed by. That is learned from the way the name is used.</summary>
/// <param name="wholeNumbers">The known constants that are written as whole numbers.</param>
internal sealed class GroupSet(IReadOnlyDictionary<string, int> wholeNumbers)
{
    private readonly OrderedDictionary<string, Group> groups = [];
    private readonly Dictionary<string, Token> declarations = [];

    // For each stem, its first mention and the groups seen at each index.
    private readonly Dictionary<string, (Token First, List<Group>[] Axes)> families = [];

    public IReadOnlyList<Group> All => groups.Values;

    /// <summary>The number of indices of each curve. Its unknowns have one more, which is a knot.</summary>
    public Dictionary<string, int> Curves { get; } = [];

    /// <summary>Set once the model is read. Threads share it from then on, and a user's question teaches it nothing.</summary>
    public bool IsComplete { get; set; }

    public Group? Find(string name) => groups.GetValueOrDefault(name);

    public Group Require(Token name) =>
        Find(name.Text) ?? throw name.Error($"'{name.Text}' is no group. {Spelling.Hint(name.Text, groups.Keys)}");

    public bool HasLabel(string label) => groups.Values.Any(group => group.Contains(label));

    public int? WholeNumber(string text) =>
        wholeNumbers.TryGetValue(text, out int number) ? number : Group.WholeNumber(text);

    public void Add(Token name, IReadOnlyList<string> labels)
    {
        if (name.Text == Names.Time)
            throw name.Error("'t' is time. Choose another name.");
        if (!declarations.TryAdd(name.Text, name))
            throw name.Error(
                $"'{name.Text}' is already defined on line {declarations[name.Text].Line.Number}. Remove one of the two."
            );
        groups[name.Text] = new Group(name.Text, labels);
        if (groups.Keys.FirstOrDefault(HasLabel) is { } both)
            throw name.Error(
                $"'{both}' is both a group and a label, so an index could mean either. Rename one of the two."
            );
    }

    /// <summary>Takes note of one use of a name, with the group at each index or null for a label.</summary>
    public void Note(Token name, IReadOnlyList<Group?> used)
    {
        if (IsComplete)
            return;
        if (!families.TryGetValue(name.Text, out var family))
            families[name.Text] = family = (name, [.. used.Select(_ => new List<Group>())]);
        if (family.Axes.Length != used.Count && !Curves.ContainsKey(name.Text))
            throw name.Error(
                $"'{name.Text}' has {used.Count} {(used.Count == 1 ? "index" : "indices")} here, but {family.Axes.Length} on line {family.First.Line.Number}."
            );
        foreach (var (seen, group) in family.Axes.Zip(used))
        {
            if (group is not null && !seen.Contains(group))
                seen.Add(group);
        }
    }

    /// <summary>The groups that a name is used with at one index. If it has only ever had labels there, any group may be meant.</summary>
    public IReadOnlyList<Group> At(string stem, int index) =>
        families.TryGetValue(stem, out var family) && family.Axes.ElementAtOrDefault(index) is [_, ..] used
            ? used
            : All;

    public bool IsFamily(string stem) => families.ContainsKey(stem) && !Curves.ContainsKey(stem);

    /// <summary>The group of each of a member's labels: the largest that it is used with. A curve's knot has none.</summary>
    public List<(Group Group, string Label)> Of(string member)
    {
        string stem = Names.Stem(Names.StateOf(member) ?? member);
        List<(Group, string)> found = [];
        foreach (var (index, label) in Names.Labels(member).Index())
        {
            var holders = At(stem, index).Where(group => group.Contains(label));
            if (!IsKnot(stem, index) && holders.MaxBy(group => group.Labels.Count) is { } group)
                found.Add((group, label));
        }

        return found;
    }

    /// <summary>A member as it would be written for all of its family: <c>I[age]</c> for <c>I[child]</c>.</summary>
    public string Family(string member)
    {
        string stem = Names.Stem(member);
        var axes = Names
            .Labels(member)
            .Select((_, index) => At(stem, index).MaxBy(group => group.Labels.Count)?.Name ?? "…");
        return Names.IsMember(member) ? Names.Member(stem, axes) : member;
    }

    public bool IsKnot(string stem, int index) => Curves.TryGetValue(stem, out int count) && index >= count;
}
